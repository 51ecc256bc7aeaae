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
  let hasWarned = false;

  function argumentsFor(text: string, file: string, format: Format): unknown[] {
    const forwarding = forwardingCode(file, text);
    if (forwarding !== undefined) return [forwarding, file, format];
    const replacement = rewriter.replacementOf(file, text, format);
    if (
      !HAS_SYNC_HOOKS &&
      !hasWarned &&
      format === 'module' &&
      rewriter.choice.mayTime(file, text) &&
      RELATIVE_IMPORT.test(text)
    ) {
      hasWarned = true;
      rewriter.warn(
        `Some files may not be timed: when require() loads an ES module, Node ${process.versions.node} hides its imports from tickwatch. ` +
          `The first such module was ${rewriter.choice.shown(file)}, and there may be others. Use Node 22.22.3, or 24.11.1 or later.`,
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
