// One route of a Fastify server blocks the event loop, and another is slow because of it.
// Run it with: node examples/blocking/main.mjs
import { pbkdf2Sync } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import Fastify from 'fastify';
import { configure, report, time, timed } from 'tickwatch';

configure({ nested: true, running: true });

const app = Fastify();
const get = (path, handler) => app.get(path, timed(handler, `GET ${path}`));
get('/user', async () => time('db', () => sleep(5, { name: 'Ada' })));
get('/login', async () => time('hash', () => pbkdf2Sync('secret', 'salt', 1e6, 32, 'sha256')));

const url = await app.listen({ host: '127.0.0.1', port: 0 });
const load = (path, options) =>
  autocannon({ url: url + path, workers: 1, sampleInt: 50, ...options });
await Promise.all([
  load('/user', { connections: 10, amount: 200 }),
  load('/login', { connections: 1, amount: 10 }),
]);
await app.close();

console.log(report());
