// Loads the server of shop-server.mjs on loopback.
import { once } from 'node:events';
import autocannon from 'autocannon';

export const SHOP_SERVER = new URL('shop-server.mjs', import.meta.url);

export const urlOf = ({ port }) => `http://127.0.0.1:${port}/cart/ada`;

/** The server's processor time so far. */
export async function cpuUs(child) {
  child.send('cpu');
  const [{ user, system }] = await once(child, 'message');
  return user + system;
}

/** Makes so many requests, and gives the server's processor time for each, and their rate. */
export async function load(server, amount) {
  const { child } = server;
  const [beforeUs, start] = [await cpuUs(child), performance.now()];
  let end = start;
  const run = autocannon({ url: urlOf(server), connections: 20, amount, sampleInt: 20 });
  run.on('response', () => (end = performance.now()));
  if ((await run)['2xx'] !== amount) throw new Error('some requests failed');
  const us = ((await cpuUs(child)) - beforeUs) / amount;
  return { us, rate: (1000 * amount) / (end - start) };
}
