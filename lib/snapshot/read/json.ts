import { messageOf } from '../../base/errors';
import { MAX_TREE_DEPTH } from '../model/validate';
import { badFile } from './bad-file';

/**
 * Each level of the call tree takes two levels of JSON: a node and its list of children. The 16
 * allow for the objects around the tree and inside a node.
 */
const MAX_NESTING = 2 * MAX_TREE_DEPTH + 16;
const MAX_CONTAINERS = 10_000_000;
const MAX_VALUES = 60_000_000;
/** `JSON.parse` all but hangs on an object with millions of fields. */
const MAX_FIELDS = 100_000;

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1))
    line++;
  return line;
}

/** Where the string that opens at `start` closes, or the end of the text. */
function closingQuote(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * Refuses text that would run `JSON.parse` out of memory, which cannot be caught. Gives the
 * position just past the outermost object, if that closes.
 */
function measure(path: string, text: string): number | undefined {
  let [depth, containers, values] = [0, 0, 0];
  const fields = new Uint32Array(MAX_NESTING + 1);
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = closingQuote(text, at);
    else if (character === ',') values++;
    else if (character === ':') {
      const seen = (fields[depth] = (fields[depth] ?? 0) + 1);
      if (seen > MAX_FIELDS) {
        const cause = `an object has more than the limit of ${MAX_FIELDS} fields`;
        throw badFile(path, cause, lineAt(text, at));
      }
    } else if (character === '{' || character === '[') {
      containers++;
      if (++depth > MAX_NESTING) {
        const cause = `it is nested past the limit of ${MAX_TREE_DEPTH} tree levels`;
        throw badFile(path, cause, lineAt(text, at));
      }
      fields[depth] = 0;
    } else if ((character === '}' || character === ']') && --depth === 0) return at + 1;
    if (containers > MAX_CONTAINERS || values > MAX_VALUES) {
      const limits = `${MAX_CONTAINERS / 1e6} million objects or ${MAX_VALUES / 1e6} million values`;
      throw badFile(path, `it holds more than the limit of ${limits}`);
    }
  }
  return undefined;
}

/** Only some of V8's messages give a position, and their wording varies between releases. */
function syntaxFault(path: string, text: string, message: string, closes: boolean): Error {
  const offset = /in JSON at position (\d+)/.exec(message)?.[1];
  const atEnd = Number(offset) >= text.trimEnd().length || message.includes('end of JSON');
  if (atEnd && !closes) return badFile(path, 'it is cut off: the JSON never ends');
  const detail = message.replace(/ in JSON at .*| is not valid JSON$/s, '');
  const line = offset === undefined ? undefined : lineAt(text, Number(offset));
  return badFile(path, `it is not valid JSON (${detail})`, line);
}

/** Parses a file that should hold one snapshot, and says in plain words why if it cannot. */
export function parseSnapshotJson(path: string, text: string): Record<string, unknown> {
  const start = text.search(/\S/);
  if (start < 0) throw badFile(path, 'it is empty');
  if (text[start] !== '{') {
    const opening = text.slice(start, start + 30).split('\n', 1)[0] ?? '';
    throw badFile(path, `it is not a tickwatch snapshot: it starts with "${opening}"`);
  }
  const end = measure(path, text);
  const json = text.slice(0, end);
  let value: Record<string, unknown>;
  try {
    value = JSON.parse(json) as Record<string, unknown>;
  } catch (error) {
    throw syntaxFault(path, json, messageOf(error), end !== undefined);
  }
  if ('experiment' in value && !('takenAt' in value)) {
    throw badFile(path, 'it is a history, not a snapshot; tickwatch history shows it');
  }
  const more = text.slice(json.length).search(/\S/);
  if (more < 0) return value;
  const cause = 'more text follows the first JSON object; a snapshot file holds one';
  throw badFile(path, cause, lineAt(text, json.length + more));
}
