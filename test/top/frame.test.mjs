import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { widthOf } from '../../dist/report/width.js';
import { ms, s } from '../support/snapshots.mjs';
import { branch, frame, row, server, windowOf } from './windows.mjs';

const many = (fields) =>
  windowOf({ timers: Array.from({ length: 30 }, (_, at) => row(`row ${at + 1}`, [ms])) }, fields);

describe('the full screen of top', () => {
  it('has the keys on its last line, and says when it is paused or filtered', () => {
    expect(frame(server(), { isPaused: true, filter: 'user' }, { height: 8 }).lines).to.eql([
      'PAUSED  app.js (pid 7), 1.00 s up to 14:02:31',
      'event loop 63% busy; names that contain "user"',
      '                                                longest',
      'name       calls/s  ▼running      p50      p99    block  failed  open',
      'GET /user      200      4.0%  6.00 ms  6.00 ms   200 µs       3     0',
      '',
      '',
      'q quit  s sort  Esc clear filter  t flat  p resume',
    ]);
  });

  it('shows the filter as it is typed', () => {
    const { lines } = frame(server(), { isTyping: true, filter: 'db' });
    expect(lines.at(-1)).to.equal('filter: db_  Enter keep  Esc clear');
  });

  it('has the keys before the first window', () => {
    expect(frame(undefined, {}, { height: 3 }).lines).to.eql([
      'Measuring the first interval...',
      '',
      'q quit  s sort  / filter  t tree  p pause',
    ]);
  });

  it('scrolls the rows under a heading that stands still', () => {
    const [first, last] = [0, 99].map((offset) => frame(many(), { offset }, { height: 9 }));
    expect(first.shown).to.eql({ sort: 'ran', format: 'table', pageRows: 5, lastOffset: 25 });
    expect(last.lines.slice(0, 3)).to.eql(first.lines.slice(0, 3));
    expect([first, last].map(({ lines }) => lines[3].slice(0, 6))).to.eql(['row 1 ', 'row 26']);
    expect(last.lines.at(-1)).to.match(/↑↓ rows 26-30 of 30$/);
  });

  it('gives notes at most a quarter of the screen while rows need the room', () => {
    const warnings = Array.from({ length: 20 }, (_, at) => `number ${at}`);
    const { lines, shown } = frame(many({ warnings }));
    expect(lines.filter((line) => line.startsWith('warning'))).to.have.length(6);
    expect(shown.pageRows).to.equal(14);
  });

  it('keeps a row and the key to quit on the smallest screens', () => {
    const { lines } = frame(server(), {}, { width: 20, height: 2 });
    expect(lines).to.eql(['GET /login     44.0%', 'q quit  s sort']);
  });

  it('fills every size exactly, and lets no control character through', () => {
    const evil = '\x1b]0;title\x07\x1b[2J\x9b\r\n\u202e';
    const names = ['日本語の名前'.repeat(9), '🚀👩‍👩‍👧🇩🇪'.repeat(9), 'e\u0301'.repeat(50), evil];
    const timers = names.map((name) => row(name, [], s, { open: 2, openNs: 9 * s }));
    const tree = timers.reduce((children, it) => [branch(it, ...children)], []);
    const processes = [{ pid: 7, program: `${evil}日本語.js` }];
    const window = windowOf({ timers, tree, idleNs: 0 }, { processes, warnings: names });
    const views = [{ isPaused: true }, { isTyping: true, filter: evil, format: 'table' }];
    for (const width of [1, 2, 3, 5, 8, 13, 19, 20, 21, 33, 47, 79, 80, 131]) {
      for (const height of [1, 2, 3, 4, 5, 6, 7, 8, 12, 40]) {
        for (const view of views) {
          const { lines } = frame(window, view, { width, height, color: true });
          const what = `${width} by ${height}`;
          expect(lines, what).to.have.length(height);
          for (const line of lines) {
            // eslint-disable-next-line no-control-regex
            expect(line.replace(/\x1b\[\d+m/g, ''), what).not.to.match(/[\p{Cc}\u202e]/u);
            expect(widthOf(stripVTControlCharacters(line)), what).to.be.at.most(width);
          }
        }
      }
    }
  });
});
