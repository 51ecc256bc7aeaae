// Keeps tickwatch's 'exit' listener after the program's own, and notices when Node replaces a
// signal handler. It adds no signal listener.
import { inMicrotask } from '../base/microtask';
import type { CaughtSignal } from './signals';

type Listener = (...args: never[]) => void;

/** What to do for the process's events. */
export interface Hooks {
  atExit: () => void;
  signals: readonly CaughtSignal[];
  /** Node has just replaced the handler of one of the signals. */
  onReplaced: (signal: CaughtSignal) => void;
}

/** Starts listening, and gives the function that stops it. */
export function listen({ atExit, signals, onReplaced }: Hooks): () => void {
  let listening = true;
  // Ours moves behind each listener only once, or two libraries that both want to be last would
  // keep swapping places.
  const alreadyBehind = new WeakSet<Listener>([atExit]);

  // Ours must run last, because the program's own exit listeners may still stop a stopwatch.
  const moveBehind = (listener: Listener): void => {
    alreadyBehind.add(listener);
    // The listener is added after this event. Test runners fake `nextTick`, but not `await`.
    inMicrotask(() => {
      if (listening) process.off('exit', atExit).on('exit', atExit);
    });
  };

  // Node installs or removes a signal's handler in its own 'newListener' and 'removeListener'
  // listeners, which have already run by now.
  const onChange = (event: string | symbol): void => {
    // Moving our own listener must not depend on a method that the program can delete.
    if (event === 'exit') return;
    const signal = signals.find((name) => name === event);
    if (signal && process.listenerCount(signal) === 0) onReplaced(signal);
  };
  const onAdd = (event: string | symbol, listener: Listener): void => {
    if (event === 'exit' && !alreadyBehind.has(listener)) moveBehind(listener);
    else onChange(event);
  };

  process.on('exit', atExit).on('newListener', onAdd).on('removeListener', onChange);
  return () => {
    listening = false;
    process.off('exit', atExit).off('newListener', onAdd).off('removeListener', onChange);
  };
}
