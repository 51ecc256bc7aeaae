// Other tools' formats, read by Graphviz, promtool and Chromium.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { AWKWARD, render, snapshotOfNames } from '../formats/support.mjs';
import { runningSample, sample } from '../snapshot/support.mjs';
import { launchBrowser } from '../support/browser.mjs';
import { serverRun } from '../support/running-snapshots.mjs';
import { percentilesOf, snapshotOf } from '../support/snapshots.mjs';

function run(command, args, input) {
  const { error, status, stdout, stderr } = spawnSync(command, args, { input, encoding: 'utf8' });
  if (error) throw error;
  return { status, stdout, stderr };
}

describe('exports in other tools', () => {
  let browser;
  before(async () => (browser = await launchBrowser()));
  after(() => browser.close());

  /** The lines of text in each box that Graphviz draws, and the notes below them. */
  async function drawn(snapshot, options) {
    const { status, stdout, stderr } = run('dot', ['-Tsvg'], render('dot', snapshot, options));
    expect({ status, stderr }).to.eql({ status: 0, stderr: '' });
    const { page } = await browser.open('<!doctype html>');
    return page.evaluate((svg) => {
      const picture = new globalThis.DOMParser().parseFromString(svg, 'image/svg+xml');
      if (picture.querySelector('parsererror')) throw new Error('the SVG is not well-formed');
      const texts = (within, selector) =>
        Array.from(within.querySelectorAll(selector), (text) => text.textContent);
      const boxes = Array.from(picture.querySelectorAll('.node'), (box) => texts(box, 'text'));
      return { boxes, notes: texts(picture, '.graph > text') };
    }, stdout);
  }

  it('Graphviz draws the figures and the warnings', async () => {
    const { boxes, notes } = await drawn(sample(), { title: 'nightly' });
    expect(boxes)
      .to.have.length(7)
      .and.include.deep.members([
        ['nightly', '200 ms wall over 2 ranks'],
        ['build', '100 ms (50.0%)', '0 calls, 1 open, self 40.0 ms'],
        ['parse', '40.0 ms (20.0%)', '2 calls'],
        ['fetch', '20.0 ms (10.0%)', '2 calls'],
        ['service', '5.00 ms (remote)', '1 call'],
      ]);
    expect(notes).to.have.length(2);
    expect([notes.join(' ')]).to.eql(sample().warnings);
  });

  it('Graphviz draws running time and failures', async () => {
    expect((await drawn(serverRun())).boxes).to.deep.include([
      'db',
      '500 ms (50.0%)',
      '1 call, 1 failed',
      'ran 20.0 ms, waited 480 ms, longest block 5.00 ms',
    ]);
  });

  it('Graphviz draws names as text', async () => {
    const { boxes } = await drawn(snapshotOfNames(), { title: '"\\G&lt;' });
    expect(boxes.map(([name]) => name)).to.eql(['"\\G&lt;', ...AWKWARD.values()]);
  });

  it('Graphviz copes with the longest texts, and with nothing', async () => {
    const long = ['\u202e', '&', '🚀', '\\', '\uffff'].map((it) => it.repeat(1024));
    for (const text of long) {
      const warnings = Array(50).fill(text);
      const { boxes, notes } = await drawn({ ...snapshotOfNames([text]), warnings });
      expect([boxes.length, notes.at(-1)]).to.eql([2, '(40 more)']);
    }
    expect((await drawn(snapshotOf())).boxes).to.have.length(1);
  });

  it('promtool accepts every family and every name', () => {
    const check = (text) => run('promtool', ['check', 'metrics'], text);
    const names = ['', ...AWKWARD.keys()];
    const late = snapshotOfNames(['late'], { count: 2, ...percentilesOf([1000]) });
    const named = snapshotOfNames(names, percentilesOf([1000]));
    for (const snapshot of [sample(), runningSample(), named, late]) {
      expect(check(render('prometheus', snapshot))).to.eql({ status: 0, stdout: '', stderr: '' });
    }
    expect(check('unescaped{name="a"b"} 1\n').status).not.to.equal(0);
  });

  it('Chromium reads every name from a Server-Timing header', async () => {
    const headers = { 'Server-Timing': render('server-timing', snapshotOfNames()) };
    const server = createServer((_, response) => response.writeHead(200, headers).end('ok'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const { page } = await browser.open('', { offline: false });
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      const metrics = await page.evaluate(() =>
        performance.getEntriesByType('navigation')[0].serverTiming.map((it) => it.toJSON()),
      );
      expect(
        metrics.map((it) => [decodeURIComponent(it.description) || it.name, it.duration]),
      ).to.eql([...AWKWARD.keys()].map((name) => [name.toWellFormed(), 0.001]));
    } finally {
      server.close().closeAllConnections();
    }
  });
});
