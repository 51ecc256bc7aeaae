// Finds Node's own request and response in the arguments that each framework gives to middleware.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { coded } from '../base/errors';

const field = (holder: unknown, key: string): unknown =>
  (holder as Record<string, unknown> | null | undefined)?.[key];

// Not `instanceof`: HTTP/2 and the frameworks' test helpers have classes of their own.
const isRequest = (value: unknown): value is IncomingMessage =>
  typeof field(value, 'emit') === 'function';
const isResponse = (value: unknown): value is ServerResponse =>
  typeof field(value, 'writeHead') === 'function';

function candidates(first: unknown, second: unknown): [request: unknown, response: unknown] {
  // node:http and Express: (request, response, next)
  if (isResponse(second)) return [first, second];
  // Koa: (context, next)
  if (typeof second === 'function') return [field(first, 'req'), field(first, 'res')];
  // Fastify: (request, reply, done)
  return [field(first, 'raw'), field(second, 'raw')];
}

/** Takes the first two arguments of a call of the middleware. */
export function requestAndResponse(
  first: unknown,
  second: unknown,
): [IncomingMessage, ServerResponse] {
  const [request, response] = candidates(first, second);
  if (isRequest(request) && isResponse(response)) return [request, response];
  throw unknownArguments();
}

/**
 * The error for arguments of no known framework. Its message shows how to install the middleware.
 */
export function unknownArguments(): Error {
  const message =
    'serverTiming() got arguments that it does not know. In Express or Koa, write ' +
    "`app.use(serverTiming())`, and in Fastify `app.addHook('onRequest', serverTiming())`. " +
    "Elsewhere, make it once as `const timing = serverTiming()`, and give it Node's own request " +
    'and response: `timing(request, response, next)`';
  return coded('ERR_TICKWATCH_INVALID_ARG_TYPE', new TypeError(message));
}
