import { join } from 'node:path';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import Fastify from 'fastify';
import Koa from 'koa';
import { configure, serverTiming, time } from 'tickwatch';
import { useManualClock } from 'tickwatch/testing';
import ts from 'typescript';
import { root } from '../support/process.mjs';
import { PROTOCOLS, requestRowAt, withClient } from './protocols.mjs';
import { isolated, meeting } from '../ranks/support.mjs';

const MS = 1e6;

/** Each gives a server whose path `/` answers with what `handle(body)` gives. */
const FRAMEWORKS = {
  Koa(protocol, handle, timing) {
    const app = Object.assign(new Koa(), { silent: true });
    if (timing) app.use(timing);
    app.use(async (context) => {
      if (context.path !== '/') return;
      context.set('Server-Timing', 'cdn');
      context.body = await handle(context.method === 'POST' ? await json(context.req) : undefined);
    });
    return protocol.createServer(app.callback());
  },
  async Fastify(protocol, handle, timing) {
    const app = Fastify({ http2: protocol.name === 'HTTP/2' });
    if (timing) app.addHook('onRequest', timing);
    app.all('/', (request, reply) => (reply.header('Server-Timing', 'cdn'), handle(request.body)));
    await app.ready();
    return app.server;
  },
};

describe('serverTiming in a framework', () => {
  let clock;
  isolated();
  beforeEach(() => (clock = useManualClock()));
  afterEach(() => clock.restore());

  const query = async () => (await nextTurn(), time('db', () => clock.advance(2 * MS)));

  for (const [framework, serverOf] of Object.entries(FRAMEWORKS)) {
    for (const protocol of PROTOCOLS) {
      const serve = async (handle, timing, use) =>
        withClient(protocol, await serverOf(protocol, handle, timing), use);

      describe(`${framework} over ${protocol.name}`, () => {
        for (const [kind, method, path, status, result] of [
          ['JSON', 'GET', '/', 200, () => ({ rows: 3 })],
          ['a stream', 'GET', '/', 200, () => Readable.from(['a', 'b'])],
          ['a HEAD', 'HEAD', '/', 200, () => 'text'],
          ['an error', 'GET', '/', 500, () => Promise.reject(new Error('failed'))],
          ['an unknown path', 'GET', '/none', 404],
        ]) {
          it(`adds the header and changes nothing else for ${kind}`, async () => {
            let calls = 0;
            const handle = () => (calls++, query().then(result));
            const plain = await serve(handle, undefined, ({ send }) => send(method, path));
            const timed = await serve(handle, serverTiming(), async ({ send }) => {
              const answer = await send(method, path);
              const totalNs = result ? 2 * MS : 0;
              expect(await requestRowAt(1)).to.include({ count: 1, open: 0, totalNs });
              return answer;
            });
            const ours = result ? 'request;dur=2, db;dur=2' : 'request;dur=0';
            const header = [plain.headers['server-timing'], ours].filter(Boolean).join(', ');
            const headers = { ...plain.headers, 'server-timing': header, date: timed.headers.date };
            expect({ ...timed, headers: { ...timed.headers } }).to.eql({ ...plain, headers });
            expect([timed.status, calls]).to.eql([status, result ? 2 : 0]);
          });
        }

        it('gives concurrent requests their own sections, after it has read their bodies', () => {
          const ids = Array.from({ length: 20 }, (_, index) => index + 1);
          const allHere = meeting(ids.length);
          const handle = async ({ id }) => {
            await allHere();
            time(`step-${id}`, () => clock.advance(id * MS));
            return 'done';
          };
          return serve(handle, serverTiming({ match: 'step-*' }), async ({ send }) => {
            const answers = await Promise.all(ids.map((id) => send('POST', '/', { id })));
            expect(answers.map((it) => it.headers['server-timing'])).to.eql(
              ids.map((id) => `cdn, step-${id};dur=${id}`),
            );
            expect(await requestRowAt(ids.length)).to.include({ count: ids.length, open: 0 });
          });
        });

        it('passes a request on while timing is off', async () => {
          configure({ enabled: false });
          const use = ({ send }) => send('GET', '/');
          const { text, headers } = await serve(() => 'plain', serverTiming(), use);
          expect([text, headers['server-timing']]).to.eql(['plain', 'cdn']);
        });
      });
    }
  }

  it("works as one route's hook, and under Fastify's inject()", async () => {
    const app = Fastify();
    app.get('/', { onRequest: serverTiming() }, () => query().then(() => 'rows'));
    const { body, headers } = await app.inject('/');
    expect([body, headers['server-timing']]).to.eql(['rows', 'request;dur=2, db;dur=2']);
    expect(await requestRowAt(1)).to.include({ count: 1, open: 0 });
  });

  it('refuses other arguments with the line to write', () => {
    const next = () => undefined;
    for (const args of [
      [{ req: {} }, next],
      [{}, {}, next],
      [{}, {}, 'payload', next],
      [null, undefined, next],
    ]) {
      expect(() => serverTiming()(...args))
        .to.throw(TypeError, '`timing(request, response, next)`')
        .with.property('code', 'ERR_TICKWATCH_INVALID_ARG_TYPE');
    }
  });

  it('has types that each framework accepts', () => {
    const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.Node16 };
    const program = ts.createProgram([join(root, 'test/http/server-timing-types.ts')], options);
    const problems = ts.getPreEmitDiagnostics(program);
    expect(problems.map((it) => ts.flattenDiagnosticMessageText(it.messageText, '\n'))).to.eql([]);
  });
});
