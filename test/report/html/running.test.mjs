import { expect } from 'chai';
import { framesOf, SIZES } from '../../../dist/report/html/frames.js';
import { hottest } from '../../../dist/report/html/items.js';
import { runningSample } from '../../snapshot/support.mjs';
import {
  runningSnapshot,
  section,
  serverRun,
  withoutNewFields,
} from '../../support/running-snapshots.mjs';
import { ms } from '../../support/snapshots.mjs';
import { buildRun } from '../text/examples.mjs';
import { dataOf, named, pageOf } from './support.mjs';

describe('running time in the data of the HTML page', () => {
  it('is in the rows of both tables, and in the ranks', () => {
    const { tree, flat, ranks } = dataOf(serverRun());
    for (const rows of [tree, flat]) {
      expect(named(rows, 'request')).to.include({
        runNs: 250 * ms,
        selfRunNs: 30 * ms,
        longestBlockNs: 90 * ms,
      });
      expect(named(rows, 'db').failed).to.equal(1);
    }
    expect(ranks[0]).to.include({ untimedRunNs: 110 * ms, idleNs: 600 * ms });
  });

  it('is absent for an older file', () => {
    const { tree, ranks, findings } = dataOf(withoutNewFields(serverRun()));
    expect([named(tree, 'db').runNs, ranks[0].idleNs, findings]).to.eql([undefined, undefined, []]);
  });

  it('comes with the marks of shared CPU time and of overlap', () => {
    expect(named(dataOf(runningSample()).flat, 'sleep').cpuShared).to.equal(true);
    const { tree, flat } = dataOf(buildRun());
    expect([tree, flat].map((rows) => named(rows, 'fetch').concurrent)).to.eql([true, true]);
  });

  it('gives the findings, and none about a row that is left out of the file', () => {
    expect(dataOf(serverRun()).findings).to.eql([
      'render blocked the event loop for up to 82 ms (in request)',
      'db spent 96% of its time waiting (in request)',
    ]);
    expect(dataOf(serverRun(), { depth: 1 }).findings).to.eql([
      'request blocked the event loop for up to 90 ms',
    ]);
  });

  it('lets no name in a finding end an element', () => {
    const run = runningSnapshot({ tree: [section('</script><!--\n', 60)] });
    expect(dataOf(run).findings).to.eql([
      '</script><!--\\n blocked the event loop for up to 60 ms',
    ]);
    const tags = (page) => page.match(/<\/?script|<!--/gi);
    expect(tags(pageOf(run))).to.eql(tags(pageOf(serverRun())));
  });

  it('has the columns and the order that were asked for', () => {
    expect(dataOf(serverRun()).columns).to.equal(undefined);
    const data = dataOf(serverRun(), {
      columns: 'name,self ran,time,selfRan',
      sort: 'longestBlock',
    });
    expect(data).to.deep.include({ columns: ['self-ran', 'time'], sort: 'longest-block' });
  });

  it('makes the section that ran most the hot spot, not the one that waited', () => {
    const hotOf = (run) => hottest(dataOf(run).tree.all).name;
    expect([serverRun(), withoutNewFields(serverRun())].map(hotOf)).to.eql(['render', 'db']);
  });

  for (const [size, widths] of Object.entries({
    time: { all: 800, request: 750, log: 50, db: 500, render: 200 },
    ran: { all: 290, request: 250, log: 40, db: 20, render: 200 },
    waited: { all: 510, request: 500, log: 10, db: 480 },
  })) {
    it(`sizes the frames by ${size}`, () => {
      const frames = framesOf(dataOf(serverRun()).tree.top, undefined, 0.001, SIZES[size]);
      const drawn = frames
        .filter((it) => it.value > 0)
        .map((it) => [it.item?.name ?? 'all', it.value / ms]);
      expect(Object.fromEntries(drawn)).to.eql(widths);
      expect(frames.filter((it) => it.squeezed)).to.eql([]);
    });
  }
});
