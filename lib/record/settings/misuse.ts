import { coded } from '../../base/errors';
import { quoted } from '../../base/text';
import { settings } from './settings';

type Misuse = 'ALREADY_STARTED' | 'NOT_STARTED' | 'DESTROYED';

const MAX_WARNED_NAMES = 1000;
const warned = new Set<string>();

/** Whether this is the first time for the key. After many keys it is never, to bound memory. */
export function isFirstWarning(key: string): boolean {
  return warned.size < MAX_WARNED_NAMES && warned.size < warned.add(key).size;
}

/** Deals with a misuse as `onMisuse` says. `what` goes on from the quoted name, if there is one. */
export function misuse(code: Misuse, name: string | undefined, what: string): void {
  const { onMisuse } = settings;
  if (onMisuse === 'ignore') return;
  if (onMisuse === 'warn' && !isFirstWarning(`misuse ${name ?? ''}`)) return;
  const message = name === undefined ? what : `${quoted(name)} ${what}`;
  const error = coded(`ERR_TICKWATCH_${code}`, new Error(message));
  if (onMisuse === 'throw') throw error;
  if (onMisuse === 'warn') process.emitWarning(Object.assign(error, { name: 'TickwatchWarning' }));
  else onMisuse(error);
}
