import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { logOfTimers } from '../history/seeded.mjs';
import { fixture, historyOf, runWith, scratchFile } from '../history/support.mjs';
import { launchBrowser } from '../support/browser.mjs';
import { runCli } from '../support/process.mjs';

const HOSTILE = '</script><img/src=x/onerror=alert(1)>&amp;';
let browser;
let opened;
let page;

async function open(args, options) {
  const { stdout, status, stderr } = runCli([...args, '--out', '-']);
  expect(status, stderr).to.equal(0);
  opened = await browser.open(stdout, options);
  page = opened.page;
}

const plot = (text, options) => open(['plot', scratchFile('log', text)], options);
const history = (path, options) => open(['history', path, '--format', 'html'], options);
const marks = (id, kind) => page.locator(`#${id} [aria-label="${kind}"] > *`);
const ticks = (id, axis) => marks(id, `${axis}-axis tick label`).allTextContents();
const rowsOf = (id) =>
  page
    .locator(`#${id} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((it) => it.textContent).join('|')));

/** What the chart says when the pointer is on a dot. */
async function readoutAt(id, dot) {
  await marks(id, 'dot').nth(dot).hover({ force: true });
  return page.locator(`#${id} .readout:not(:empty)`).textContent();
}

/** Saves a chart, and gives the file with what an XML parser finds in it. */
async function saved(id) {
  // Chromium drops downloads that come in a quick burst.
  await page.waitForTimeout(150);
  const click = page.locator(`#${id}`).getByRole('button', { name: 'Save SVG' }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), click]);
  const path = scratchFile(download.suggestedFilename());
  await download.saveAs(path);
  const found = await page.evaluate(
    (text) => {
      const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
      const all = (selector) => [...svg.querySelectorAll(selector)];
      const shapes = all('[aria-label=line] path, [aria-label=area] path').length;
      const texts = all(':root > text').map((it) => it.textContent);
      return { faults: all('parsererror, script, img').length, shapes, texts };
    },
    readFileSync(path, 'utf8'),
  );
  return { path, ...found };
}

describe('pages over time, in Chromium', () => {
  const cycles = readFileSync(fixture('cycles.out'), 'utf8');

  before(async () => (browser = await launchBrowser()));
  after(() => browser.close());
  afterEach(async () => {
    await page.close();
    expect([opened.errors, opened.requests]).to.deep.equal([[], []]);
  });

  describe('of a cycle log', () => {
    it('draws every chart, levels apart, and saves each as SVG', async () => {
      await plot(cycles);
      const ids = await page.locator('.panels .card').evaluateAll((all) => all.map((it) => it.id));
      const both = (...names) => names.flatMap((id) => [`${id}-levels`, id]);
      expect(ids).to.deep.equal([
        ...both('time', 'share', 'stacked-time', 'stacked-share'),
        'operations-levels',
        'rate-levels',
        ...both('imbalance', 'relative-imbalance'),
      ]);
      for (const id of ids) {
        const { path, faults, shapes, texts } = await saved(id);
        expect([path.endsWith(`${id}.svg`), faults, shapes >= 2], id).to.deep.equal([
          true,
          0,
          true,
        ]);
        expect(texts[0]).to.equal(await page.locator(`#${id} h2`).textContent());
        expect(texts).to.include(id.endsWith('-levels') ? 'Level_0' : 'écrire');
      }
    });

    it('saves a file that stands alone, dark on white, from a dark page too', async () => {
      await plot(cycles, { colorScheme: 'dark' });
      await page.goto(pathToFileURL((await saved('time')).path).href);
      opened.requests.length = 0;
      const fill = await page
        .locator('[aria-label="y-axis tick label"] text')
        .first()
        .evaluate((it) => document.defaultView.getComputedStyle(it).fill);
      expect(fill).to.equal('rgb(27, 32, 40)');
    });

    it('labels its axes, marks the restart and reads out a point', async () => {
      await plot(cycles);
      expect(await ticks('time', 'x')).to.deep.equal(['1', '2', '3']);
      expect((await ticks('time', 'y')).join()).to.equal('0,50 ms,100 ms,150 ms,200 ms');
      expect(await marks('time', 'text').allTextContents()).to.deep.equal(['restart, 4 ranks']);
      expect(await readoutAt('time', 0)).to.equal('cycle 1, solve: 67.0 ms (64.0 ms to 70.0 ms)');
    });

    it('lets the reader pick timers and a logarithmic axis', async () => {
      await plot(cycles);
      await page.getByLabel('Total', { exact: true }).getByRole('checkbox').uncheck();
      await page.getByRole('checkbox', { name: 'solve' }).uncheck();
      expect((await ticks('stacked-time', 'y')).at(-1)).to.equal('50 ms');
      expect((await saved('stacked-time')).texts.slice(1)).to.deep.equal(['écrire']);
      await page.getByRole('checkbox', { name: 'Logarithmic lines' }).check();
      expect(await ticks('time-levels', 'y')).to.include.members(['10 ms', '100 ms', '1 s']);
      await page.getByRole('group', { name: 'Levels' }).getByText('None').click();
      expect(await page.locator('#time-levels .chart').textContent()).to.include('None of its');
      expect(await page.locator('#time-levels button').isDisabled()).to.equal(true);
    });

    it('draws a single cycle, with names as text', async () => {
      await plot(`Cycle_Number 73\n${HOSTILE} 2 1 1 3\nb 1 0 1 1\n`);
      expect(await ticks('time', 'x')).to.deep.equal(['73']);
      expect(await marks('stacked-time', 'rect').count()).to.equal(2);
      expect(await readoutAt('time', 0)).to.equal(
        `cycle 73, ${HOSTILE}: 2.00 s (1.00 s to 3.00 s)`,
      );
      expect(await saved('time')).to.deep.include({
        faults: 0,
        texts: ['Mean time, min to max', HOSTILE, 'b'],
      });
      expect(await page.locator('#rate .chart').textContent()).to.include('No timer here counts');
    });

    it('shows the spike of one cycle in 50,000 as a line, in a stack too', async () => {
      await plot(logOfTimers(50_000, 3, (cycle, at) => (cycle === 12_345 && at === 0 ? 8 : 1)));
      const heights = await marks('stacked-time', 'line').evaluateAll((lines) =>
        lines.map((line) => line.getBBox().height),
      );
      // Seven seconds on an axis of ten, which is 220 pixels high.
      expect(heights.map(Math.round)).to.deep.equal([154, 154, 154]);
      expect((await ticks('stacked-share', 'y')).at(-1)).to.equal('100%');
    });
  });

  describe('of a history', () => {
    it('shows the runs by date and by revision, for the timer that is picked', async () => {
      await history(fixture('runs.jsonl'));
      expect((await rowsOf('overview'))[0]).to.equal(
        'ci|build|3|1.00 s|100 ms|900 ms|2026-03-02 10:00|1.10 s|2026-03-03 10:00',
      );
      expect(await ticks('by-revision', 'x')).to.deep.equal(['v1.0', 'v1.1', 'v1.2']);
      const run = '2026-03-02 10:00, ci, 1 rank, v1.1, job 4711, warm cache';
      expect(await readoutAt('by-date', 1)).to.equal(`900 ms: ${run}`);
      await page.getByRole('button', { name: 'parse' }).click();
      expect(await readoutAt('by-revision', 1)).to.equal(`540 ms: ${run}`);
      expect((await saved('by-date')).texts).to.deep.equal([
        'Time by date (UTC): build, parse',
        'ci',
      ]);
    });

    it('shows scaling', async () => {
      await history(fixture('runs.jsonl'));
      await page.selectOption('#experiment', 'solve');
      expect(await ticks('by-ranks', 'x')).to.deep.equal(['2', '8']);
      expect(await readoutAt('by-ranks', 1)).to.equal(
        '2.50 s: cluster, 8 ranks, 1 run, speed-up 3.20×',
      );
      expect(await page.locator('#by-revision .chart').textContent()).to.equal(
        'No run has a revision. Record in a git repository, or with tickwatch run --revision.',
      );
      expect(await saved('by-ranks')).to.include({ faults: 0, shapes: 2 });
    });

    it('draws a single run, with names as text', async () => {
      const fields = { experiment: HOSTILE, machine: HOSTILE, revision: HOSTILE, comment: HOSTILE };
      await history(historyOf([runWith({ [HOSTILE]: 5 }, fields)]));
      expect((await rowsOf('trends'))[1]).to.equal(`${HOSTILE}|1|5 ns|-|5 ns||-|`);
      expect(await ticks('by-date', 'x')).to.deep.equal(['2026-01-02 03:04']);
      expect(await saved('by-revision')).to.include({ faults: 0 });
    });
  });

  for (const [name, openOne] of [
    ['cycle log', (options) => plot(cycles, options)],
    ['history', (options) => history(fixture('runs.jsonl'), options)],
  ]) {
    it(`fit a phone, for a ${name}`, async () => {
      await openOne({ viewport: { width: 375, height: 700 } });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.be.at.most(375);
    });
  }
});
