import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Agent } from 'node:http';
import http2 from 'node:http2';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import { begin, configure, end, scope, serverTiming, snapshot, StopWatch, time } from 'tickwatch';
import { useManualClock } from 'tickwatch/testing';
import { serving } from '../support/http.mjs';
import { isolated, meeting, named } from '../ranks/support.mjs';

const CONCURRENT = 100;
const MS = 1e6;

const headerOf = (response) => response.headers['server-timing'];
const requestRow = () => named(snapshot().timers, 'request');

function timedBy(handler, options) {
  const timing = serverTiming(options);
  return (request, response) => timing(request, response, () => handler(request, response));
}

const answerOf = (handler, options) => serving(timedBy(handler, options), ({ send }) => send());

describe('serverTiming', () => {
  let clock;
  isolated();
  beforeEach(() => (clock = useManualClock()));
  afterEach(() => clock.restore());

  /** All requests are inside their first section together. Request n then takes n ms of its own. */
  function crowd() {
    const allHere = meeting(CONCURRENT);
    return async (id) => {
      await time(`wait-${id}`, allHere);
      await nextTurn();
      const step = scope(`step-${id}`);
      await nextTurn();
      time('shared', () => clock.advance(id * MS));
      step.end();
    };
  }

  const servers = {
    'node:http': (work) =>
      timedBy((request, response) => {
        let text = '';
        request.on('data', (chunk) => (text += chunk));
        request.on('end', () => work(JSON.parse(text).id).then(() => response.end()));
      }),
    Express: (work) =>
      express()
        .use(serverTiming(), express.json())
        .post('/', async (request, response) => response.json(await work(request.body.id))),
  };

  for (const [kind, handlerOf] of Object.entries(servers)) {
    for (const nested of [false, true]) {
      it(`gives 100 concurrent requests their own sections on ${kind}, nested ${nested}`, async () => {
        configure({ nested });
        const ids = Array.from({ length: CONCURRENT }, (_, index) => index + 1);
        const post = { method: 'POST', headers: { 'content-type': 'application/json' } };
        const responses = await serving(handlerOf(crowd()), ({ send }) =>
          Promise.all(ids.map((id) => send('/', { ...post, body: JSON.stringify({ id }) }))),
        );
        for (const id of ids) {
          const entries = headerOf(responses[id - 1]).split(', ');
          const names = entries.map((entry) => entry.split(';')[0]);
          expect(names).to.have.members(['request', `wait-${id}`, `step-${id}`, 'shared']);
          expect(entries).to.include(`shared;dur=${id}`);
        }
        const { timers, warnings } = snapshot();
        expect(named(timers, 'shared')).to.include({ count: CONCURRENT, totalNs: 5050 * MS });
        expect(requestRow()).to.include({ count: CONCURRENT, open: 0 });
        expect(warnings).to.deep.equal([]);
      });
    }
  }

  it('sends the time up to the head, and records the time up to the end', async () => {
    const response = await answerOf((_, response) => {
      time('db', () => clock.advance(2 * MS));
      begin('render');
      clock.advance(1.5 * MS);
      response.write('start');
      clock.advance(4 * MS);
      end('render');
      response.end();
    });
    expect(headerOf(response)).to.equal('request;dur=3.5, db;dur=2, render;dur=1.5');
    expect(requestRow()).to.include({ count: 1, totalNs: 7.5 * MS });
  });

  it('starts afresh for each request on a connection', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const handler = timedBy(({ url }, response) => {
      time(url.slice(1), () => clock.advance(MS));
      response.end();
    });
    const responses = await serving(handler, ({ send }) =>
      Promise.all(['/a', '/b'].map((path) => send(path, { agent }))),
    );
    const expected = ['request;dur=1, a;dur=1', 'request;dur=1, b;dur=1'];
    expect(responses.map(headerOf)).to.deep.equal(expected);
  });

  it('sends a valid header of bounded size whatever the names', async () => {
    const response = await answerOf((_, response) => {
      time('a"b\\c\r\nX-Evil: 1', () => clock.advance(2 * MS));
      for (let n = 0; n < 500; n++) time(`${n} ${'時'.repeat(300)}`, () => clock.advance(1));
      response.end();
    });
    expect(response.headers).not.to.have.property('x-evil');
    expect(headerOf(response)).to.include(';dur=2;desc="a\\"b\\\\c%0D%0AX-Evil: 1"');
    expect(headerOf(response)).to.match(/^[ -~]{1,2048}$/);
  });

  const COOKIES = [
    ['Set-Cookie', 'a=1'],
    ['Set-Cookie', 'b=2'],
    ['server-timing', 'cdn'],
  ];
  const OBJECT = Object.freeze({ 'Set-Cookie': ['a=1', 'b=2'], 'SERVER-TIMING': 'cdn' });
  const heads = {
    setHeader: (it) => COOKIES.forEach((pair) => it.appendHeader(...pair)),
    'an object': (it) => it.writeHead(200, OBJECT),
    'an object after a reason': (it) => it.writeHead(200, 'Fine', OBJECT),
    'an object after no reason': (it) => it.writeHead(200, undefined, OBJECT),
    'a flat list': (it) => it.writeHead(200, COOKIES.flat()),
    'a list of pairs': (it) => it.writeHead(200, COOKIES),
    'both ways': (it) =>
      it.setHeader('Server-Timing', ['cdn']).writeHead(200, { 'Set-Cookie': ['a=1', 'b=2'] }),
  };
  for (const [form, writeHead] of Object.entries(heads)) {
    it(`keeps the program's own headers, given by ${form}`, async () => {
      const response = await answerOf((_, response) => (writeHead(response), response.end()));
      expect(response.headers['set-cookie']).to.deep.equal(['a=1', 'b=2']);
      expect(headerOf(response)).to.equal('cdn, request;dur=0');
      expect(response.statusMessage).to.equal(form.endsWith('a reason') ? 'Fine' : 'OK');
    });
  }

  it("covers Express's error and not-found pages", async () => {
    const app = express().set('env', 'test').use(serverTiming());
    app.get('/fail', () => time('db', () => (clock.advance(MS), Promise.reject(new Error('no')))));
    const responses = await serving(app, async ({ send }) => [
      await send('/fail'),
      await send('/'),
    ]);
    expect(responses.map((it) => [it.statusCode, headerOf(it)])).to.deep.equal([
      [500, 'request;dur=1, db;dur=1'],
      [404, 'request;dur=0'],
    ]);
  });

  it('works on the compatibility API of node:http2', async () => {
    const handler = timedBy((_, response) =>
      response.end(time('db', () => (clock.advance(MS), ''))),
    );
    const server = http2.createServer(handler).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
    const [headers] = await once(client.request().resume(), 'response');
    client.close();
    await new Promise((resolve) => server.close(resolve));
    expect(headers['server-timing']).to.equal('request;dur=1, db;dur=1');
    expect(requestRow()).to.include({ count: 1, open: 0 });
  });

  it('passes on what next returns or throws', async () => {
    const [timing, error, seen] = [serverTiming(), new Error('mine'), []];
    const handler = (request, response) => {
      seen.push(timing(request, response, () => 42));
      try {
        timing(request, response, () => {
          throw error;
        });
      } catch (thrown) {
        seen.push(thrown);
      }
      response.end();
    };
    await serving(handler, ({ send }) => send());
    expect(seen).to.have.ordered.members([42, error]);
    expect(requestRow()).to.include({ count: 2, open: 0 });
  });

  it("leaves the program's own async context as Node gives it", async () => {
    const [storage, timing] = [new AsyncLocalStorage(), serverTiming()];
    const handler = (request, response) => {
      storage.run('at arrival', () => timing(request, response, () => undefined));
      request.on('probe', () => response.end(storage.getStore()));
      storage.run('at the event', () => request.emit('probe'));
    };
    expect((await serving(handler, ({ send }) => send())).body).to.equal('at the event');
    storage.disable();
  });

  describe('when the client leaves', () => {
    /** Sends requests in one write, and hangs up once all have reached `handler`. */
    function abandon(count, handler) {
      const [arrived, handled] = [meeting(count + 1), meeting(count + 1)];
      const serve = async (request, response) => {
        const closed = new Promise((resolve) => request.on('close', resolve));
        arrived();
        await Promise.all([handler(request, response, closed), closed]);
        handled();
      };
      return serving(serve, async ({ port }) => {
        const socket = connect(port, '127.0.0.1');
        socket.write('GET / HTTP/1.1\r\nHost: here\r\n\r\n'.repeat(count));
        await arrived();
        socket.destroy();
        await handled();
        await nextTurn();
      });
    }

    it('ends the section, also of pipelined requests', async () => {
      await abandon(
        15,
        timedBy(() => undefined),
      );
      expect(requestRow()).to.include({ count: 15, open: 0 });
    });

    it('ends it at once if that was before the middleware ran', async () => {
      const late = timedBy(() => undefined);
      await abandon(1, (request, response, closed) => closed.then(() => late(request, response)));
      expect(requestRow()).to.include({ count: 1, open: 0 });
    });
  });

  it('shows only what its options choose', async () => {
    const handler = (_, response) => {
      StopWatch.get('db.read', { groups: 'public' }).addDelta(2 * MS);
      time('password check', () => clock.advance(MS));
      response.end();
    };
    const shown = async (options) => headerOf(await answerOf(handler, options));
    expect(await shown({ name: 'total', match: ['total', 'db.*'] })).to.equal(
      'db.read;dur=2, total;dur=1',
    );
    expect(await shown({ groups: 'public' })).to.equal('db.read;dur=2');
    expect(await shown({ top: 1 })).to.match(/^db\.read;dur=2, more;[^,]+$/);
    expect(await shown({ match: 'none' })).to.equal(undefined);
  });

  it('does nothing while timing is off', async () => {
    configure({ enabled: false });
    const response = await answerOf((_, response) => response.end('plain'));
    expect([response.body, headerOf(response)]).to.deep.equal(['plain', undefined]);
  });

  it('refuses bad options when it is made, and a call without next', () => {
    expect(() => serverTiming({ name: 5 })).to.throw(TypeError, 'name must be a string');
    expect(() => serverTiming({ top: 0 })).to.throw(RangeError, 'top must be');
    expect(() => serverTiming({ format: 'json' })).to.throw(TypeError, 'got "format"');
    expect(() => serverTiming()({}, {})).to.throw(TypeError, 'next must be a function');
  });
});
