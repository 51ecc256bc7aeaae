import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { runningSample } from '../snapshot/support.mjs';
import { ROW_FIELDS, serverRun, withoutNewFields } from '../support/running-snapshots.mjs';
import { ms, node, snapshotOf } from '../support/snapshots.mjs';
import { render } from './support.mjs';

const mixed = () => mergeSnapshots([serverRun(), withoutNewFields(serverRun())]);

describe('running time and failures', () => {
  describe('in the csv format', () => {
    const rowsOf = (snapshot, options) =>
      parse(render('csv', snapshot, options), { columns: true }).map((row) =>
        ['name', ...ROW_FIELDS, 'cpuShared'].map((key) => row[key]).join('|'),
      );

    it('are unrounded, and empty where they were not measured', () => {
      expect(rowsOf(runningSample())).to.eql([
        'sleep|0||||true',
        'spin|0||||true',
        'request|0|90000000|10000000|65000000|',
        'render|0|60000000|60000000|60000000|',
        'query|1|20000000|20000000|15000000|',
      ]);
      expect(rowsOf(mixed())[0]).to.equal('request|||||');
    });

    it('are in the row for hidden rows where they can be added', () => {
      expect(rowsOf(serverRun(), { threshold: 60 })[1]).to.equal('(2 more)|1|220000000||82000000|');
      expect(rowsOf(serverRun(), { top: 1, paths: true })[1]).to.equal(
        '(3 more)|1||260000000|82000000|',
      );
    });

    it('leave the columns and the summed self time as they are', () => {
      const run = snapshotOf({ tree: [node('a', [9, 9], [], { busyNs: 9, concurrent: true })] });
      const [row] = parse(render('csv', run, { columns: 'calls' }), { columns: true });
      expect(row).to.include({ busyNs: '9', selfNs: '18' });
    });
  });

  describe('in the dot format', () => {
    const labelsOf = (snapshot) =>
      Array.from(render('dot', snapshot).matchAll(/n[1-9]\d* \[label="(.*?)\\n"/g), ([, text]) =>
        text.split('\\n'),
      );

    it('are in each box', () => {
      expect(labelsOf(serverRun()).slice(0, 2)).to.eql([
        [
          'request',
          '750 ms (75.0%)',
          '1 call, self 50.0 ms',
          'ran 250 ms, waited 500 ms, longest block 90.0 ms',
        ],
        [
          'db',
          '500 ms (50.0%)',
          '1 call, 1 failed',
          'ran 20.0 ms, waited 480 ms, longest block 5.00 ms',
        ],
      ]);
    });

    it('are absent where not measured, and self time stays within the time', () => {
      const overlap = { busyNs: 10 * ms, concurrent: true };
      const tree = [node('a', [10 * ms, 10 * ms], [node('b', [4 * ms])], overlap)];
      expect(labelsOf(snapshotOf({ tree }))[0]).to.eql([
        'a',
        '10.0 ms (100.0%)',
        '2 calls, self 8.00 ms',
      ]);
    });
  });

  describe('in the prometheus format', () => {
    const NEW = /^(# TYPE )?tickwatch_(failed|run|self_run|longest|cpu_shared|untimed|idle).*$/gm;
    const linesOf = (snapshot, options) => render('prometheus', snapshot, options).match(NEW) ?? [];

    it('are counters in seconds, and a gauge for the longest block', () => {
      expect(linesOf(serverRun(), { match: 'request' })).to.eql([
        '# TYPE tickwatch_failed_calls_total counter',
        'tickwatch_failed_calls_total{name="request"} 0',
        '# TYPE tickwatch_run_seconds_total counter',
        'tickwatch_run_seconds_total{name="request"} 0.25',
        '# TYPE tickwatch_self_run_seconds_total counter',
        'tickwatch_self_run_seconds_total{name="request"} 0.03',
        '# TYPE tickwatch_longest_block_seconds gauge',
        'tickwatch_longest_block_seconds{name="request"} 0.09',
        '# TYPE tickwatch_untimed_run_seconds_total counter',
        'tickwatch_untimed_run_seconds_total 0.11',
        '# TYPE tickwatch_idle_seconds_total counter',
        'tickwatch_idle_seconds_total 0.6',
      ]);
    });

    it('add up over ranks, but for the longest block', () => {
      expect(linesOf(mergeSnapshots([serverRun(), serverRun()]))).to.include.members([
        'tickwatch_failed_calls_total{name="db"} 2',
        'tickwatch_run_seconds_total{name="db"} 0.04',
        'tickwatch_longest_block_seconds{name="db"} 0.005',
        'tickwatch_idle_seconds_total 1.2',
      ]);
    });

    it('have no series that only some ranks could add to', () => {
      expect(linesOf(mixed())).to.eql([]);
    });

    it('mark the names whose CPU time is shared', () => {
      expect(linesOf(runningSample()).filter((line) => line.includes('cpu_shared'))).to.eql([
        '# TYPE tickwatch_cpu_shared gauge',
        'tickwatch_cpu_shared{name="sleep"} 1',
        'tickwatch_cpu_shared{name="spin"} 1',
      ]);
    });
  });
});
