// The HTTP middleware loads on first use.
import type { Middleware, ServerTimingOptions } from '../http/middleware';

type Http = typeof import('../http/middleware');

type ForKoa = <T>(context: { req: object; res: object }, next: () => T) => T;
// Fastify always passes `done`. It is optional here because Fastify's types treat a function with a
// generic result as an async hook, and an async hook must be callable without `done`.
type ForFastify = <T>(request: { raw: object }, reply: { raw: object }, done?: () => T) => T;
type ForAnyServer = ForKoa & ForFastify & Middleware;

/**
 * Makes middleware that sends each request's timings in a `Server-Timing` header, which browsers
 * show in their network panel. The header has what was timed in that request until the response's
 * head is written. Every client can read it, so choose the names with `match` on a public service.
 * - Express and Koa: `app.use(serverTiming())`, before the routes.
 * - Fastify: `app.addHook('onRequest', serverTiming())`.
 * - `node:http` and `node:http2`: as below.
 *
 * @example
 * ```ts
 * import { createServer } from 'node:http';
 * import { serverTiming, time } from 'tickwatch';
 *
 * const timing = serverTiming();
 * const server = createServer((request, response) => {
 *   timing(request, response, () => response.end(time('render', () => 'hello')));
 * });
 * server.listen(0, '127.0.0.1', () => server.close()); // A real server stays open.
 * ```
 */
export function serverTiming(options?: ServerTimingOptions): ForAnyServer {
  return (require('../http/middleware') as Http).serverTiming(options) as ForAnyServer;
}
