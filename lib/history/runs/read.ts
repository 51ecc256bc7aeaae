import { messageOf } from '../../base/errors';
import { checkPath } from '../../base/files';
import { quoted } from '../../base/text';
import { badFile } from '../../snapshot/read/bad-file';
import { outlineOf } from '../../snapshot/read/outline';
import { readLines } from '../../snapshot/read/text';
import { IN_PROCESS, tornLine, type Reading } from '../files/reading';
import type { Run } from './run';
import { checkRun } from './shape';

export type { Run, RunTimer } from './run';

/** How every written line starts. It cannot occur within one, since strings escape their quotes. */
const OPENING = '{"version":';

/** A line up to this length cannot run `JSON.parse` out of memory. */
const SAFE_LENGTH = 1 << 20;

/** Whether the text starts as a run does, and stops with a bracket still open. */
function isCutOff(text: string): boolean {
  if (!text.startsWith(OPENING) && !OPENING.startsWith(text)) return false;
  const bare = text.replace(/\\./g, '').replace(/"[^"]*(?:"|$)/g, '');
  return bare.replace(/[^{[]+/g, '').length > bare.replace(/[^}\]]+/g, '').length;
}

/** The values on a line: one, unless a writer was killed just as another appended. */
function valuesOn(path: string, text: string, line: number, reading: Reading): unknown[] {
  const outline = text.length > SAFE_LENGTH ? outlineOf(text) : undefined;
  if (outline?.is === 'too large') throw badFile(path, outline.cause, line);
  try {
    return [JSON.parse(text)];
  } catch (error) {
    const parts = text.split(/(?=\{"version":)/);
    if (parts.length > 1) return parts.flatMap((part) => valuesOn(path, part, line, reading));
    if (isCutOff(text)) {
      reading.warn(tornLine(path, line, 'its run'));
      return [];
    }
    const cause = text.startsWith('{')
      ? `it is not valid JSON (${messageOf(error)}); correct or delete that line`
      : `a history has one whole JSON object a line; got ${quoted(text.slice(0, 40))}`;
    throw badFile(path, cause, line);
  }
}

/** The runs on the lines of a history, one at a time. */
export function* parseRuns(
  path: string,
  lines: Iterable<string>,
  reading: Reading,
): Generator<Run> {
  let line = 0;
  for (const raw of lines) {
    line++;
    // A power cut can leave zero bytes where a write was due.
    const text = raw.replaceAll('\0', '').trim();
    if (text === '') continue;
    for (const value of valuesOn(path, text, line, reading)) yield checkRun(value, path, line);
  }
}

/** The runs of a history, one at a time. */
export function streamRuns(path: string, reading: Reading): Generator<Run> {
  return parseRuns(path, readLines(path, reading.progress), reading);
}

/**
 * Reads a history, in the order it was written. A line cut off by a kill is left out, with a process
 * warning. Any other fault is an error with the code `ERR_TICKWATCH_BAD_FILE` that names the file,
 * the line and the cause.
 */
export function readHistory(path: string | URL): Run[] {
  return [...streamRuns(checkPath('path', path), IN_PROCESS)];
}
