import type { IncomingMessage } from 'node:http';
import { checkFunction, checkOptions, checkString } from '../base/arguments';
import { configure, inThisTask, Profile } from '../record';
import { render } from '../report/formats/server-timing';
import { checkReportOptions, type ReportOptions } from '../report/options';
import type { Snapshot } from '../snapshot/model/types';
import { ending } from './ending';
import { requestAndResponse, unknownArguments } from './frameworks';
import { addToHead } from './head';

/** Options of `serverTiming`. `match`, `groups` and `top` choose what the client gets to see. */
export interface ServerTimingOptions extends Pick<ReportOptions, 'match' | 'groups' | 'top'> {
  /** The section that covers each whole request. By default `request`. */
  name?: string;
}

/**
 * It takes a request and a response of `node:http`, calls `next` at once as part of the request's
 * profile, and gives what that returns.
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
