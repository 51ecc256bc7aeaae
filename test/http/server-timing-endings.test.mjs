import { once } from 'node:events';
import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { connect } from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { expect } from 'chai';
import { serverTiming, snapshot } from 'tickwatch';
import { PROTOCOLS, requestRowAt, withClient } from './protocols.mjs';
import { isolated, named } from '../ranks/support.mjs';

const expectEnded = async (count = 1) =>
  expect(await requestRowAt(count)).to.include({ count, open: 0 });
const expectOpen = () =>
  expect(named(snapshot().timers, 'request')).to.include({ count: 0, open: 1 });

function timedBy(handler) {
  const timing = serverTiming();
  return (request, response) => timing(request, response, () => handler(request, response));
}

describe("serverTiming ends a request's section", () => {
  isolated();

  for (const protocol of PROTOCOLS) {
    const serve = (handler, use) =>
      withClient(protocol, protocol.createServer(timedBy(handler)), use);

    describe(`over ${protocol.name}`, () => {
      for (const [method, status] of [
        ['GET', 200],
        ['HEAD', 200],
        ['GET', 204],
        ['GET', 304],
      ]) {
        it(`when a ${method} is answered with ${status}`, () =>
          serve(
            (_, response) => response.writeHead(status).end(),
            async ({ send }) => {
              expect((await send(method, '/')).headers['server-timing']).to.match(/^request;/);
              await expectEnded();
            },
          ));

        it(`when the client of a ${method} leaves after a head of ${status} with no end`, () =>
          serve(
            (_, response) => response.writeHead(status).flushHeaders(),
            async ({ start }) => {
              const { upload, answer, leave } = start(method, '/');
              upload.end();
              await answer;
              leave();
              await expectEnded();
            },
          ));
      }

      for (const method of ['GET', 'HEAD', 'POST']) {
        for (const gone of ['request', 'connection']) {
          it(`when the client drops the ${gone} of an unanswered ${method}, and no sooner`, () => {
            const server = protocol.createServer(timedBy(() => undefined));
            return withClient(protocol, server, async ({ start, close }) => {
              const { upload, leave } = start(method, '/');
              if (method === 'POST') upload.write('the first part');
              else upload.end();
              await once(server, 'request');
              await new Promise(setImmediate);
              expectOpen();
              (gone === 'request' ? leave : close)();
              await expectEnded();
            });
          });
        }

        it(`when the program destroys the response to a ${method}`, () =>
          serve(
            (_, response) => response.destroy(),
            ({ start }) => (start(method, '/').upload.end(), expectEnded()),
          ));
      }

      for (const size of [100, 2 ** 20]) {
        for (const status of [204, 413]) {
          it(`when an upload of ${size} bytes is left half read and answered with ${status}`, () =>
            serve(
              (request, response) =>
                request.once('data', () => {
                  request.pause();
                  response.writeHead(status).end();
                }),
              async ({ start }) => {
                const { upload, answer } = start('POST', '/');
                upload.write('the first part');
                upload.write(Buffer.alloc(size));
                expect((await answer).status).to.equal(status);
                await expectEnded();
              },
            ));
        }
      }

      it('and adds no listener for each request of a connection', async () => {
        const counts = [];
        const handler = (request, response) => {
          counts.push(request.socket.listenerCount('close'));
          response.end();
        };
        await serve(handler, async ({ send }) => {
          for (let n = 0; n < 15; n++) await send('GET', '/');
          await expectEnded(15);
        });
        expect(counts).to.eql(Array(15).fill(counts[0]));
      });
    });
  }

  describe('of an upgrade', () => {
    const [HTTP1] = PROTOCOLS;
    const ACCEPTED = 'HTTP/1.1 101 Switching Protocols\r\n\r\n';

    /** Asks for an upgrade, and calls `use(socket)` once the server has answered. */
    const upgrade = (server, use) =>
      withClient(HTTP1, server, async ({ port }) => {
        const socket = connect(port, '127.0.0.1').on('error', () => undefined);
        socket.write('GET / HTTP/1.1\r\nHost: here\r\nConnection: Upgrade\r\nUpgrade: x\r\n\r\n');
        await once(socket, 'data');
        await use(socket).finally(() => socket.destroy());
      });

    it('when the socket closes that the program took from the response', () => {
      const handler = ({ socket }, response) => {
        response.detachSocket(socket);
        socket.write(ACCEPTED);
      };
      return upgrade(createServer(timedBy(handler)), (socket) => {
        expectOpen();
        socket.destroy();
        return expectEnded();
      });
    });

    // WebSocket plugins make a response like this, to send an upgrade through the app's routes.
    it('when it is refused through a response that the program made', () => {
      const refuse = timedBy((_, response) => response.writeHead(401).end());
      const server = createServer().on('upgrade', (request, socket) => {
        const response = new ServerResponse(request);
        response.assignSocket(socket);
        refuse(request, response);
      });
      return upgrade(server, () => expectEnded());
    });
  });

  it('whose socket is a plain object, as in serverless adapters', async () => {
    const request = new IncomingMessage({ remoteAddress: '127.0.0.1' });
    const response = new ServerResponse(request);
    timedBy(() => undefined)(request, response);
    expectOpen();
    response.assignSocket(new PassThrough());
    response.end();
    await expectEnded();
  });

  it('whose body an earlier step has failed to read', () => {
    const answer = timedBy((_, response) => response.writeHead(400).end());
    const server = createServer((request, response) => {
      const full = new Writable({ write: (chunk, _, done) => done(new Error('too large')) });
      pipeline(request, full).catch(() => answer(request, response));
    });
    return withClient(PROTOCOLS[0], server, async ({ start }) => {
      start('POST', '/').upload.write('the first part');
      await expectEnded();
    });
  });
});
