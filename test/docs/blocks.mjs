// Finds the fenced blocks of a page, with the marks after their language. CONTRIBUTING.md
// describes the marks.

const BLOCK = /^```(\w*)(.*)\n([^]*?)^```/gm;
const MARK = /([^\s=]+)(?:="([^"]*)"|=(\S+))?/g;
const MARKS = ['file', 'excerpt', 'varies', 'unordered', 'ignore', 'server', 'interrupted'];

function marksOf(text) {
  const marks = {};
  for (const [, name, quoted, bare] of text.matchAll(MARK)) {
    if (!MARKS.includes(name)) throw new Error(`a block has the unknown mark "${name}"`);
    marks[name] = quoted ?? bare ?? true;
  }
  return marks;
}

/** Each block as `{ language, marks, text }`. */
export const blocksIn = (markdown) =>
  [...markdown.matchAll(BLOCK)].map(([, language, marks, text]) => ({
    language,
    marks: marksOf(marks),
    text,
  }));
