// A longer run: RUNS=50000 SEED=7 npx mocha --timeout 0 --grep 'damaged snapshot'
import { expect } from 'chai';
import fc from 'fast-check';
import { FORMATS } from '../../dist/report/options.js';
import { renderReport } from '../../dist/report/render.js';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { readSnapshot } from '../../dist/snapshot/read/snapshot.js';
import { reduceRanks } from '../../dist/snapshot/merge/reduce.js';
import { fraction, withBytesChanged } from '../support/damage.mjs';
import { seeded } from '../support/seed.mjs';
import { sample, sampleText, saved } from './support.mjs';

// The page does its work in a browser.
const TEXTS = FORMATS.filter((format) => format !== 'html');

/** The snapshot, or undefined if the reader refuses the file in one line. */
function readOrRefuse(content) {
  try {
    return readSnapshot(saved(content));
  } catch (error) {
    if (error.code !== 'ERR_TICKWATCH_BAD_FILE' || /\p{Cc}/u.test(error.message)) throw error;
    return undefined;
  }
}

/** Each format's report. Only a trace may be refused, and only for want of a timeline. */
function reportsOf(snapshot) {
  const hasTimeline = snapshot.ranks.some((rank) => rank.timeline?.length > 0);
  const formats = TEXTS.filter((format) => format !== 'trace' || hasTimeline);
  if (!hasTimeline) {
    expect(() => renderReport({ snapshot, format: 'trace' }))
      .to.throw()
      .with.property('code', 'ERR_TICKWATCH_NO_TIMELINE');
  }
  return new Map(formats.map((format) => [format, renderReport({ snapshot, format })]));
}

/** What the reader lets through, everything after it must cope with. Gives the reports. */
function use(snapshot) {
  expect(JSON.stringify(reduceRanks(snapshot, { absentAsZero: true }))).not.to.include(':null');
  const reports = reportsOf(snapshot);
  expect(JSON.parse(reports.get('json'))).to.eql(JSON.parse(JSON.stringify(snapshot)));
  // A merge builds its rows from the ranks, so it refuses a snapshot that has lost them.
  const merged = snapshot.ranks.length > 0 ? reportsOf(mergeSnapshots([snapshot, snapshot])) : [];
  for (const [format, text] of [...reports, ...merged]) {
    expect(text, format).not.to.match(/\bNaN\b|\bundefined\b/);
  }
  return reports;
}

/** Every `[holder, key]` in a piece of JSON. */
function placesIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

function fuzz(contents, runs) {
  const names = sample().timers.map(({ name }) => name);
  let [read, refused] = [0, 0];
  const withRows = Object.fromEntries(TEXTS.map((format) => [format, 0]));
  const readAndUse = (content) => {
    const snapshot = readOrRefuse(content);
    if (snapshot === undefined) return void refused++;
    read++;
    for (const [format, text] of use(snapshot)) {
      if (names.some((name) => text.includes(name))) withRows[format]++;
    }
  };
  fc.assert(fc.property(contents, readAndUse), seeded(runs));
  expect(Math.min(read, refused), 'files both read and refused').to.be.above(0);
  // A few edits rarely leave a report with none of its rows.
  for (const format of TEXTS) expect(withRows[format], format).to.be.above(read / 2);
}

describe('a damaged snapshot file gives a report or a clear error', () => {
  it('with bytes cut out, put in or overwritten', () => {
    fuzz(withBytesChanged(sampleText, Buffer.from(JSON.stringify(sample(), null, 2))), 400);
  });

  it('with fields dropped or given other values', () => {
    const value = fc.oneof(
      fc.constantFrom(0, 1, 5e-324, 0.5, 2 ** 53, 1e100, Number.MAX_VALUE),
      fc.constantFrom(undefined, null, -1, true, '', '__proto__', '\x1b\n\ud800'),
      fc.jsonValue({ maxDepth: 1 }),
    );
    const damage = (edits) => {
      const data = sample();
      const places = placesIn(data);
      for (const [where, it] of edits) {
        const [holder, key] = places[Math.floor(where * places.length)];
        holder[key] = it;
      }
      return JSON.stringify(data);
    };
    fuzz(fc.array(fc.tuple(fraction, value), { minLength: 1, maxLength: 3 }).map(damage), 200);
  });
});
