// Arguments for the public API: mostly right, sometimes not.
import { FORMATS } from '../../dist/report/options.js';
import { below, fail, flag, junk, name, ODD_NUMBERS, oneIn, orJunk, pick, some } from './dice.mjs';

const oneOf =
  (...choices) =>
  () =>
    pick(choices);
const names = () => (flag() ? name() : some(name));

export const text = () => orJunk(name);
export const toggle = () => orJunk(flag);
export const amount = () => orJunk(() => (oneIn(20) ? pick(ODD_NUMBERS) : below(100)));
export const clockKind = () => orJunk(oneOf('wall', 'cpu', 'user', 'system'));

/** Never junk at large: a number would be some file descriptor that Node itself has open. */
export const destination = () =>
  oneIn(6)
    ? pick(['out.txt', 'missing/out.txt', 'nul\0', '.', '', -1, NaN, {}, true, { write: fail }])
    : { write() {} };

/** Makes objects with a few of these keys. */
const optionsOf = (makers) => () => {
  if (oneIn(20)) return junk();
  const keys = some(() => pick(Object.keys(makers)));
  return Object.fromEntries(keys.map((key) => [key, orJunk(makers[key])]));
};

const threads = oneOf('own', 'all');
const small = () => below(5);

const someWatchOptions = optionsOf({
  percentiles: flag,
  cpu: flag,
  level: small,
  groups: names,
  expectedIntervalNs: amount,
  tree: oneOf('merge', 'each', 'leaf', 'none'),
});

export const watchOptions = () => (oneIn(3) ? someWatchOptions() : undefined);
export const snapshotOptions = optionsOf({ threads });
export const clearOptions = optionsOf({ threads, groups: names });

export const settings = optionsOf({
  enabled: () => !oneIn(4),
  nested: () => !oneIn(4),
  followAwait: flag,
  running: () => !oneIn(4),
  maxDepth: oneOf(1, 3, 64),
  level: oneOf(1, Infinity),
  only: oneOf(null, '*', '-a'),
  percentiles: flag,
  cpu: flag,
  clock: oneOf('auto', 'tsc', 'monotonic'),
  fenced: flag,
  onMisuse: oneOf('throw', 'warn', 'ignore', fail),
  maxNames: oneOf(2, 10_000),
  timeline: small,
});

const layout = optionsOf({
  title: name,
  sort: oneOf('time', 'self', 'calls', 'cpu', 'operations', 'name', 'order'),
  top: small,
  threshold: small,
  match: names,
  groups: names,
  rank: oneOf('main', 1),
  under: names,
  paths: flag,
  depth: small,
  width: oneOf(20, 80),
  color: flag,
  ascii: flag,
});

export const reportOptions = () => (oneIn(4) ? layout() : { ...layout(), format: pick(FORMATS) });
