// `npx tickwatch` may not be the copy that the program imports. Sections join the tree of the
// functions only if both use one copy, so the other copy's entries forward to this one's.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT } from '../../base/location';
import { VERSION } from '../../exit/heading';

const ENTRY = /[\\/]dist[\\/](index|testing)\.js$/;

/** The code to run in place of a file, if it is an entry of a copy that is no newer than this one. */
export function forwardingCode(file: string, text: string): string | undefined {
  const folder = dirname(dirname(file));
  if (!ENTRY.test(file) || !text.includes('./record') || folder === ROOT) return undefined;
  try {
    const { name, version = '' } = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8'),
    ) as Partial<Record<string, string>>;
    if (name !== 'tickwatch' || version.localeCompare(VERSION, 'en', { numeric: true }) > 0)
      return undefined;
  } catch {
    return undefined;
  }
  return `module.exports = require(${JSON.stringify(join(ROOT ?? '', 'dist', basename(file)))});`;
}
