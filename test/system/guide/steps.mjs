// Reads the guide as the steps that a reader takes. CONTRIBUTING.md describes the marks.
import { blocksIn } from '../../docs/blocks.mjs';

function stepsIn(markdown) {
  const steps = [];
  for (const { language, marks, text } of blocksIn(markdown)) {
    const name = language === 'js' && /^\/\/ (\S+)\n/.exec(text)?.[1];
    const last = steps.at(-1);
    if (name) steps.push({ save: name, text });
    else if (language === 'sh') steps.push(marks.server ? { serve: text } : { run: text });
    else if (language !== 'output') throw new Error(`cannot follow this block:\n${text}`);
    else if (marks.interrupted) steps.push({ interrupt: true, shown: { ...marks, text } });
    else if (last?.run && !last.shown) last.shown = { ...marks, text };
    else throw new Error(`this output has no command above it:\n${text}`);
  }
  return steps;
}

/** Each part under a heading, as `{ title, steps }`. */
export const walkThroughsIn = (markdown) =>
  markdown
    .split(/^(?=## )/m)
    .map((part) => ({ title: /^#+ (.*)/.exec(part)[1], steps: stepsIn(part) }));
