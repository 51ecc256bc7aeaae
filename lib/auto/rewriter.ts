// Decides what Node runs in place of each file that it loads.
import Module from 'node:module';
import { messageOf } from '../base/errors';
import { REWRITING_COUNTED } from '../base/rewriting-counted';
import type { Cache } from './cache';
import { FileChoice } from './file-choice';
import { findMap } from './find-map';
import { PREFIX } from './marks';
import type { Rewritten, Source } from './rewrite/file';
import type { AutoOptions } from './variables';

/** Node's name for a file's format, such as `module` or `commonjs-typescript`, if it knows it yet. */
export type Format = string | null | undefined;

/** What Node is to run instead. */
export interface Replacement {
  code: string;
  format: Format;
}

/** Node 22.13 and later have it. */
interface Stripping {
  stripTypeScriptTypes: (text: string, options: object) => string;
}

/** Rewriting this many characters takes long enough to show in a report. */
const MUCH_TEXT = 500_000;

function kindOf(format: Format): Source['kind'] {
  if (format?.startsWith('module')) return 'module';
  return format?.startsWith('commonjs') ? 'commonjs' : undefined;
}

const typeScriptMode = (): unknown => (process.features as { typescript?: unknown }).typescript;

/** Does what Node would, and without the warning that this function is experimental. */
function withoutTypes(text: string, file: string): string {
  const options =
    typeScriptMode() === 'transform' ? { mode: 'transform', sourceMap: true, sourceUrl: file } : {};
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only put back.
  const { emitWarning } = process;
  process.emitWarning = () => undefined;
  try {
    return (Module as unknown as Stripping).stripTypeScriptTypes(text, options);
  } finally {
    process.emitWarning = emitWarning;
  }
}

export class Rewriter {
  readonly choice: FileChoice;
  private cache: Cache | undefined;
  private uncachedLength = 0;

  constructor(
    private readonly options: AutoOptions,
    readonly warn: (message: string) => void,
  ) {
    const { root, include, exclude } = options;
    this.choice = new FileChoice({ root, include, exclude });
  }

  /** Gives nothing for a file that is to run as it is. It never throws. */
  replacementOf(file: string, text: string, format: Format): Replacement | undefined {
    try {
      const hasTypes = format?.endsWith('typescript') === true;
      // Node refuses to run these.
      if (hasTypes && /[\\/]node_modules[\\/]/.test(file)) return undefined;
      if (!this.choice.mayTime(file, text)) return undefined;
      // One file can come by two hooks.
      if (text.includes(PREFIX)) return undefined;
      const kind = kindOf(format);
      const { code, warnings } = this.rewritten(
        { file, text, kind, map: findMap(file, text) },
        hasTypes,
      );
      for (const warning of warnings) this.warn(warning);
      // Stripping again keeps the file on Node's usual way. Transforming again would lose its lines.
      const isTransformed = hasTypes && typeScriptMode() === 'transform';
      return code === undefined ? undefined : { code, format: isTransformed ? kind : format };
    } catch (error) {
      this.warn(
        `${this.choice.shown(file)} is not timed, since it cannot be parsed: ${messageOf(error).split('\n')[0] ?? ''}. If Node runs it, use --exclude to silence this.`,
      );
      return undefined;
    }
  }

  /** The parser loads only for a file that is not in the cache. */
  private rewritten(source: Source, hasTypes: boolean): Rewritten {
    const { file, text, kind, map } = source;
    const make = (): Rewritten => {
      this.uncachedLength += text.length;
      if (this.uncachedLength > MUCH_TEXT) this.warn(REWRITING_COUNTED);
      const { rewrite } = require('./rewrite/file') as typeof import('./rewrite/file');
      if (!hasTypes) return rewrite(source, this.choice);
      const stripped = withoutTypes(text, file);
      return rewrite({ ...source, text: stripped, map: findMap(file, stripped) }, this.choice);
    };
    if (this.options.cache === null) return make();
    this.cache ??= new (require('./cache') as typeof import('./cache')).Cache(this.options.cache);
    const input = [
      String(kind),
      String(hasTypes && typeScriptMode()),
      text,
      map?.url ?? '',
      map?.text ?? '',
    ];
    return this.cache.get([file, JSON.stringify(this.choice.globs)], input, make);
  }
}
