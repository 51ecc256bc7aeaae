// Live programs for `top` to watch. Each says `ready`.

export const ALL_ON = { TICKWATCH_NESTED: '1', TICKWATCH_PERCENTILES: '1', TICKWATCH_RUNNING: '1' };

const SERVE = `
  const fail = () => { try { time('fails', () => { throw new Error(); }); } catch {} };
  const request = () => time('request', () => [time('db', () => {}), time('db', () => {}), fail()]);
  request();
  setInterval(request, 5);
  idle();`;

export const SERVER = `${SERVE} say('ready');`;

export const STUCK = `time('outer', () => time('loop', () => { say('ready'); spin(); }));`;

/** Workers end when their primary does. */
export const CLUSTER = `
  const cluster = require('node:cluster');
  if (cluster.isPrimary) {
    let waiting = 2;
    for (const _ of [1, 2]) cluster.fork().on('message', () => --waiting || say('ready'));
    idle();
  } else {
    begin('serve');
    ${SERVE}
    process.send('up');
  }`;

export const MANY_NAMES = `
  const names = Array.from({ length: 40 }, (_, at) => 'row ' + (at + 1));
  names.push('a ' + '日本語'.repeat(20) + ' end', 'b \\x1b[2J\\x1b]0;title\\x07', 'c 🚀');
  setInterval(() => names.forEach((name) => time(name, () => {})), 5);
  idle();
  say('ready');`;
