// Implements the setting `live`. The addon serves the socket: see native/addon/live.h.
import { mkdirSync } from 'node:fs';
import { codeOf, messageOf, USE_ADDON, warnProcess } from '../base/errors';
import { headingLine } from './heading';
import { addressOf, checkLiveFolder, liveFolder, newLivePath, TMPDIR } from './live-folder';

/** What the addon does for `live`. */
export interface LiveCalls {
  /** Takes a path, its address and the heading of answers. An empty list closes the socket. */
  setLive(socket: readonly string[]): void;
}

/** Set while the socket is open. */
let path: string | undefined;
/** After a failure it is not tried again until the setting has been off. */
let hasFailed = false;

function withAdvice(what: string, cause: unknown): Error {
  return new Error(
    `${what}: ${messageOf(cause)}. Set ${TMPDIR} to a short path of a folder that you can write to.`,
    { cause },
  );
}

function makeFolder(): string {
  const folder = liveFolder();
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw withAdvice(`cannot make ${folder}`, error);
  }
  checkLiveFolder(folder);
  return folder;
}

function open(mode: object, addon: LiveCalls | undefined): void {
  if (addon === undefined)
    throw new Error(`the WebAssembly back end has no thread to answer with. ${USE_ADDON}.`);
  const wanted = path ?? newLivePath(makeFolder());
  try {
    addon.setLive([wanted, addressOf(wanted), headingLine(mode)]);
  } catch (error) {
    throw withAdvice(`cannot open ${wanted}`, error);
  }
  path = wanted;
}

/** Opens or closes the socket, and says whether it is open. A failure is only a warning. */
export function arrangeLive(live: boolean, mode: object, addon: LiveCalls | undefined): boolean {
  if (!live) {
    if (path !== undefined) addon?.setLive([]);
    path = undefined;
    hasFailed = false;
  } else if (!hasFailed) {
    try {
      open(mode, addon);
    } catch (error) {
      hasFailed = true;
      warnProcess('TICKWATCH_NOT_LIVE', `live has no effect: ${messageOf(error)}`);
    }
  }
  return path !== undefined;
}
