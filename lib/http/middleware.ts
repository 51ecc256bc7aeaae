import type { IncomingMessage } from 'node:http';
import { checkFunction, checkOptions, checkString } from '../base/arguments';
import { configure, inThisTask, Profile } from '../record';
import { render } from '../report/formats/server-timing';
import { checkReportOptions, type ReportOptions } from '../report/options';
import type { Snapshot } from '../snapshot/model/types';
import { ending } from './ending';
import { requestAndResponse, unknownArguments } from './frameworks';
import { addToHead } from './head';

/**
 * The options of `serverTiming`. `match`, `groups` and `top` choose the names that the client gets
 * to see, as they do in a report.
 *
 * @example
 * ```ts
 * import { serverTiming, type ServerTimingOptions } from 'tickwatch';
 *
 * const options: ServerTimingOptions = { name: 'api', match: ['api', 'db.*'], top: 5 };
 * const timing = serverTiming(options);
 * ```
 */
export interface ServerTimingOptions extends Pick<ReportOptions, 'match' | 'groups' | 'top'> {
  /** The name under which each whole request is timed. By default `request`. */
  name?: string;
}

/**
 * The form of `serverTiming()` for `node:http` and Express. It takes Node's request and response,
 * calls `next` at once, and returns its result. What `next` times goes into the response's
 * `Server-Timing` header.
 *
 * @example
 * ```ts
 * import { createServer } from 'node:http';
 * import { serverTiming, type Middleware } from 'tickwatch';
 *
 * const timing: Middleware = serverTiming();
 * createServer((request, response) => timing(request, response, () => response.end('hello')));
 * ```
 */
// Typed loosely, so that the package's types do not need Node's.
export type Middleware = <T>(request: object, response: object, next: () => T) => T;

type AnyForm = (first: unknown, second: unknown, third?: unknown, ...rest: unknown[]) => unknown;

/** Node emits a request's events from its connection, outside the handler's async context. */
function keepEventsInTask(request: IncomingMessage): void {
  type Emit = (...args: unknown[]) => boolean;
  request.emit = inThisTask(request.emit.bind(request) as Emit) as Emit;
}

/** Automatic timing must not send the names of functions and files to clients. */
function sectionsOf(snapshot: Snapshot): Snapshot {
  return { ...snapshot, timers: snapshot.timers.filter((row) => !row.auto) };
}

/** Makes the middleware, which takes its arguments in the form of any framework that it knows. */
export function serverTiming(options: unknown): AnyForm {
  const { name = '', ...shown } = checkOptions('options', options, [
    'name',
    'match',
    'groups',
    'top',
  ]);
  const section = checkString('name', name) || 'request';
  const { layout } = checkReportOptions(shown);
  // The first snapshot loads code and measures the clock, which no request should pay for.
  new Profile(section).snapshot();

  return (first, second, third, ...[fourth]) => {
    const next = (typeof second === 'function' ? second : third) as () => unknown;
    // Fastify gives some hooks a payload before `done`.
    if (typeof next !== 'function' && typeof fourth === 'function') throw unknownArguments();
    checkFunction('next', next);
    if (!configure().enabled) return next();
    const [request, response] = requestAndResponse(first, second);
    const profile = new Profile(section);
    addToHead(response, () => render(sectionsOf(profile.snapshot()), layout));
    let result: unknown;
    void profile.run(() => {
      const ended = ending(request, response);
      keepEventsInTask(request);
      result = next();
      return ended;
    });
    return result;
  };
}
