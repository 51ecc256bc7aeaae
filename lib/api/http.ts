// The HTTP middleware loads on first use.
import type { Middleware, ServerTimingOptions } from '../http/middleware';

type Http = typeof import('../http/middleware');

type ForKoa = <T>(context: { req: object; res: object }, next: () => T) => T;
// Fastify always passes `done`. It is optional here because Fastify's types treat a function with a
// generic result as an async hook, and an async hook must be callable without `done`.
type ForFastify = <T>(request: { raw: object }, reply: { raw: object }, done?: () => T) => T;
type ForAnyServer = ForKoa & ForFastify & Middleware;

/**
 * Middleware for `node:http`, Express and Koa, and an `onRequest` hook for Fastify. It gives each
 * request a profile, and sends what that has collected by the time of the response's head as a
 * `Server-Timing` header.
 */
export function serverTiming(options?: ServerTimingOptions): ForAnyServer {
  return (require('../http/middleware') as Http).serverTiming(options) as ForAnyServer;
}
