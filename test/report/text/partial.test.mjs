import { expect } from 'chai';
import { summaryLine } from '../../../dist/report/summary.js';
import { autoSnapshot, fn } from '../../support/auto-snapshots.mjs';
import { cellsOf, ranksOf, report } from './examples.mjs';

const STOPPED = "too short and frequent to go on timing. Its further time counts as its caller's.";
const SUMMED = 'the tree was full, so earlier calls on this path may be in an (other) row.';

function stoppedRun() {
  const tiny = fn('tiny', 2, [], { calls: 1000, partial: true });
  const main = fn('main', 47, [fn('big', 50), tiny, fn('small', 1)]);
  return autoSnapshot([main], { stopped: ['tiny'], callCostNs: 100, callCosts: [] });
}

/** `late` has one more call than the tree shows, which is in `(other)`. */
function summedRun() {
  const other = fn('(other)', 5, [], { auto: undefined });
  const run = autoSnapshot([fn('main', 85, [fn('late', 10, [], { partial: true }), other])]);
  run.timers[1].count++;
  return run;
}

const rowOf = (text, name) =>
  cellsOf(text)
    .find(([it]) => it.includes(name))
    .slice(1);
const notesOf = (text) => text.match(/^(≥|>=|partial): .*/gm) ?? [];

describe('a partial row', () => {
  for (const format of ['tree', 'table', 'stages', 'functions']) {
    it(`has a sign and one note in ${format}`, () => {
      const text = report(stoppedRun(), { format });
      expect(rowOf(text, 'tiny').slice(0, 2)).to.eql(['≥1,000', '≥2.00 ms']);
      expect(rowOf(text, 'big').slice(0, 2)).to.eql(['1', '50.0 ms']);
      expect(notesOf(text)).to.eql([`≥: ${STOPPED}`]);
    });
  }

  it('marks the row that sums it', () => {
    for (const [format, top] of [
      ['tree', 1],
      ['table', 2],
      ['stages', 1],
    ]) {
      const text = report(stoppedRun(), { format, top, ascii: true });
      expect(rowOf(text, '(2 more)')[0], format).to.equal('>=1,001');
      expect(notesOf(text)).to.eql([`>=: ${STOPPED}`]);
    }
  });

  it('stays marked under a path and as a path', () => {
    for (const options of [{ under: 'main' }, { paths: true }]) {
      const text = report(stoppedRun(), { format: 'table', ...options });
      expect(rowOf(text, 'tiny')[0]).to.equal('≥1,000');
      expect(notesOf(text)).to.eql([`≥: ${STOPPED}`]);
    }
  });

  it('has a mark on its name where no column has the sign', () => {
    const text = report(stoppedRun(), { format: 'table', columns: 'total' });
    expect(cellsOf(text)[2]).to.eql(['tiny (partial)', '2.00 ms']);
    expect(notesOf(text)).to.eql([`partial: ${STOPPED}`]);
  });

  it('has other words for a node whose earlier calls were summed, and whose flat row is whole', () => {
    for (const format of ['tree', 'stages', 'functions']) {
      const text = report(summedRun(), { format });
      expect(rowOf(text, 'late')[0], format).to.equal('≥1');
      expect(notesOf(text)).to.eql([`≥: ${SUMMED}`]);
    }
    expect(notesOf(report(summedRun(), { format: 'table' }))).to.eql([]);
  });

  it('is marked in ranks, overhead and a summary', () => {
    const ranks = report(ranksOf(stoppedRun(), stoppedRun()), { format: 'ranks' });
    expect(rowOf(ranks, 'tiny')[0]).to.equal('≥4.00 ms');
    const overhead = report(stoppedRun(), { format: 'overhead' });
    expect(rowOf(overhead, 'tiny')[0]).to.equal('≥1,000');
    expect([ranks, overhead].flatMap(notesOf)).to.eql([`≥: ${STOPPED}`, `≥: ${STOPPED}`]);
    expect(summaryLine(stoppedRun().timers[2])).to.equal(
      'tiny = >=2.00 ms total, (>=1000 * 2.00 µs)',
    );
  });

  it('is marked in the formats for programs', () => {
    const as = (format) => report(stoppedRun(), { format });
    expect(as('dot')).to.include('\\n≥1,000 calls\\n').and.include(`≥: ${STOPPED}\\l`);
    const ends = as('csv')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(',').slice(-3, -1).join());
    expect(ends).to.eql(['auto,partial', 'true,', 'true,', 'true,true', 'true,']);
    expect(as('prometheus').match(/^tickwatch_partial.*/gm)).to.eql([
      'tickwatch_partial{name="tiny"} 1',
    ]);
    expect(as('server-timing')).to.include('tiny;dur=2;desc="(partial) tiny", small;dur=1');
  });
});
