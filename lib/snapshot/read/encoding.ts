/** The encodings that files are read in. */
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** By the byte-order mark, or else by the zero byte in a first character that is ASCII. */
export function encodingOf(start: Buffer): Encoding {
  const head = start.toString('hex', 0, 2);
  if (/^(fffe|..00)/.test(head)) return 'utf-16le';
  return /^(feff|00)/.test(head) ? 'utf-16be' : 'utf-8';
}
