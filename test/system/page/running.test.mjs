import { expect } from 'chai';
import { snapshotOfTree } from '../../support/profiles.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { usePages } from './reader.mjs';

const ran = (run, self, block) => ({
  failed: 0,
  runNs: run * ms,
  selfRunNs: self * ms,
  longestBlockNs: block * ms,
});

function server(renderName = 'render') {
  const rows = [
    ['request', [400 * ms], ran(100, 8, 85)],
    ['db', [250 * ms], { ...ran(10, 10, 2), failed: 1 }],
    [renderName, [82 * ms], ran(82, 82, 82)],
  ];
  const [request, ...children] = rows.map(([name, samples, more]) => node(name, samples, [], more));
  return snapshotOf({
    timers: rows.map((row) => timer(...row)),
    tree: [{ ...request, selfNs: 68 * ms, children }],
    wallNs: 500 * ms,
    untimedRunNs: 50 * ms,
    idleNs: 350 * ms,
  });
}

/** The striped part of a frame's width: the pixels near its upper edge that are paler than its fill. */
async function stripedPart(reader, name) {
  const frame = reader.frame(name);
  const png = await frame.locator('foreignObject').screenshot();
  return frame.locator('rect').evaluate(
    async (rect, bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d', {
        willReadFrequently: true,
      });
      canvas.drawImage(image, 0, 0);
      canvas.fillStyle = getComputedStyle(rect).fill;
      canvas.fillRect(0, 0, 1, 1);
      const lightness = (x, y) => canvas.getImageData(x, y, 1, 1).data.reduce((a, b) => a + b);
      const pixels = Array.from({ length: image.width }, (_, x) => lightness(x, 4));
      return pixels.filter((pixel) => pixel > lightness(0, 0) + 30).length / image.width;
    },
    [...png],
  );
}

describe('running time in the HTML report', () => {
  const open = usePages();

  it('is in the summary, the findings and the table', async () => {
    const reader = await open(server());
    expect(await reader.figures('#summary')).to.include({
      'ran in sections': '100 ms (20.0%)',
      'ran outside them': '50.0 ms (10.0%)',
      idle: '350 ms (70.0%)',
      'own code ran most': 'render',
    });
    expect(await reader.texts('#findings li')).to.eql([
      'render blocked the event loop for up to 82 ms (in request)',
      'db spent 96% of its time waiting (in request)',
    ]);
    expect(await reader.cells('db')).to.include({
      failed: '1',
      ran: '10.0 ms',
      waited: '240 ms',
      'longest block': '2.00 ms',
    });
    expect(await reader.selected()).to.equal('render');
  });

  it('marks the bounds of a window of time, and names no call that is not known', async () => {
    const bounds = ['longestBlockNs', 'maxNs', 'minNs'];
    const figures = { ...ran(200, 200, 90), minAtCall: 0, maxAtCall: 0, bounds };
    const reader = await open(snapshotOf({ timers: [timer('a', [80 * ms, 120 * ms], figures)] }));
    expect(await reader.cells('a')).to.include({ 'longest block': '≤90.0 ms' });
    expect(await reader.figures('#details')).to.include({ min: '≥80.0 ms', max: '≤120 ms' });
    const details = await reader.text('#details');
    expect(details).to.include('is a bound').and.include('drawn from bounds');
    expect(details).not.to.include('was call');
  });

  for (const colorScheme of ['light', 'dark']) {
    it(`stripes the part of each frame that waited, in the ${colorScheme} theme`, async () => {
      const reader = await open(server(), {}, { colorScheme });
      expect(await stripedPart(reader, 'request')).to.be.closeTo(0.75, 0.01);
      expect(await stripedPart(reader, 'db')).to.be.closeTo(0.96, 0.01);
      await reader.click('Ran', '#flame');
      expect(await stripedPart(reader, 'request')).to.be.closeTo(0, 0.01);
      await reader.click('Waited', '#flame');
      expect(await stripedPart(reader, 'request')).to.be.closeTo(1, 0.01);
    });
  }

  it('sizes the graph by time, running or waiting', async () => {
    const reader = await open(server());
    for (const [tab, part] of Object.entries({
      Ran: 10 / 100,
      Waited: 240 / 300,
      Time: 250 / 400,
    })) {
      await reader.click(tab, '#flame');
      expect(await reader.widthOf('db'), tab).to.be.closeTo(part, 0.005);
      expect(await reader.texts('#flame [aria-pressed=true]')).to.eql([tab]);
    }
  });

  it('zooms out of a frame that has no width any more', async () => {
    const reader = await open(server());
    await reader.frame('render').click();
    await reader.click('Waited', '#flame');
    expect(await reader.texts('.d3-flame-graph-label')).to.eql([
      'all',
      'request · waited 300 ms',
      'db · waited 240 ms',
    ]);
  });

  it('says so where nothing waited', async () => {
    const reader = await open(snapshotOfTree([node('spin', [5 * ms], [], ran(5, 5, 5))]));
    await reader.click('Waited', '#flame');
    expect(await reader.text('.graph')).to.equal('No section waited.');
  });

  it('follows the sort and columns options', async () => {
    const reader = await open(server(), { sort: 'longest-block', columns: ['longest-block', '%'] });
    expect(await reader.names()).to.equal('request render db');
    expect(await reader.cells('db')).to.eql({ 'longest block': '2.00 ms', '%': '50.0' });
  });

  it('keeps a name in a finding as text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const reader = await open(server(name));
    expect(await reader.text('#findings li:first-child')).to.match(
      RegExp(`^<img src=x.*> blocked`),
    );
  });

  it('leaves no trace where it was not measured, and gives no row more self than time', async () => {
    const overlapping = { busyNs: 60 * ms, concurrent: true };
    const reader = await open(snapshotOfTree([node('fetch', [50 * ms, 60 * ms], [], overlapping)]));
    expect(
      await reader.page.locator('#findings, .legend, #flame .tabs, .waiting').count(),
    ).to.equal(0);
    expect(await reader.cells('fetch')).to.include({ time: '60.0 ms', self: '60.0 ms' });
  });
});
