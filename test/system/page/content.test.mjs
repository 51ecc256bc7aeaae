import { join } from 'node:path';
import { expect } from 'chai';
import { mergeSnapshots, readSnapshot } from '../../../dist/index.js';
import { runScript, scratchFolder } from '../../support/process.mjs';
import { build, large, snapshotOfTree, workers } from '../../support/profiles.mjs';
import { ms, node, percentilesOf, snapshotOf, timer } from '../../support/snapshots.mjs';
import { usePages } from './reader.mjs';

/** Each name, and how it is shown where that differs. */
const NAMES = [
  ['</script><script>alert(1)</script>'],
  ['<img src=x onerror=alert(1)>'],
  ['<!--<script>'],
  ['"\'\\;&amp;'],
  ['=1+1'],
  ['__proto__'],
  ['constructor'],
  ['2026-01-02'],
  ["$& $' ${x}"],
  ['解析 📦'],
  ['two\nlines', 'two\\nlines'],
  ['\x1b[31mred\0', '\\x1b[31mred\\x00'],
  ['\u202eback\ud800', '\\u202eback\\ud800'],
];

const RECORDING = `
  const { configure, StopWatch, time, writeReport } = require('tickwatch');
  const clock = require('tickwatch/testing').useManualClock();
  configure({ nested: true, percentiles: true });
  StopWatch.clearAll();
  time('job', async () => {
    const both = [1, 2].map(() => time('download', () => Promise.resolve()));
    clock.advance(30e6);
    await Promise.all(both);
    for (const ns of [10e6, 20e6, 40e6]) time('unpack', () => clock.advance(ns));
    writeReport(process.env.OUT);
  });`;

describe('what the HTML report shows', () => {
  const open = usePages();

  it('a recording, with calls that overlap and one that is open', async () => {
    const OUT = join(scratchFolder(), 'run.json');
    expect(runScript(RECORDING, { env: { OUT } })).to.include({ status: 0, stderr: '' });
    const reader = await open(readSnapshot(OUT));
    expect(await reader.names()).to.equal('job download unpack');
    expect(await reader.texts('table:visible .marks')).to.eql([' (1 open)', ' ×2.0', '']);
    expect(await reader.widthOf('unpack')).to.be.closeTo(0.7, 0.005);
    expect(await reader.figures('#details')).to.include({ time: '70.0 ms', max: '40.0 ms' });
    expect(await reader.texts('#details svg rect')).to.have.length(3);
    const marks = reader.row('download').locator('.marks');
    await marks.hover();
    expect(await marks.getAttribute('title')).to.include('calls overlap');
  });

  it('any name as text, wherever it appears', async () => {
    const [names, shown] = [0, -1].map((at) => NAMES.map((pair) => pair.at(at)));
    const ranks = [1, 2].map((threadId) => {
      const samples = [ms, 2 * threadId * ms];
      const tree = names.map((name) => node(name, samples, [], percentilesOf(samples)));
      return snapshotOfTree(tree, { threadId, label: names[threadId] }, names);
    });
    const title = `</title>${names[0]}`;
    const reader = await open(mergeSnapshots(ranks), { title });
    expect([await reader.page.title(), await reader.text('h1')]).to.eql([title, title]);
    expect(await reader.texts('table:visible .name')).to.eql(shown);
    expect(await reader.texts('#warnings li')).to.eql(shown.map((it) => `Warning: ${it}`));
    expect(await reader.texts('.graph g div')).to.include.members(
      shown.map((it) => `${it} · 8.00 ms`),
    );
    expect(await reader.texts('#ranks svg text')).to.include.members(['__proto__', '2026-01-02']);
    for (const name of shown) {
      await reader.search(name);
      await reader.row(name).click();
      expect(await reader.selected()).to.equal(name);
      expect(await reader.text('#details')).to.include(`Slowest: ${names[2]},`);
    }
    expect(await reader.page.locator('img, script').count()).to.equal(2);
  });

  it('a name of 1,024 characters without widening the page', async () => {
    const name = 'w'.repeat(1024);
    const reader = await open(snapshotOfTree([node(name, [ms], [node(`${name}x`, [ms])])]));
    expect(await reader.selected()).to.equal(`${name}x`);
    expect(await reader.scrollsSideways()).to.equal(false);
  });

  it('the slowest of a few ranks', async () => {
    const reader = await open(workers([100, 400, 100]));
    expect(await reader.figures('#summary')).to.include({ 'over 4 ranks': '2.00 s' });
    expect(await reader.cells('solve')).to.include({ time: '600 ms', imbalance: '2.00' });
    expect(await reader.text('#details')).to.include(
      'On 3 of 4 ranks, mean 200 ms ± 141 ms. Slowest: worker 2, 400 ms, 2.00 times the mean.',
    );
    const labels = ['410 ms of 500 ms', '2.00× worker 2', 'even'];
    expect(await reader.texts('#ranks svg text')).to.include.members(labels);
  });

  it('the slowest of a thousand ranks, in a bar that can be seen', async () => {
    const reader = await open(
      workers(Array.from({ length: 1000 }, (_, at) => (at === 776 ? 400 : 100))),
    );
    expect(await reader.text('#details')).to.include('Slowest: worker 777, 400 ms');
    expect(await reader.texts('#details svg rect')).to.have.length(1000);
    const slowest = reader.page.locator('#details svg rect', { hasText: 'worker 777:' });
    expect((await slowest.boundingBox()).width).to.be.at.least(2);
    expect((await reader.page.locator('#ranks').boundingBox()).height).to.be.below(400);
  });

  it('the wall time of one thread, not the sum in the overflow rank', async () => {
    const timers = [timer('solve', [4000 * ms])];
    const overflow = snapshotOf({ label: 'other threads', threadId: -1, threads: 9, timers });
    const reader = await open(mergeSnapshots([workers([100, 300]), overflow]));
    expect(await reader.figures('#summary')).to.include({ 'wall time': '500 ms' });
    expect(await reader.text('#ranks')).to.include('other threads (9 threads)');
  });

  it('every row of 10,000, by search and by scrolling', async () => {
    const reader = await open(large(10_000));
    await reader.search('n9999');
    expect(await reader.names()).to.equal('n0 n9 n99 n999 n9999');
    await reader.press('Enter', 'Enter');
    expect(await reader.widthOf('n9999')).to.be.closeTo(1, 0.005);
    await reader.search('');
    await reader.click('Flat');
    await reader.click('name');
    await reader.row('n3').hover();
    await reader.page.mouse.wheel(0, 1e6);
    await reader.row('n9998').click();
    expect(await reader.selected()).to.equal('n9998');
    expect(await reader.page.locator('tr').count()).to.be.below(200);
  });

  it('the last row of a tree 500 levels deep', async () => {
    const reader = await open(large(500, 1));
    await reader.click('Expand all');
    await reader.page.getByRole('treegrid').press('End');
    expect(await reader.text('[aria-selected=true] th')).to.equal('[500]n499');
    await reader.press('Enter');
    expect(await reader.widthOf('n499')).to.be.closeTo(1, 0.005);
  });

  it('what the options ask for', async () => {
    const reader = await open(build(), { under: 'build', top: 2, sort: 'name', unit: 's' });
    expect(await reader.names()).to.equal('build emit parse lex (1 more)');
    expect(await reader.cells('(1 more)')).to.include({ time: '0.100 s', mean: '' });
    expect(await reader.figures('#summary')).to.include({ 'narrowed by': 'under build; top 2' });
  });

  it('a remote subtree in the table only, with no share', async () => {
    const remote = node('service', [90 * ms], [], { remote: true });
    const reader = await open(snapshotOfTree([node('call', [10 * ms], [remote])]));
    expect(await reader.cells('service')).to.include({ time: '90.0 ms', '%': '-' });
    expect(await reader.frame('service').count()).to.equal(0);
  });

  it('why there is nothing to see', async () => {
    expect(await (await open(snapshotOf())).text('#empty')).to.equal(
      "Nothing was timed. Wrap work in time('name', fn), or use tickwatch run --auto.",
    );
    const narrowed = await open(build(), { match: 'x' });
    expect(await narrowed.text('#empty')).to.equal(
      'No row fits the options. Make the report again with fewer of them.',
    );
  });

  it('calls that took no time, with no NaN', async () => {
    const reader = await open(snapshotOfTree([node('a', [0, 0], [], percentilesOf([0, 0]))]));
    expect(await reader.text('main'))
      .to.include('Every call took 0 ns.')
      .and.not.include('NaN');
  });
});
