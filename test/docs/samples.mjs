// Finds the samples of a page, and the blocks that show their results.
import { blocksIn } from './blocks.mjs';

function resultOf(language, marks, text) {
  if (language === 'console') {
    const [, command, printed] = /^\$ (.*)\n([^]*)/.exec(text);
    return { ...marks, command, text: printed };
  }
  return language === 'output' || marks.file ? { ...marks, text } : undefined;
}

/** Each `js` block as `{ source, results }`. A result belongs to the last sample above it. */
export function samplesIn(markdown) {
  const samples = [];
  for (const { language, marks, text } of blocksIn(markdown)) {
    const result = resultOf(language, marks, text);
    if (language === 'js') samples.push({ source: text, results: [] });
    else if (result && samples.length === 0) throw new Error('a result has no sample above it');
    else if (result) samples.at(-1).results.push(result);
  }
  return samples;
}
