import { messageOf } from '../../base/errors';
import { badFile, GET_AGAIN } from './bad-file';
import { outlineOf } from './outline';

const LF = 0x0a;
const SAVE_ONE = 'save one with writeReport("x.json") or tickwatch run --out x.json';

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (text.charCodeAt(at) === LF) line++;
  return line;
}

/** What V8 says of invalid JSON, without the position. */
function syntaxFaultIn(excerpt: string): string {
  let message = '';
  try {
    JSON.parse(excerpt.trimEnd());
  } catch (error) {
    message = messageOf(error);
  }
  return message.replace(/ in JSON at .*| is not valid JSON$/s, '');
}

/** Throws unless the text starts with a whole JSON object that is within the limits. */
function firstObjectOf(path: string, text: string): { end: number; fields: Map<string, number> } {
  const start = text.search(/\S/);
  if (start < 0) throw badFile(path, `it is empty; ${GET_AGAIN}`);
  if (text[start] !== '{') {
    const opening = text.slice(start, start + 30).split('\n', 1)[0] ?? '';
    throw badFile(path, `it is not a tickwatch snapshot: it starts with "${opening}"; ${SAVE_ONE}`);
  }
  const outline = outlineOf(text);
  if (outline.is === 'valid') return outline;
  const { at } = outline;
  if (outline.is === 'too large') throw badFile(path, outline.cause, at && lineAt(text, at));
  if (outline.at >= text.trimEnd().length)
    throw badFile(path, `it is cut off: the JSON never ends; ${GET_AGAIN}`);
  const cause = `it is not valid JSON (${syntaxFaultIn(outline.excerpt)}); correct that line, or save it again`;
  throw badFile(path, cause, lineAt(text, outline.at));
}

/**
 * Parses a file that should hold one snapshot, and says in plain words why if it cannot. Parsing
 * costs the most, so it comes last.
 */
export function parseSnapshotJson(path: string, text: string): Record<string, unknown> {
  const { end, fields } = firstObjectOf(path, text);
  if (fields.has('experiment') && !fields.has('takenAt')) {
    throw badFile(path, 'it is a history, not a snapshot; tickwatch history shows it');
  }
  const more = text.slice(end).search(/\S/);
  if (more >= 0) {
    const cause = 'more text follows the first JSON object; give each snapshot a file of its own';
    throw badFile(path, cause, lineAt(text, end + more));
  }
  if (!['takenAt', 'timers', 'ranks'].some((key) => fields.has(key))) {
    throw badFile(path, `it is JSON, but not a tickwatch snapshot; ${SAVE_ONE}`);
  }
  const version = parseFloat(text.slice(fields.get('version') ?? end));
  if (version > 1) {
    const cause = `it has format version ${version}, and this tickwatch reads version 1`;
    throw badFile(path, `${cause}; upgrade tickwatch`);
  }
  return JSON.parse(text.slice(0, end)) as Record<string, unknown>;
}
