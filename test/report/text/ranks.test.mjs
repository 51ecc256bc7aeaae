import { expect } from 'chai';
import { mergeSnapshots } from '../../../dist/snapshot/merge/snapshots.js';
import { flatSection, runningSnapshot } from '../../support/running-snapshots.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { cellsOf, expectText, millis, nested, ranksOf, report } from './examples.mjs';

const working = (solveMs, fields, ...more) =>
  snapshotOf({ timers: [timer('solve', millis(solveMs)), ...more], wallNs: 1000 * ms, ...fields });
const output = (time) => timer('output', millis(time));
const job = () =>
  ranksOf(
    working(200, {}, output(10)),
    working(200, {}, output(20)),
    working(600, {}, output(60)),
    working(200),
  );

describe('the ranks report', () => {
  it('has no note on self time, which it does not show', () => {
    const fetch = timer('fetch', millis(50, 50), { busyNs: 50 * ms, selfNs: 100 * ms });
    const text = report(working(200, {}, fetch), { format: 'ranks' });
    expect(text).to.include('fetch ×2.0').and.not.include('self');
  });

  it('names the slowest rank, and says how many ranks had each name', () => {
    expectText(
      report(job(), { format: 'ranks' }),
      `
1.00 s wall, 4.00 s over 4 ranks, 32% timed

name       time     %        ran on     mean     ± sd      min  fastest      max  slowest  imbalance
solve    1.20 s  30.0  4 of 4 ranks   300 ms   173 ms   200 ms  rank 0    600 ms  rank 2        2.00
output  90.0 ms   2.3  3 of 4 ranks  30.0 ms  21.6 ms  10.0 ms  rank 0   60.0 ms  rank 2        2.00

rank      wall   timed     %  untimed
rank 0  1.00 s  210 ms  21.0   790 ms
rank 1  1.00 s  220 ms  22.0   780 ms
rank 2  1.00 s  660 ms  66.0   340 ms
rank 3  1.00 s  200 ms  20.0   800 ms

mean, min and max are of each rank's whole time; imbalance is max / mean.
`,
    );
  });

  it('says how long each rank ran and was idle, where that is known', () => {
    const measured = (time, idle) =>
      runningSnapshot({ timers: [flatSection('solve', time, { ran: 100 })], idle });
    const run = ranksOf(measured(200, 750), measured(600, 100), working(200));
    expect(report(run, { format: 'ranks' }).split('\n\n')[2].split('\n')).to.eql([
      'rank      wall   timed     %  untimed  not idle    idle',
      'rank 0  1.00 s  200 ms  20.0   800 ms    250 ms  750 ms',
      'rank 1  1.00 s  600 ms  60.0   400 ms    900 ms  100 ms',
      'rank 2  1.00 s  200 ms  20.0   800 ms',
    ]);
  });

  it('keeps the spread and the slowest rank on 80 columns', () => {
    const titles = report(job(), { format: 'ranks', width: 80 }).split('\n')[2].split(/ {2,}/);
    expect(titles).to.deep.equal([
      'name',
      'ran on',
      'mean',
      '± sd',
      'min',
      'max',
      'slowest',
      'imbalance',
    ]);
  });

  it('keeps the overflow rank out of the spread and in the total', () => {
    const rest = working(900, { label: 'others', threadId: -1, threads: 3, wallNs: 3000 * ms });
    const run = mergeSnapshots([working(100), rest]);
    expectText(
      report(run, { format: 'ranks' }),
      `
1.00 s wall, 4.00 s over 2 ranks, 25% timed

name     time     %       ran on    mean  ± sd     min  fastest     max  slowest  imbalance
solve  1.00 s  25.0  1 of 1 rank  100 ms     -  100 ms  main     100 ms  main             -

rank                  wall   timed     %  untimed
main                1.00 s  100 ms  10.0   900 ms
others (3 threads)  3.00 s  900 ms  30.0   2.10 s

mean, min and max are of each rank's whole time; imbalance is max / mean.
Threads past the limit share one rank, which counts in time and % only.
`,
    );
  });

  it('shows hosts and pids where they differ', () => {
    const run = ranksOf(
      working(100, { host: 'ash', pid: 7 }),
      working(300, { host: 'elm', pid: 8 }),
    );
    expectText(
      `${report(run, { format: 'ranks' }).split('\n\n')[2]}\n`,
      `
rank      wall   timed     %  untimed  host  pid
rank 0  1.00 s  100 ms  10.0   900 ms  ash     7
rank 1  1.00 s  300 ms  30.0   700 ms  elm     8
`,
    );
  });

  it('names the columns that its second table drops', () => {
    const run = ranksOf(working(100, { host: 'a'.repeat(48) }), working(300, { host: 'elm' }));
    const text = report(run, { format: 'ranks', width: 80 });
    expect(text.trimEnd().split('\n').at(-1)).to.equal(
      'Left out to fit the width: host. Set a larger width.',
    );
  });

  it('follows under and paths into each rank', () => {
    const stepping = (time) => nested([node('step', millis(50), [node('halo', millis(time))])]);
    const run = ranksOf(stepping(10), stepping(30));
    const spread = [
      '40.0 ms',
      '40.0',
      '2 of 2 ranks',
      '20.0 ms',
      '10.0 ms',
      '10.0 ms',
      'rank 0',
      '30.0 ms',
      'rank 1',
      '1.50',
    ];
    expect(cellsOf(report(run, { format: 'ranks', under: 'step:halo' }))).to.deep.equal([
      ['halo', ...spread],
    ]);
    expect(cellsOf(report(run, { format: 'ranks', paths: true }))[1]).to.deep.equal([
      'step:halo',
      ...spread,
    ]);
  });

  it('counts a name once by path where only some of its calls are in the tree', () => {
    const partly = snapshotOf({
      tree: [node('log', millis(10))],
      timers: [timer('log', millis(10, 20))],
    });
    const run = ranksOf(partly, nested([node('log', millis(10))]));
    const means = cellsOf(report(run, { format: 'ranks', paths: true })).map((cells) => [
      cells[0],
      cells[3],
      cells[4],
    ]);
    expect(means).to.deep.equal([
      ['log (all calls)', '2 of 2 ranks', '20.0 ms'],
      ['log', '2 of 2 ranks', '10.0 ms'],
    ]);
  });

  it('takes the shares of other reports from the summed wall time', () => {
    const text = report(job());
    expect(text.split('\n')[0]).to.equal('1.00 s wall, 4.00 s over 4 ranks, 32% timed');
    expect(cellsOf(text)[0].slice(0, 4)).to.deep.equal(['solve', '4', '1.20 s', '30.0']);
  });
});
