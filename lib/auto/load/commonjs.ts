// Rewrites what `require` compiles. Tools such as tsx and Babel hand their output to the same method.
import Module from 'node:module';
import { whileRewriting } from '../../record';
import type { Format, Rewriter } from '../rewriter';
import { HAS_SYNC_HOOKS } from './modules';
import { forwardingCode } from './other-copy';

interface Compiling {
  _compile: (this: unknown, text: string, file: string, format?: Format) => unknown;
}

const RELATIVE_IMPORT = /^\s*(?:import|export)\b[^;'"]*?\bfrom\s*['"]\.|^\s*import\s*['"]\./m;

export function hookCommonJs(rewriter: Rewriter): void {
  const prototype = Module.prototype as unknown as Compiling;
  const compile = prototype._compile;
  const { apply } = Reflect;

  function argumentsFor(text: string, file: string, format: Format): unknown[] {
    const forwarding = forwardingCode(file, text);
    if (forwarding !== undefined) return [forwarding, file, format];
    const replacement = rewriter.replacementOf(file, text, format);
    if (
      !HAS_SYNC_HOOKS &&
      format === 'module' &&
      rewriter.choice.mayTime(file, text) &&
      RELATIVE_IMPORT.test(text)
    ) {
      rewriter.warn(
        `What ${rewriter.choice.shown(file)} imports may not be timed: on Node ${process.versions.node}, ` +
          'no hook sees the imports of an ES module that is loaded by require. Use Node 24.11.1 or later.',
      );
    }
    return replacement ? [replacement.code, file, replacement.format] : [text, file, format];
  }

  // This adds one frame to stacks, under the top of each CommonJS file.
  prototype._compile = function (text, file, format) {
    let given: unknown[] = [text, file, format];
    try {
      given = whileRewriting(() => argumentsFor(text, file, format));
    } catch {
      // The stack is full, or the program has broken a built-in that this needs.
    }
    return apply(compile, this, given) as unknown;
  };
}
