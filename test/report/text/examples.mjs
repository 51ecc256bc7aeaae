// Small runs with round figures, so that each expected cell can be checked by eye.
import { expect } from 'chai';
import { renderReport } from '../../../dist/report/render.js';
import { mergeSnapshots } from '../../../dist/snapshot/merge/snapshots.js';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';

export const tsc = { source: 'tsc', reason: '', fenced: true, stepNs: 10, frequencyHz: 2e9 };

export const millis = (...values) => values.map((value) => value * ms);

export const report = (snapshot, options) => renderReport({ snapshot, ...options });

/** The expected text starts on the line after its opening backtick. */
export function expectText(actual, expected) {
  expect(`\n${actual}`).to.equal(expected);
}

/** The rows of a report's first table, each as its cells that are not empty. */
export function cellsOf(text) {
  const [, ...rows] = text.split('\n\n')[1].trimEnd().split('\n');
  return rows.map((row) => row.trim().split(/ {2,}/));
}

export const titlesOf = (text) => text.split('\n\n')[1].split('\n')[0].split(/ {2,}/);

export const namesOf = (text) => cellsOf(text).map(([name]) => name);

/** The flat rows of a tree in which no name comes twice. */
export function rowsOf(tree) {
  return tree.flatMap((it) => {
    const row = { ...it };
    for (const key of ['children', 'concurrent', 'remote']) delete row[key];
    return it.remote ? [] : [row, ...rowsOf(it.children)];
  });
}

export const nested = (tree, fields) => snapshotOf({ tree, timers: rowsOf(tree), ...fields });

/** One second, of which 900 ms were timed. */
export function buildRun() {
  const fetch = node('fetch', millis(200, 300, 400), [], { busyNs: 450 * ms, concurrent: true });
  const lex = node('lex', millis(40, 60), [], { groups: ['front'] });
  const parse = node('parse', millis(100, 200), [lex], { groups: ['front'] });
  const tree = [node('load', millis(100)), node('build', millis(800), [fetch, parse])];
  return nested(tree, { wallNs: 1000 * ms, clock: tsc });
}

/** One second, of which 600 ms were timed, with no tree. */
export function flatRun() {
  const timers = [
    timer('read', millis(10, 20, 30, 40)),
    timer('solve', millis(450)),
    timer('write', millis(20, 30)),
  ];
  return snapshotOf({ timers, wallNs: 1000 * ms });
}

/** Snapshots of single ranks, as one. */
export function ranksOf(...snapshots) {
  snapshots.forEach(({ ranks }, index) => (ranks[0].label = `rank ${index}`));
  return mergeSnapshots(snapshots);
}
