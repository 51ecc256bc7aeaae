// A server and a client for each version of HTTP, behind one interface.
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { setTimeout as delay } from 'node:timers/promises';
import { snapshot } from 'tickwatch';
import { SLACK } from '../support/process.mjs';
import { named } from '../ranks/support.mjs';

function http1Client(port) {
  const agent = new http.Agent({ keepAlive: true });
  return {
    start(method, path, headers) {
      const upload = http.request({ host: '127.0.0.1', port, method, path, headers, agent });
      const answer = new Promise((resolve) => {
        upload.on('response', (body) => {
          body.on('error', () => undefined);
          resolve({ status: body.statusCode, headers: body.headers, body });
        });
      });
      upload.on('error', () => undefined);
      return { upload, answer, leave: () => upload.socket.destroy() };
    },
    close: () => agent.destroy(),
  };
}

function http2Client(port) {
  const session = http2.connect(`http://127.0.0.1:${port}`).on('error', () => undefined);
  return {
    start(method, path, headers) {
      const upload = session.request({ ':method': method, ':path': path, ...headers });
      const answer = new Promise((resolve) => {
        upload.on('response', (head) =>
          resolve({ status: head[':status'], headers: head, body: upload }),
        );
      });
      upload.on('error', () => undefined);
      return { upload, answer, leave: () => upload.close(http2.constants.NGHTTP2_CANCEL) };
    },
    close: () => session.destroy(),
  };
}

export const PROTOCOLS = [
  { name: 'HTTP/1', createServer: http.createServer, connect: http1Client },
  { name: 'HTTP/2', createServer: http2.createServer, connect: http2Client },
];

/**
 * Has the server listen on loopback while `use({ start, send, close })` runs. The client keeps its
 * connections until then, so that a section that ends only with its connection is seen to be open.
 * `start(method, path)` gives `{ upload, answer, leave }`, and `send` makes a whole request.
 */
export async function withClient(protocol, server, use) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = protocol.connect(server.address().port);
  async function send(method, path, json) {
    const headers = json && { 'content-type': 'application/json' };
    const { upload, answer } = client.start(method, path, headers);
    upload.end(json && JSON.stringify(json));
    const { body, ...head } = await answer;
    return { ...head, text: Buffer.concat(await body.toArray()).toString() };
  }
  try {
    return await use({ ...client, send, port: server.address().port });
  } finally {
    client.close();
    for (const socket of sockets) socket.destroy();
    await new Promise((resolve) => server.close(resolve));
  }
}

/** The `request` row, once that many requests have ended, or as it is after some seconds. */
export async function requestRowAt(count) {
  const row = () => named(snapshot().timers, 'request');
  for (let left = 1000 * SLACK; left > 0 && !(row()?.count >= count); left--) await delay(5);
  return row();
}
