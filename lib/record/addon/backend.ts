// Chooses the back end: the addon, or where none loads the same core as WebAssembly.
import { checkChoice } from '../../base/arguments';
import { coded, messageOf, warnProcess } from '../../base/errors';
import { lazy } from '../lazy';
import type { Core } from './connection';
import { loadAddon, PLATFORM, remedy } from './load';

/** What records on this thread, and why. */
export interface BackendInfo {
  /** `native` is the addon, and `wasm` the same code as WebAssembly. */
  backend: 'native' | 'wasm';
  /** Why that back end is in use, such as why no addon loaded. */
  backendReason: string;
}

const VARIABLE = 'TICKWATCH_BACKEND';
const ASKED = `${VARIABLE} asks for it`;

function readChoice(): BackendInfo['backend'] | 'auto' {
  const text = process.env[VARIABLE]?.trim().toLowerCase();
  try {
    return text ? checkChoice(VARIABLE, text, ['auto', 'native', 'wasm'] as const) : 'auto';
  } catch (error) {
    warnProcess('TICKWATCH_BAD_SETTING', `${messageOf(error)}. It is ignored.`);
    return 'auto';
  }
}

const firstLineOf = (error: unknown): string => messageOf(error).trim().split('\n')[0] ?? '';

function loadFailed(cause: unknown, ...lines: string[]): Error {
  return coded('ERR_TICKWATCH_LOAD_FAILED', new Error(lines.join('\n'), { cause }));
}

function addonFailed(cause: unknown, ...more: string[]): Error {
  const failed = `tickwatch cannot load its native addon on ${PLATFORM}.`;
  return loadFailed(cause, failed, `Cause: ${firstLineOf(cause)}`, ...more, remedy());
}

function loadWasm(backendReason: string, failed: (cause: unknown) => Error): [Core, BackendInfo] {
  try {
    return [lazy.wasm().loadWasm() as Core, { backend: 'wasm', backendReason }];
  } catch (cause) {
    throw failed(cause);
  }
}

function choose(): [Core, BackendInfo] {
  const choice = readChoice();
  const noWasm = (why: unknown): string =>
    `The WebAssembly fallback cannot be used: ${firstLineOf(why)}.`;
  if (choice === 'wasm') {
    return loadWasm(ASKED, (why) => loadFailed(why, noWasm(why), `Unset ${VARIABLE}.`));
  }
  try {
    const backendReason = choice === 'native' ? ASKED : `the addon for ${PLATFORM} loaded`;
    return [loadAddon(), { backend: 'native', backendReason }];
  } catch (cause) {
    if (choice === 'native') throw addonFailed(cause);
    const reason = `no addon loaded: ${firstLineOf(cause)}`;
    return loadWasm(reason, (why) => addonFailed(cause, noWasm(why)));
  }
}

export const [core, backendInfo] = choose();
export const onWasm = backendInfo.backend === 'wasm';
