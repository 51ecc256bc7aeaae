// Lays out a generated program, with gaps, comments and semicolons chosen at random. In its input a
// space is any gap, `~` is a gap with no line break, and `§` ends a statement.

const GAPS_IN_LINE = ['', '', '', ' ', ' ', '/**/', '/* } */'];
const LINE_BREAKS = ['\n', '\r\n', '// {\n', '/*\n*/', '\u2028'];
const OLD_COMMENTS = ['<!-- }\n', '\n--> {\n'];

/** `pick` gives one item of a list. */
export function layOut(text, pick, isModule) {
  const breaks = isModule ? LINE_BREAKS : [...LINE_BREAKS, ...OLD_COMMENTS];
  const style = pick(['minified', 'lines', 'mixed', 'mixed']);
  const inLine = style === 'mixed' ? GAPS_IN_LINE : [''];
  const anyGap = { minified: [''], lines: ['', '\n'], mixed: [...inLine, ...inLine, ...breaks] };

  return text.replace(/[ ~]*§[ ~]*|[ ~]+/g, (gap, at) => {
    const [before = '', after = ''] = [text[at - 1], text[at + gap.length]];
    if (gap.includes('§')) {
      if (after === '}') return pick([';', '', '']);
      return style !== 'minified' && /\w/.test(after) ? pick([';', '\n', '\n']) : ';';
    }
    const chosen = pick(gap.includes('~') ? inLine : anyGap[style]);
    const wouldJoin = chosen === '' ? /^\w\w$/.test(before + after) : before === '/';
    return wouldJoin ? ` ${chosen}` : chosen;
  });
}
