// Adds Server-Timing to a response's headers. It is added to the arguments of `writeHead`, which
// every response goes through. Calling `setHeader` instead would change how Node treats the headers
// that the program passes to `writeHead`.
import type { ServerResponse } from 'node:http';

const NAME = 'Server-Timing';

type Pair = [name: unknown, value: unknown];

function withOurs(pairs: readonly Pair[], setBefore: unknown, ours: string): Pair[] {
  const isSame = ([name]: Pair): boolean => String(name).toLowerCase() === NAME.toLowerCase();
  const given = pairs.filter(isSame).map(([, value]) => value);
  // As in Node, what is given to `writeHead` replaces what was set before.
  const theirs = (given.length > 0 ? given : [setBefore]).flat().filter(Boolean);
  return [...pairs.filter((pair) => !isSame(pair)), [NAME, [...theirs, ours].join(', ')]];
}

/** A copy of the headers in the form they came in: an object, a list of pairs, or a flat list. */
function extended(headers: unknown, add: (pairs: Pair[]) => Pair[]): unknown {
  if (!Array.isArray(headers)) return Object.fromEntries(add(Object.entries(headers ?? {})));
  const list = headers as unknown[];
  if (Array.isArray(list[0])) return add(list as Pair[]);
  if (list.length % 2 !== 0) return list; // Node refuses it.
  const pairs = Array.from({ length: list.length / 2 }, (_, at): Pair => [
    list[2 * at],
    list[2 * at + 1],
  ]);
  return add(pairs).flat();
}

/**
 * Calls `value` when the headers are written, and appends the result to any Server-Timing entries
 * that the program has set.
 */
export function addToHead(response: ServerResponse, value: () => string): void {
  const writeHead = response.writeHead.bind(response) as (...args: unknown[]) => ServerResponse;
  response.writeHead = (...args: unknown[]) => {
    const ours = response.headersSent ? '' : value();
    if (ours === '') return writeHead(...args);
    const [status, second, third] = args;
    const add = (pairs: Pair[]): Pair[] => withOurs(pairs, response.getHeader(NAME), ours);
    return typeof second === 'string'
      ? writeHead(status, second, extended(third, add))
      : writeHead(status, extended(third ?? second, add));
  };
}
