import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { readHistory } from '../../dist/history/runs/read.js';
import { historyCsv } from '../../dist/history/runs/summary/csv.js';
import { summarize } from '../../dist/history/runs/summary/figures.js';
import { groupRuns } from '../../dist/history/runs/summary/groups.js';
import { historyTable } from '../../dist/history/runs/summary/table.js';
import { fixture, runWith, WIDE } from './support.mjs';

const summariesOf = (runs) => groupRuns(runs).map(summarize);
const sample = () => summariesOf(readHistory(fixture('runs.jsonl')));
const day = (number) => Date.UTC(2026, 0, number);
const dated = (runs) => runs.map((run, at) => ({ ...run, date: new Date(day(at + 1)).toJSON() }));
const daily = (...times) => dated(times.map((a) => runWith({ a })));

describe('summing up a history', () => {
  it('gives the table of the sample', () => {
    expect(historyTable(sample(), WIDE).split('\n').slice(0, -3)).to.deep.equal([
      'machine ci',
      'experiment  runs    mean    ± sd    best  best on            worst  worst on',
      'build          3  1.00 s  100 ms  900 ms  2026-03-02 10:00  1.10 s  2026-03-03 10:00',
      '',
      'machine cluster',
      'experiment  runs    mean    ± sd    best  best on            worst  worst on',
      'solve          2  5.25 s  3.89 s  2.50 s  2026-03-04 11:00  8.00 s  2026-03-04 10:00',
      '',
      'build on ci',
      'name         runs    mean     ± sd  latest  old to new   trend',
      '(whole run)     3  1.00 s   100 ms  1.10 s  ▅▁█         +10.0%',
      'parse           3  630 ms   108 ms  750 ms  ▃▁█         +25.0%',
      'écrire          3  290 ms  17.3 ms  270 ms  ██▁         -10.0%',
      '',
      'solve on cluster',
      'name         runs    mean    ± sd  latest  old to new  trend',
      '(whole run)     2  5.25 s  3.89 s  2.50 s  █▁              -',
      '',
      'These runs differ in their number of ranks. Trends use those with 8 ranks.',
      'ranks  runs    mean  ± sd  speed-up',
      '2         1  8.00 s     -     1.00×',
      '8         1  2.50 s     -     3.20×',
    ]);
  });

  it('keeps the dates within 80 columns', () => {
    const text = historyTable(sample(), { ...WIDE, width: 80 });
    expect(text).to.include('900 ms  2026-03-02  1.10 s  2026-03-03\n');
    expect(text).not.to.match(/.{81}/);
  });

  it('gives CSV in nanoseconds, with a row for the whole run and one for each timer', () => {
    const rows = parse(historyCsv(sample()), { columns: true, cast: true });
    expect(rows.map((row) => row.timer)).to.deep.equal(['', 'parse', 'écrire', '']);
    expect(rows[0]).to.deep.equal({
      machine: 'ci',
      experiment: 'build',
      timer: '',
      runs: 3,
      meanNs: 1e9,
      stdDevNs: 1e8,
      bestNs: 9e8,
      bestDate: '2026-03-02T10:00:00.000Z',
      worstNs: 1.1e9,
      worstDate: '2026-03-03T10:00:00.000Z',
      latestNs: 1.1e9,
      trendPercent: 10,
      verdict: '',
    });
  });

  it('keeps names inert in CSV and in the table', () => {
    const summaries = summariesOf([runWith({ '=1+1': 1 }, { machine: '\x1b[2J' })]);
    expect(historyCsv(summaries)).to.include("\n\\x1b[2J,e,'=1+1,1,");
    expect(historyTable(summaries, WIDE)).to.include('machine \\x1b[2J').and.not.include('\x1b');
  });

  it('groups by machine, then by experiment', () => {
    const runs = ['m a', 'n a', 'm b', 'm a'].map((key) => {
      const [machine, experiment] = key.split(' ');
      return runWith({}, { machine, experiment });
    });
    const groups = summariesOf(runs).map((it) => [it.machine, it.experiment, it.runs.length]);
    expect(groups.join(' ')).to.equal('m,a,2 m,b,1 n,a,1');
  });

  it('goes by date, whatever the order of the file', () => {
    const runs = dated([{ a: 5 }, { b: 1 }, { a: 2, b: 3 }, { a: 8 }].map((it) => runWith(it)));
    const [summary] = summariesOf([runs[3], runs[1], runs[0], runs[2]]);
    expect(historyCsv([summary])).to.equal(historyCsv(summariesOf(runs)));
    expect(summary.timers[0]).to.deep.include({
      timesNs: [5, 2, 8],
      spread: { runs: 3, mean: 5, stdDev: 3 },
      best: { ns: 2, at: day(3) },
      worst: { ns: 8, at: day(4) },
    });
  });

  const trends = [
    [[100], undefined, undefined],
    [[100, 150], 50, undefined],
    [[99, 100, 101, 149, 150, 151], 50, 'slower'],
    [[99, 100, 101, 9999, 49, 50, 51], -50, 'faster'],
    [[50, 100, 150, 60, 125, 190], 25, undefined],
    [[0, 0, 5, 5], undefined, undefined],
  ];
  for (const [times, trend, verdict] of trends) {
    it(`finds a trend of ${trend ?? 'none'}, called ${verdict ?? 'nothing'}, in ${times}`, () => {
      const [{ timers }] = summariesOf(daily(...times));
      expect([timers[0].trend, timers[0].verdict]).to.deep.equal([trend, verdict]);
    });
  }

  it('does not take more ranks for a trend', () => {
    const runs = daily(100, 100, 100, 100, 25, 25, 25);
    const [summary] = summariesOf(runs.map((run, at) => ({ ...run, ranks: at < 4 ? 1 : 4 })));
    expect([summary.trendRanks, summary.whole.trend]).to.deep.equal([1, 0]);
    expect(summary.scaling.map((it) => it.spread.mean)).to.deep.equal([100, 25]);
  });
});
