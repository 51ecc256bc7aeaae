import { sumOf } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import type { Row } from '../../snapshot/select/hidden';
import { selectTimers } from '../../snapshot/select/rows';
import type { Layout } from '../options';

/** Half of the 4 KB that common proxies allow for all the headers of a response. */
const MOST_BYTES = 2048;
/** Kept free for the entry that says how many were left out. */
const LAST_ENTRY_BYTES = 48;
const TOKEN_LENGTH = 48;
const DESCRIPTION_LENGTH = 120;

/** A token that no earlier entry has. */
function tokenOf(name: string, taken: Set<string>): string {
  const stem = name.replace(/[^\w.-]+/g, '_').slice(0, TOKEN_LENGTH) || '_';
  let token = stem;
  for (let n = 2; taken.has(token); n++) token = `${stem}_${n}`;
  taken.add(token);
  return token;
}

/** The name as a quoted string, percent-encoded where it is not printable ASCII. */
function descriptionOf(name: string): string {
  let text = '';
  for (const character of name) {
    const piece = /[^ -~]|%/.test(character)
      ? Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&')
      : character.replace(/["\\]/, '\\$&');
    if (text.length + piece.length > DESCRIPTION_LENGTH) return `"${text}..."`;
    text += piece;
  }
  return `"${text}"`;
}

function entryOf(row: Row, taken: Set<string>): string {
  const token = tokenOf(row.hidden ? 'more' : row.name, taken);
  // A busy time that is only an upper bound is left out, since it would be read as a measurement.
  const duration = row.atMost ? '' : `;dur=${Number((row.busyNs / 1e6).toFixed(3))}`;
  const text = row.partial ? `(partial) ${row.name}` : row.name;
  return token + duration + (token === text ? '' : `;desc=${descriptionOf(text)}`);
}

/** The value of a `Server-Timing` header: busy milliseconds per name, ASCII, at most 2,048 bytes. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const rows = selectTimers(snapshot, { ...layout, sort: layout.sort ?? 'time' });
  const taken = new Set<string>();
  const entries: string[] = [];
  let room = MOST_BYTES - LAST_ENTRY_BYTES;
  for (const row of rows) {
    const entry = entryOf(row, taken);
    room -= entry.length + ', '.length;
    if (room < 0) break;
    entries.push(entry);
  }
  const left = sumOf(rows.slice(entries.length), (row) => row.hidden?.rows ?? 1);
  if (left > 0) entries.push(`${tokenOf('more', taken)};desc="(${left} more)"`);
  return entries.join(', ');
}
