import { expect } from 'chai';
import { keysIn } from '../../dist/cli/top/keys.js';
import { firstView, press } from '../../dist/cli/top/view.js';

const SHOWN = { sort: 'ran', format: 'tree', pageRows: 10, lastOffset: 25 };
const [UP, DOWN, RIGHT, LEFT] = ['A', 'B', 'C', 'D'].map((it) => `\x1b[${it}`);
const [HOME, END, PAGE_UP, PAGE_DOWN] = ['H', 'F', '5~', '6~'].map((it) => `\x1b[${it}`);

const after = (input, view = firstView({})) =>
  keysIn(input).reduce((before, key) => press(before, key, SHOWN), view);

describe('the keys of top', () => {
  it('are told apart when they come together', () => {
    const keys = ['a', 'up', '日', '🚀', 'page-down', 'enter', 'backspace', 'escape', 'q'];
    expect(keysIn('a\x1b[A日🚀\x1b[6~\r\x7f\x1bq')).to.eql(keys);
  });

  it('have the same names on every terminal', () => {
    expect(keysIn('\x1bOA\x1b[1~\x1bOH\x1b[4~\b')).to.eql([
      'up',
      'home',
      'home',
      'end',
      'backspace',
    ]);
  });

  it('leave out other controls and sequences, whole', () => {
    expect(keysIn('\x1b[1;5A\x1bOP\x1b[15~\t\0\x9b')).to.eql([]);
  });

  it('quit at q and Ctrl-C, but type a q into the filter', () => {
    expect([after('q'), after('\x03'), after('/\x03')]).to.eql([undefined, undefined, undefined]);
    expect(after('/qstp /').filter).to.equal('qstp /');
  });

  it('move the sort from column to column, and round the ends', () => {
    const sorts = ['s', 'ss', RIGHT, LEFT, LEFT.repeat(3), 's'.repeat(7)].map(
      (it) => after(it).sort,
    );
    expect(sorts).to.eql(['self-ran', 'p50', 'self-ran', 'calls', 'open', 'name']);
  });

  it('switch the format and the pause, and back', () => {
    expect(after('tp')).to.include({ format: 'table', isPaused: true });
    expect(after('tpt ')).to.include({ format: 'tree', isPaused: false });
  });

  it('edit, keep and clear the filter', () => {
    expect(after('/db🚀\x7f')).to.include({ filter: 'db', isTyping: true });
    expect(after('/db\rp')).to.include({ filter: 'db', isTyping: false, isPaused: true });
    expect(after('/db\r/x')).to.include({ filter: 'dbx' });
    expect(after('/db\x1b')).to.include({ filter: '', isTyping: false });
    expect(after('/db\r\x1b')).to.include({ filter: '' });
  });

  it('scroll no further than the rows go', () => {
    const inputs = [DOWN, UP, PAGE_DOWN, END, END + DOWN, END + PAGE_UP, END + HOME, `/${DOWN}`];
    expect(inputs.map((it) => after(it).offset)).to.eql([1, 0, 10, 25, 25, 15, 0, 1]);
  });

  it('scroll from what is in sight after the list has shrunk', () => {
    expect(after(UP, { ...firstView({}), offset: 90 }).offset).to.equal(24);
  });

  it('go back to the first row when the list changes', () => {
    expect(['s', 't', '/a'].map((it) => after(END + it).offset)).to.eql([0, 0, 0]);
  });
});
