// What holds for the default text reports of any program, on the manual clock.
import { expect } from 'chai';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { snapshot, StopWatch, time } from 'tickwatch';
import { mergeSnapshots } from '../../../dist/snapshot/merge/snapshots.js';
import { advance, onManualClock, paths, play, sleep, startOver } from '../../support/recording.mjs';
import { seeded } from '../../support/seed.mjs';
import { report } from './examples.mjs';

const BOUNDED = ['self', 'ran', 'self ran', 'waited', 'longest block', 'cpu'];
const OTHERS = ['name', 'calls', 'failed', 'time', '%', '% stage', 'ops', 'ops/s'];
const OF_SINGLE_CALLS = ['mean', 'p50', 'p99', 'max'];
const UNITS = { ns: 1, µs: 1e3, ms: 1e6, s: 1e9 };

const amount = fc.constantFrom(1, 7, 300, 20_000, 3e6, 60e6, 2e9);
const name = fc.nat(2);
const { steps } = fc.letrec((tie) => ({
  steps: fc.array(tie('step'), { minLength: 1, maxLength: 3 }),
  step: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.record({ kind: fc.constantFrom('work', 'sleep'), ns: amount }),
    fc.record({ kind: fc.constantFrom('delta', 'paused'), name, ns: amount }),
    {
      weight: 4,
      arbitrary: fc.record({
        kind: fc.constantFrom('awaited', 'left behind', 'twice at once', 'failing'),
        name,
        body: tie('steps'),
      }),
    },
  ),
}));

async function perform(list, names, cpu) {
  for (const { kind, name, ns, body } of list) {
    const call = (after) => time(names[name], () => perform(body, names, cpu).then(after), { cpu });
    if (kind === 'work') advance(ns);
    else if (kind === 'sleep') await sleep(ns);
    else if (kind === 'delta') reportWork(StopWatch.get(names[name]), ns);
    else if (kind === 'paused') pausedCall(new StopWatch(names[name]), ns);
    else if (kind === 'awaited') await call();
    else if (kind === 'left behind') void call();
    else if (kind === 'twice at once') await Promise.all([call(), call()]);
    else await call(() => Promise.reject(new Error('on purpose'))).catch(() => {});
  }
}

function reportWork(watch, ns) {
  watch.addDelta(ns);
  watch.addOperations(ns);
}

function pausedCall(watch, ns) {
  watch.start();
  advance(ns);
  watch.pause();
  advance(ns);
  watch.resume();
  watch.stop();
}

const settings = fc.record({
  running: fc.constantFrom(true, true, false),
  nested: fc.constantFrom(true, true, true, false),
  percentiles: fc.boolean(),
  cpu: fc.boolean(),
});
const choice = fc.record(
  {
    top: fc.integer({ min: 1, max: 2 }),
    threshold: fc.constantFrom(1, 30, 100),
    under: fc.nat(),
    paths: fc.boolean(),
    sort: fc.constantFrom('self', 'ran', 'self-ran', 'waited', 'longest-block', 'failed'),
  },
  { requiredKeys: [] },
);

/** Checks the reports of a program: in mid-run, at its end, and of the two merged. */
function forAllReports(namesOf, check, runs) {
  const choices = fc.array(choice, { minLength: 3, maxLength: 3 });
  const cases = [steps, namesOf, settings, choices];
  const property = fc.asyncProperty(...cases, async (program, names, given, chosen) => {
    const { cpu, ...rest } = given;
    startOver(rest);
    const own = () => snapshot({ threads: 'own' });
    const [, early] = await play(Promise.all([perform(program, names, cpu), sleep(300).then(own)]));
    const late = own();
    for (const run of [early, late, mergeSnapshots([early, late])]) {
      const all = Object.keys(paths(undefined, run.tree));
      for (const { under, ...options } of [{}, ...chosen]) {
        if (under !== undefined) options.under = all[under % all.length]?.split('/');
        for (const format of ['tree', 'table', 'stages']) check(run, { ...options, format });
      }
    }
  });
  return fc.assert(property, seeded(runs));
}

/** The lines of a report's table, from its titles to the untimed row. */
function tableOf(text) {
  const lines = text.split('\n');
  const end = lines.findLastIndex((line) => line.startsWith('(untimed)'));
  return end < 0 ? [] : lines.slice(lines.indexOf('') + 1, end + 1);
}

/** The time that ends at a place in a line, in nanoseconds. */
function timeAt(line, end) {
  const [, number, unit] = / [~≤]?([\d.,]+) (\S+)$/.exec(line.padEnd(end).slice(0, end)) ?? [];
  return unit && Number(number.replaceAll(',', '')) * UNITS[unit];
}

describe('the default text reports of random programs', () => {
  onManualClock();

  it("have no time above the row's own, but for the statistics of single calls", async () => {
    const compared = new Set();
    const check = (run, options) => {
      const text = report(run, options);
      const [titles = '', ...lines] = tableOf(text);
      const ends = new Map(
        Array.from(titles.matchAll(/\S+( \S+)?/g), (it) => [it[0], it.index + it[0].length]),
      );
      expect([...BOUNDED, ...OTHERS, ...OF_SINGLE_CALLS]).to.include.members([...ends.keys()]);
      for (const line of lines) {
        for (const title of BOUNDED.filter((it) => ends.has(it))) {
          const ns = timeAt(line, ends.get(title));
          if (ns === undefined) continue;
          compared.add(title);
          const where = `${title} in "${line}" of ${JSON.stringify(options)}\n${text}`;
          expect(ns, where).to.be.at.most(timeAt(line, ends.get('time')));
        }
      }
    };
    await forAllReports(fc.constant(['a', 'b', 'c']), check, 300);
    expect([...compared]).to.have.members(BOUNDED);
  });

  it('fit 100 columns with every name intact, where a name too long has its own line', async () => {
    const lengths = fc.array(fc.integer({ min: 1, max: 110 }), { minLength: 3, maxLength: 3 });
    const names = lengths.map(([a, b, c]) => ['a'.repeat(a), 'b'.repeat(b), '語'.repeat(c)]);
    const check = (run, options) => {
      const text = report(run, options);
      const bare = report(run, { ...options, columns: 'name' }).split('\n');
      const table = tableOf(text)
        .slice(1, -1)
        .filter((line) => !/^ *$|^ {6,}[\d≤]/.test(line));
      const labels = bare
        .slice(bare.indexOf('name') + 1)
        .filter(Boolean)
        .slice(0, table.length);
      expect(text).not.to.include('…');
      table.forEach((line, at) => expect(line.slice(0, labels[at].length)).to.equal(labels[at]));
      for (const line of text.split('\n').filter((it) => !labels.includes(it))) {
        expect(stringWidth(line), text).to.be.at.most(100);
      }
    };
    await forAllReports(names, check, 60);
  });
});
