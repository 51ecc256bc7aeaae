import { expect } from 'chai';
import {
  A,
  B,
  C,
  LOST,
  nameOf,
  recursive,
  TINY,
  wideAndDeep,
} from '../../report/html/auto-snapshots.mjs';
import { snapshotOfTree } from '../../support/profiles.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { usePages } from './reader.mjs';

const entries = (reader, list) =>
  reader.page
    .locator(`${list} li`)
    .evaluateAll((all) => all.map((entry) => Array.from(entry.children, (it) => it.textContent)));

/** Whether an element lies between the top and the bottom of the box that scrolls it. */
const isInSight = (locator, scroller) =>
  locator.evaluate((it, selector) => {
    const [inner, outer] = [it, it.closest(selector)].map((box) => box.getBoundingClientRect());
    return inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  }, scroller);

describe('callers and callees on the page', () => {
  const open = usePages();

  it('are listed with their calls and time', async () => {
    const reader = await open(recursive());
    expect(await entries(reader, '#callers')).to.eql([
      [A, '≥4 calls', '≥45.0 ms'],
      ['summed in (other)', '3 calls', ''],
    ]);
    await reader.row(B).click();
    expect(await entries(reader, '#callees')).to.eql([
      [TINY, '≥1,000 calls', '≥5.00 ms'],
      [A, '2 calls', 'recursive'],
    ]);
  });

  it('are links that the keyboard can follow, one after another', async () => {
    const reader = await open(recursive());
    await reader.page.locator('#tree-table th button').last().focus();
    await reader.press('Tab', 'Enter');
    expect(await reader.selected()).to.equal(A);
    await reader.press('Tab', 'Enter');
    expect(await reader.selected()).to.equal(B);
    expect(await reader.texts('#flat-table [aria-selected=true] .name')).to.eql([B]);
    expect(await reader.texts('.selected .d3-flame-graph-label')).to.eql([
      'b · ran 70.0 ms · b.ts:2',
    ]);
  });

  it('start with the heaviest few, and keep names as text', async () => {
    const name = (at) => `<img src=x onerror=alert(${at})> (<b>/a.js:1)`;
    const children = Array.from({ length: 20 }, (_, at) =>
      node(name(at), [at + 1], [], { auto: true }),
    );
    const reader = await open(snapshotOfTree([node('section', [ms], children)]));
    expect(await reader.texts('#callees a')).to.eql([19, 18, 17, 16, 15, 14].map(name));
    await reader.click('Show all 20');
    await reader.page.locator('#callees a').last().click();
    expect(await reader.selected()).to.equal(name(0));
  });

  it('are there for sections, but not without a tree', async () => {
    const nested = await open(snapshotOfTree([node('a', [9 * ms], [node('b', [ms])])]));
    expect(await entries(nested, '#callees')).to.eql([['b', '1 call', '1.00 ms']]);
    const flat = await open(snapshotOf({ timers: [timer('a', [ms])] }));
    expect(await flat.texts('#details h3')).to.eql(['Distribution']);
  });
});

describe('automatic timing on the page', () => {
  const open = usePages();

  it('marks a function that stopped being timed, and says why', async () => {
    const reader = await open(recursive());
    const why = 'too short and too frequent to go on timing';
    expect(await reader.cells(TINY)).to.include({
      calls: '≥1,000',
      time: '≥5.00 ms',
      'self ran': '≥5.00 ms',
    });
    expect(await reader.row(TINY).locator('td').first().getAttribute('title')).to.include(why);
    await reader.row(TINY).click();
    expect(await reader.figures('#details')).to.include({ calls: '≥1,000' });
    expect(await reader.text('#details')).to.include(why);
    expect(await reader.frame('tiny').locator('title').textContent())
      .to.include('≥1,000 calls')
      .and.include(why);
  });

  for (const running of [true, false]) {
    it(`goes by own time ${running ? 'with' : 'without'} running time`, async () => {
      const reader = await open(recursive({ running }));
      expect(await reader.widthOf('b')).to.be.closeTo(0.2, 0.005);
      expect(await reader.frame('b').locator('title').textContent()).to.include('drawn as 20.0 ms');
      await reader.click('Functions');
      expect(await reader.texts('table:visible .name')).to.eql([C, A, B, TINY, LOST]);
      expect(await reader.texts('table:visible [aria-sort]')).to.eql([
        running ? 'self ran' : 'self',
      ]);
    });
  }

  it('points to a function that only the flat table has', async () => {
    const reader = await open(recursive());
    await reader.search('lost.ts');
    expect(await reader.text('#tables [role=status]')).to.equal('0 found, 1 in Functions');
    await reader.click('Functions');
    await reader.row(LOST).click();
    expect(await entries(reader, '#callers')).to.eql([['summed in (other)', '2 calls', '']]);
  });

  it('opens 10,000 functions on the hottest, and finds one by name or file', async () => {
    const reader = await open(wideAndDeep(9800, 200));
    const hot = reader.row(nameOf('hot', 7));
    expect(await reader.selected()).to.equal(nameOf('hot', 7));
    expect(await isInSight(hot, '.scroller')).to.equal(true);
    const cut = await hot
      .locator('.own, .file')
      .evaluateAll((all) => all.map((it) => it.scrollWidth > it.clientWidth));
    expect(cut).to.eql([false, false]);
    const leftOf = async (own) =>
      (await reader.row(nameOf(own, 7)).locator('.swatch').boundingBox()).x;
    expect(await leftOf('hot')).to.be.above(await leftOf('level200'));

    await reader.search('level150.js');
    expect(await isInSight(reader.row(nameOf('level150', 7)), '.scroller')).to.equal(true);
    expect(await isInSight(reader.page.locator('.graph .match'), '.graph')).to.equal(true);
    await reader.search('NEEDLE');
    expect(await reader.texts('.match .d3-flame-graph-label')).to.eql(['9,801 narrow']);
    await reader.click('Functions');
    expect(await reader.texts('table:visible .name')).to.eql([nameOf('needle', 7)]);
  });
});
