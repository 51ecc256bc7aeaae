// Tells when a request is over. Node has no one event for that. A response emits nothing if it is
// an HTTP/2 HEAD that the program never ends, if it is pipelined and its client leaves before its
// turn, or if an upgrade has taken its socket away. So its connection is watched too.
import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';

/** A socket, or under HTTP/2 the stream of one request, for which `request.socket` stands. */
type Connection = EventEmitter & { destroyed: boolean };

const endsOf = new WeakMap<Connection, Set<() => void>>();

/** What to call when a connection closes. One listener serves all of its requests. */
function endsAtClose(connection: Connection): Set<() => void> {
  const known = endsOf.get(connection);
  if (known !== undefined) return known;
  const ends = new Set<() => void>();
  connection.once('close', () => {
    for (const end of ends) end();
  });
  endsOf.set(connection, ends);
  return ends;
}

function connectionOf(request: IncomingMessage, response: ServerResponse): Connection | undefined {
  // A request loses its socket when a pipeline destroys it. One that a serverless adapter or a test
  // has made up may have a plain object, or nothing.
  const sockets: (Partial<Connection> | null | undefined)[] = [request.socket, response.socket];
  return sockets.find((socket): socket is Connection => typeof socket?.once === 'function');
}

/** Resolves once the response has been sent or its client has gone. */
export function ending(request: IncomingMessage, response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const connection = connectionOf(request, response);
    if (response.destroyed || connection?.destroyed) {
      resolve();
      return;
    }
    const ends = connection && endsAtClose(connection);
    const end = (): void => {
      ends?.delete(end);
      resolve();
    };
    ends?.add(end);
    // A response that no server made, as for an upgrade, emits 'finish' with no 'close' after it.
    response.once('finish', end).once('close', end);
    // Under HTTP/2 both events wait for the request's body, which the program may have stopped
    // reading, so the stream is watched too. The stream of a HEAD request is of no use for that: it
    // counts as finished from the start.
    const { stream } = response as { stream?: EventEmitter & { headRequest?: boolean } };
    if (stream?.headRequest === false) stream.once('finish', end);
  });
}
