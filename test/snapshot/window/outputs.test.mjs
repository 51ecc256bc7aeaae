import { join } from 'node:path';
import { expect } from 'chai';
import * as tw from 'tickwatch';
import { scratchFolder } from '../../support/process.mjs';
import { MS, onManualClock } from '../../support/recording.mjs';
import { windowSamplePath } from '../support.mjs';
import { laps, own, windowOf } from './support.mjs';

const NOTE = 'with a sign is a bound';
const FORMATS =
  'table tree functions stages ranks intervals overhead json csv folded dot trace html prometheus server-timing';

describe('the bounds of a window', () => {
  onManualClock({ nested: true, running: true, percentiles: true, timeline: 10 });
  let snapshot;
  beforeEach(() => {
    const watch = tw.StopWatch.get('a', { expectedIntervalNs: 70 * MS });
    laps(watch, [1, 1e12, 70 * MS]);
    snapshot = windowOf(() => laps(watch, [70 * MS, 70 * MS + 1, 70 * MS + 5]));
  });
  const report = (options) => tw.report({ snapshot, width: 200, color: false, ...options });
  const columns = ['min', 'max', 'sd', 'longest-block', 'mean'];

  it('have signs in a table, with a note', () => {
    expect(report({ columns, ascii: false })).to.match(
      /a +≥69.5 ms +≤70.3 ms +≤[\d.]+ .s +≤70.3 ms +70.0 ms/,
    );
    expect(report({ columns, ascii: true }))
      .to.match(/a +>=69.5 ms +<=70.3 ms/)
      .and.include(NOTE);
    expect(report({ columns: ['mean'] })).not.to.include(NOTE);
  });

  it('have signs among intervals and in a graph', () => {
    const [intervals, dot] = ['intervals', 'dot'].map((format) => report({ format, ascii: false }));
    expect(intervals)
      .to.match(/≥69.2 ms .* ≤70.3 ms/)
      .and.include(NOTE);
    expect(dot).to.include('longest block ≤70.3 ms').and.include(NOTE);
  });

  it('make no finding', () => {
    expect(report({ snapshot: own() })).to.include('blocked the event loop');
    expect(report()).not.to.include('blocked the event loop');
  });

  it('are listed in the last column of CSV', () => {
    expect(report({ format: 'csv' })).to.match(
      /,bounds\n.*,longestBlockNs maxNs minNs stdDevNs\n$/,
    );
  });

  it('have a family of their own in Prometheus', () => {
    expect(report({ format: 'prometheus' }).match(/^tickwatch_longest.*/gm)).to.eql([
      'tickwatch_longest_block_bound_seconds{name="a"} 0.070254592',
    ]);
  });

  it('are left out of a history', () => {
    const path = join(scratchFolder(), 'history.jsonl');
    tw.appendHistory(path, { experiment: 'window', revision: '', snapshot });
    const [row] = tw.readHistory(path)[0].timers;
    expect(row).to.include({ count: 3 }).and.not.have.property('longestBlockNs');
  });

  it('give a warning where the window is attached', () => {
    tw.attach(own());
    expect(own().warnings).to.eql([]);
    tw.attach(snapshot);
    expect(own().warnings.join()).to.match(
      /^A window of time was attached.* only bounds\. .* Profile/,
    );
  });

  it('are kept in a file and in a merge', () => {
    const path = join(scratchFolder(), 'window.json');
    tw.writeReport(path, { snapshot });
    expect(tw.readSnapshot(path)).to.eql(snapshot);
    const merged = tw.mergeSnapshots([snapshot, tw.readSnapshot(windowSamplePath)]);
    expect(merged.timers[0].bounds).to.eql(['longestBlockNs', 'maxNs', 'minNs', 'stdDevNs']);
  });

  it('stop no format, and nor does a window with nothing in it', () => {
    for (const window of [snapshot, windowOf(() => {})]) {
      for (const format of FORMATS.split(' ')) {
        expect(report({ snapshot: window, format }), format).to.be.a('string');
      }
    }
  });
});
