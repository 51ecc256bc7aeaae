// Sees a stream or a child process end, without reading from it, locking it or handling its errors.
import { isObject } from './detect';
import type { Work } from './work';

/** What Node's streams, HTTP messages and child processes, and older libraries say about themselves. */
interface NodeStream {
  readable?: unknown;
  writable?: unknown;
  writableEnded?: unknown;
  writableFinished?: unknown;
  destroyed?: unknown;
  setHeader?: unknown;
  abort?: unknown;
  exitCode?: unknown;
  signalCode?: unknown;
}

/** The events that a stream has yet to emit before it has ended. */
function eventsToCome(stream: NodeStream): Set<unknown> {
  const events = new Set<unknown>();
  if (stream.destroyed === true) return events;
  // A child process that is still running.
  if (stream.exitCode === null && stream.signalCode === null) return events.add('close');
  // An HTTP request is finished once it is sent, and closes only after its response.
  if (stream.setHeader && stream.abort) return events.add('close');
  if (stream.readable === true) events.add('end');
  const ending = stream.writableEnded === true;
  if (ending ? stream.writableFinished === false : stream.writable === true) events.add('finish');
  return events;
}

/** Whether a Node stream has ended, or been told to: all that is left is to flush it. */
export function hasEnded(stream: NodeStream): boolean {
  const events = eventsToCome(stream);
  if (stream.writableEnded === true) events.delete('finish');
  return events.size === 0;
}

/** Finishes the work when a Node stream has ended on both of its sides, or is destroyed. */
export function followNodeStream(stream: object, work: Work): void {
  const toCome = eventsToCome(stream);
  if (toCome.size === 0) work.finish();
  // A listener would handle an error, could be removed, and would run after the program's own.
  work.intercept(stream, 'emit', (emit, self, args) => {
    const [event] = args;
    toCome.delete(event);
    if (event === 'error') work.fail();
    else if (toCome.size === 0 || event === 'close') work.finish();
    return Reflect.apply(emit, self, args);
  });
  work.intercept(stream, 'destroy', work.finishFirst);
}

/** What `stream.finished` waits for. That function itself answers only after the microtasks. */
const CLOSED = Symbol.for('nodejs.webstream.isClosedPromise');

/** Finishes the work when a web stream has closed or failed. For a pair, that is its readable side. */
export function followWebStream(result: object, work: Work): void {
  const stream = 'readable' in result ? result.readable : result;
  const closed: unknown = isObject(stream) && Reflect.get(stream, CLOSED);
  const { promise } = Object(closed) as { promise?: Promise<unknown> };
  if (promise) promise.then(work.finish, work.fail);
  else work.giveUp('a web stream that does not say when it closes');
}
