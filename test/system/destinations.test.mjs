// Failures that need Linux, or a user whom permissions bind.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { appendText, replaceText } from '../../dist/report/destination.js';
import { runScript, scratchFolder } from '../support/process.mjs';

const NOBODY = 65534;

describe('a destination that refuses', () => {
  it('reports a full disk', () => {
    for (const write of [appendText, replaceText]) {
      expect(() => write('/dev/full', 'x'))
        .to.throw(
          'cannot write to "/dev/full": no space left on device (ENOSPC); free some space on that disk',
        )
        .with.property('code', 'ERR_TICKWATCH_WRITE_FAILED');
    }
  });

  it('reports a full disk behind standard output', () => {
    const full = fs.openSync('/dev/full', 'w');
    const source = `
      try { require('./dist/report/destination').appendText('stdout', 'x'); }
      catch (error) { console.error(error.message); }`;
    const { stderr } = runScript(source, { stdio: ['ignore', full, 'pipe'] });
    fs.closeSync(full);
    expect(stderr).to.equal(
      'cannot write to stdout: no space left on device (ENOSPC); free some space on that disk\n',
    );
  });

  for (const [what, folderMode, fileMode] of [
    ['folder', 0o555, 0o666],
    ['file', 0o777, 0o444],
  ]) {
    it(`leaves the old report in a read-only ${what}`, () => {
      const folder = scratchFolder();
      const path = join(folder, 'report.txt');
      fs.writeFileSync(path, 'old');
      fs.chmodSync(path, fileMode);
      fs.chmodSync(folder, folderMode);
      fs.chmodSync(dirname(folder), 0o711);
      const { stdout } = runScript(`
        const { replaceText } = require('./dist/report/destination');
        const path = ${JSON.stringify(path)};
        if (process.getuid() === 0) process.setuid(${NOBODY});
        console.log(fs.readFileSync(path, 'utf8'));
        try { replaceText(path, 'new'); } catch (error) { console.log(error.message); }`);
      fs.chmodSync(folder, 0o700);
      expect(stdout).to.equal(
        `old\ncannot write to "${path}": permission denied (EACCES); change the permissions, or run as a user who has them\n`,
      );
      expect(fs.readFileSync(path, 'utf8')).to.equal('old');
      expect(fs.readdirSync(folder)).to.deep.equal(['report.txt']);
    });
  }
});
