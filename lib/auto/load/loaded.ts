// What both kinds of load hook do with a module.
import { fileURLToPath } from 'node:url';
import type { Format, Rewriter } from '../rewriter';

/** What a load hook gives. */
export interface Loaded {
  format: Format;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

const JAVASCRIPT = /^(module|commonjs)(-typescript)?$/;

export function textOf(source: NonNullable<Loaded['source']>): string {
  return typeof source === 'string' ? source : new TextDecoder().decode(source);
}

/** A CommonJS module with no source goes on to `require`. */
export function rewriteLoaded(rewriter: Rewriter, url: string, loaded: Loaded): Loaded {
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !JAVASCRIPT.test(format ?? '') || !source) return loaded;
  const replacement = rewriter.replacementOf(fileURLToPath(url), textOf(source), format);
  return replacement ? { ...loaded, source: replacement.code, format: replacement.format } : loaded;
}
