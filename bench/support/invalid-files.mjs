// Invalid files of any size. `content` takes the size in bytes, and `cause` is part of the error.
import { gzipSync } from 'node:zlib';
import { node, percentilesOf, rank, snapshotOf, timer } from '../../test/support/snapshots.mjs';

/** `unit` as often as fits in `size` bytes, between `head` and `tail`. */
function repeated(size, head, unit, tail = '', encoding = 'utf8') {
  const [first, middle, last] = [head, unit, tail].map((text) => Buffer.from(text, encoding));
  const end = size - last.length - ((size - first.length - last.length) % middle.length);
  const bytes = Buffer.allocUnsafe(end + last.length).fill(middle, first.length, end);
  first.copy(bytes);
  last.copy(bytes, end);
  return bytes;
}

const samples = Array.from({ length: 1000 }, (_, at) => [1001 + at, 2003 + 7 * at, 5000 + 91 * at]);
const RANK = rank({
  timers: samples.map((ns, at) => timer(`section ${at}`, ns, percentilesOf(ns))),
  tree: samples.map((ns, at) => node(`section ${at}`, ns, [], percentilesOf(ns))),
});
const COMPACT = JSON.stringify(RANK);
const PRETTY = JSON.stringify(RANK, null, 2).replaceAll('\n', '\r\n');
const HEAD = JSON.stringify({ ...snapshotOf(), ranks: undefined }).replace(/}$/, ',"ranks":[');
const BAD_RANK = JSON.stringify(rank({ tree: [node('a', [1], [], { maxNs: -1 })] }));

/** The start of a snapshot and many ranks, and then `tail`. */
const ranksThen =
  (tail, { head = HEAD, text = COMPACT, encoding } = {}) =>
  (size) =>
    repeated(size, head, `${text},`, tail, encoding);

const RUN = JSON.stringify({
  version: 1,
  date: '2026-01-02T03:04:05Z',
  experiment: 'build',
  machine: 'host',
  ranks: 1,
  totalNs: 5,
  timers: RANK.timers
    .slice(0, 50)
    .map(({ name, count, busyNs, totalNs }) => ({ name, count, busyNs, totalNs })),
});
const CYCLE = `Cycle_Number 1\n${samples
  .slice(0, 20)
  .map((_, at) => `section${at} 0.001234 0.000012 0.001200 0.001300\n`)
  .join('')}\n`;

export const FILES = [
  { name: 'cut off', content: ranksThen('{"label":"ma'), cause: 'cut off' },
  {
    name: 'an early syntax error',
    content: ranksThen('{}]}', { head: `${HEAD},` }),
    cause: 'not valid JSON',
  },
  { name: 'a late syntax error', content: ranksThen(']}'), cause: 'not valid JSON' },
  { name: 'a bad last field', content: ranksThen(`${BAD_RANK}]}`), cause: 'maxNs must be' },
  {
    name: 'the same, indented, CRLF, BOM',
    content: ranksThen(`${BAD_RANK}]}`, { head: `\ufeff${HEAD}`, text: PRETTY }),
    cause: 'maxNs must be',
  },
  {
    name: 'the same in UTF-16',
    content: ranksThen(`${BAD_RANK}]}`, { text: PRETTY, encoding: 'utf16le' }),
    cause: 'maxNs must be',
  },
  {
    name: 'cut off, then gzipped',
    content: (size) => gzipSync(ranksThen('')(size), { level: 1 }),
    cause: 'cut off',
  },
  {
    name: 'another version',
    content: ranksThen('{}]}', { head: HEAD.replace('"version":1', '"version":2') }),
    cause: 'format version 2',
  },
  {
    name: 'a late byte that is not UTF-8',
    content: ranksThen('"größe"]}', { text: PRETTY, encoding: 'latin1' }),
    cause: 'not UTF-8',
  },
  { name: 'a list', content: ranksThen('{}]', { head: '[' }), cause: 'not a tickwatch snapshot' },
  {
    name: 'other JSON: records',
    content: ranksThen('{}]}', { head: '{"data":[' }),
    cause: 'not a tickwatch snapshot',
  },
  {
    name: 'other JSON: numbers',
    content: (size) => repeated(size, '{"data":[', '1234.5678,', '""]}'),
    cause: 'not a tickwatch snapshot',
  },
  {
    name: 'text',
    content: (size) => repeated(size, '', 'a,1,2\r\n'),
    cause: 'not a tickwatch snapshot',
  },
  {
    name: 'line ends',
    content: (size) => repeated(size, '{', '\r\n', '1'),
    cause: 'not valid JSON',
  },
  {
    name: 'a history, bad last line',
    reader: 'readHistory',
    content: (size) => repeated(size, '', `${RUN}\n`, '{}\n'),
    cause: 'run.version must be',
  },
  {
    name: 'a cycle log, bad last line',
    reader: 'readCycleLog',
    content: (size) => repeated(size, '', CYCLE, 'a b c d e\n\n'),
    cause: 'got',
  },
];
