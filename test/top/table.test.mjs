import { expect } from 'chai';
import { chainOf, ms, rank, s, timer } from '../support/snapshots.mjs';
import { branch, printed, row, server, windowOf } from './windows.mjs';

const cellsOf = (line) => line.split(/ {2,}/);
const lineOf = (lines, name) => lines.find((line) => line.startsWith(name));
const notesIn = (lines) => lines.slice(lines.lastIndexOf('') + 1);

function names(window, choices) {
  const lines = printed(window, choices);
  const rows = lines.slice(lines.findIndex((line) => /^▼?name/.test(line)) + 1);
  return rows.map((line) => cellsOf(line)[0]);
}

describe('the table of top', () => {
  it('shows a window as a tree, without the rows that had no call', () => {
    expect(printed(server())).to.eql([
      'app.js (pid 7), 1.00 s up to 14:02:31',
      'event loop 63% busy',
      '                                                 longest',
      'name        calls/s  ▼running      p50      p99    block  failed  open',
      'GET /login        2     44.0%   210 ms   230 ms   220 ms       0     0',
      '└─ hash           2     42.0%   200 ms   220 ms   210 ms       0     0',
      'GET /user       200      4.0%  6.00 ms  6.00 ms   200 µs       3     0',
      '└─ db           400      2.0%  2.00 ms  2.00 ms  50.0 µs       0     9',
    ]);
  });

  it('gives rates and shares of the length of the window', () => {
    const line = lineOf(printed(server({ durationNs: 4 * s })), 'GET /login');
    expect(cellsOf(line).slice(1, 3)).to.eql(['0.500', '11.0%']);
  });

  for (const [sort, order] of Object.entries({
    name: ['db', 'GET /login', 'GET /user', 'hash'],
    calls: ['db', 'GET /user', 'GET /login', 'hash'],
    ran: ['GET /login', 'hash', 'GET /user', 'db'],
    p50: ['GET /login', 'hash', 'GET /user', 'db'],
    p99: ['GET /login', 'hash', 'GET /user', 'db'],
    'longest-block': ['GET /login', 'hash', 'GET /user', 'db'],
    failed: ['GET /user', 'db', 'GET /login', 'hash'],
    open: ['db', 'GET /user', 'GET /login', 'hash'],
  })) {
    it(`sorts by ${sort}`, () => {
      expect(names(server(), { format: 'table', sort })).to.eql(order);
    });
  }

  it('sorts siblings at every level of the tree, and leaves the window as it was', () => {
    const [even, uneven] = [row('even', [5, 5, 5]), row('uneven', [1, 1, 9])];
    const parent = row('parent', [30]);
    const tree = [branch(parent, branch(even), branch(uneven))];
    const window = windowOf({ timers: [parent, even, uneven], tree });
    const before = structuredClone(window);
    expect(names(window, { sort: 'p99' })).to.eql(['parent', '├─ uneven', '└─ even']);
    expect(names(window, { sort: 'p50' })).to.eql(['parent', '├─ even', '└─ uneven']);
    expect(window).to.eql(before);
  });

  it('filters by a part of the name in either case, and by --match', () => {
    expect(names(server(), { filter: 'ASH' })).to.eql(['GET /login', '└─ hash']);
    expect(names(server(), { filter: 'ASH', format: 'table' })).to.eql(['hash']);
    expect(names(server(), { match: ['GET *'], filter: 'us' })).to.eql(['GET /user']);
  });

  it('says why it is empty', () => {
    expect(printed(server(), { filter: 'x' }).at(-1)).to.equal(
      'No name matches. Change the filter or --match.',
    );
    const idle = windowOf({ timers: [row('start', [])] });
    expect(printed(idle).at(-1)).to.equal('Nothing was timed in this interval.');
    const unread = windowOf({}, { processes: [], durationNs: 0 });
    expect(printed(unread)).to.eql([
      '0 processes at 14:02:31',
      '',
      'There are no figures for this interval.',
    ]);
  });

  it('ends a tree with the rows that it lacks', () => {
    const [a, b] = [row('a', [1]), row('b', [1])];
    expect(names(windowOf({ timers: [b, a], tree: [branch(a)] }))).to.eql(['a', 'b (flat)']);
  });

  it('takes a tree of any depth', () => {
    const lines = printed(windowOf({ tree: chainOf(20_000) }));
    expect(lines.at(-1)).to.match(/\[20000\] level 20000 /);
  });

  it('shows dashes and a mean where settings are off, and names their variables', () => {
    const window = windowOf({ timers: [timer('a', [ms, 3 * ms], { failed: 0 })] });
    expect(printed(window, { format: 'tree' }).slice(1)).to.eql([
      '                                            longest',
      'name  ▼calls/s  running     mean  p50  p99    block  failed  open',
      'a            2        -  2.00 ms    -    -        -       0     0',
      '',
      'For running and longest block, start the program with TICKWATCH_RUNNING=1.',
      'For p50 and p99, start the program with TICKWATCH_PERCENTILES=1.',
      'For a tree, start the program with TICKWATCH_NESTED=1.',
    ]);
  });

  it('shows how long a stuck section has been open, and names the innermost', () => {
    const outer = row('outer', [], s, { open: 1, openNs: 20 * s, selfRunNs: 0 });
    const spin = row('spin', [], s, { open: 1, openNs: 12.3 * s });
    const window = windowOf({ timers: [outer, spin] });
    expect(printed(window).slice(1)).to.eql([
      '                                            longest                   open',
      'name   calls/s  ▼running      p50      p99    block  failed  open      for',
      'outer        0    100.0%        -        -   1.00 s       0     1   20.0 s',
      'spin         0    100.0%        -        -   1.00 s       0     1   12.3 s',
      '',
      'A call of spin has been open for 12.3 s (and 1 more row).',
    ]);
    expect(printed(window, {}, { color: true })[4].startsWith('\x1b[33mspin')).to.equal(true);
  });

  it('shows a stuck call among others that end', () => {
    const lines = printed(windowOf({ timers: [row('job', [ms], 0, { open: 2, openNs: 8 * s })] }));
    expect(cellsOf(lineOf(lines, 'job')).at(-1)).to.equal('≥4.00 s');
    expect(notesIn(lines)).to.eql(['A call of job has been open for at least 4.00 s.']);
  });

  for (const [bounds, blocksMayBeLonger, cell, note] of [
    [['longestBlockNs'], false, '≤1.00 ms', /^≤ block: .* may have been shorter/],
    [['maxNs'], true, '≥1.00 ms', /^≥ block: another top.* Quit one\.$/],
    [['longestBlockNs'], true, '~1.00 ms', /^~ block: another top/],
  ]) {
    it(`marks a longest block that is not exact as ${cell}`, () => {
      const timers = [row('a', [ms], ms, { bounds })];
      const lines = printed(windowOf({ timers }, { blocksMayBeLonger }));
      expect(cellsOf(lineOf(lines, 'a ')).at(-3)).to.equal(cell);
      expect(lines.at(-1)).to.match(note);
    });
  }

  it('keeps a function that is no longer timed, and marks its figures', () => {
    const lines = printed(windowOf({ timers: [row('tiny', [], 0, { partial: true })] }));
    expect(cellsOf(lineOf(lines, 'tiny')).slice(1, 3)).to.eql(['≥0', '≥0.0%']);
    expect(lines.at(-1)).to.match(/^≥ calls\/s: too short and frequent/);
  });

  it('lists functions flat, and shortens their places first', () => {
    const query = row('Db.query (src/storage/postgres/pool/db.ts:12)', [ms], ms, { auto: true });
    const main = row('main (app.js:1)', [ms], 0, { auto: true });
    const window = windowOf({ timers: [main, query], tree: [branch(main, branch(query))] });
    expect(cellsOf(printed(window, {}, { width: 89 })[3])[0]).to.equal(
      'Db.query (…/postgres/pool/db.ts:12)',
    );
  });

  it('puts first the functions whose own code runs most', () => {
    const query = row('query (db.js:1)', [ms], 90 * ms, { auto: true });
    const main = row('main (app.js:1)', [ms], 100 * ms, { auto: true, selfRunNs: 10 * ms });
    const lines = printed(windowOf({ timers: [main, query] }));
    expect(lines.slice(3, 5).map((line) => cellsOf(line).slice(0, 4))).to.eql([
      ['query (db.js:1)', '1', '9.0%', '9.0%'],
      ['main (app.js:1)', '1', '10.0%', '1.0%'],
    ]);
  });

  it('drops columns to fit, but not the one that it is sorted by', () => {
    const lines = printed(server(), { sort: 'p50' }, { width: 40 });
    expect(cellsOf(lines[3])).to.eql(['name', 'calls/s', 'running', '▼p50']);
    expect(notesIn(lines).join(' ')).to.equal(
      'Left out to fit the width: p99, longest block, failed, open. Widen the terminal.',
    );
  });

  it('counts the rows that it leaves out, and keeps the note of a stuck one', () => {
    const stuck = row('stuck', [], 0, { open: 1, openNs: 3 * s });
    const window = windowOf({ timers: [row('a', [ms], ms), row('b', [ms], ms / 2), stuck] });
    const lines = printed(window, {}, {}, 1);
    expect(lines.slice(-4).map((line) => cellsOf(line)[0])).to.eql([
      'a',
      '2 more rows; --top 3 shows all.',
      '',
      'A call of stuck has been open for 3.00 s.',
    ]);
    expect(printed(window, {}, {}, 3)).to.eql(printed(window));
  });

  it('has only ASCII if asked', () => {
    const text = printed(server({ blocksMayBeLonger: true }), {}, { ascii: true }).join('');
    expect(text).to.match(/^[ -~]+$/);
    expect(text).to.include('v running').and.include('`- db').and.include('>=50.0 us');
  });

  it('names the busiest process of a cluster, and passes warnings on', () => {
    const processes = [7, 8].map((pid) => ({ pid, program: '/srv/app.js' }));
    const window = server({ processes, warnings: ['pid 9 did not answer'] });
    window.snapshot.ranks.push(rank({ pid: 8, wallNs: s, idleNs: 30 * ms }));
    const lines = printed(window);
    expect(lines.slice(0, 2)).to.eql([
      'app.js (2 processes), 1.00 s up to 14:02:31',
      'busiest event loop 97% busy (pid 8), average of 2 loops 80%',
    ]);
    expect(notesIn(lines)).to.eql(['warning: pid 9 did not answer']);
  });
});
