import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import * as destination from '../../dist/report/destination.js';
import { ON_WINDOWS } from '../support/applies.mjs';
import { root, runScript, scratchFolder } from '../support/process.mjs';

const { appendText, replaceText, checkDestination, terminalOf } = destination;
const textOf = (path) => fs.readFileSync(path, 'utf8');

describe('a destination', () => {
  let folder, path;
  beforeEach(() => {
    folder = scratchFolder();
    path = join(folder, 'times 100%.txt');
  });

  it('is appended to by path, URL, URL string or descriptor', () => {
    appendText(path, 'é');
    appendText(pathToFileURL(path), '2');
    appendText(pathToFileURL(path).href, '3');
    const fd = fs.openSync(path, 'a');
    appendText(fd, '4');
    replaceText(fd, '5');
    fs.closeSync(fd);
    expect(textOf(path)).to.equal('é2345');
  });

  it('is replaced in one step, so a reader of the old file still gets all of it [needs rename over an open file]', () => {
    replaceText(path, 'the old report');
    const reader = fs.openSync(path, 'r');
    replaceText(path, 'new');
    expect([textOf(reader), textOf(path)]).to.deep.equal(['the old report', 'new']);
    fs.closeSync(reader);
    expect(fs.readdirSync(folder)).to.have.length(1);
  });

  it('is replaced though a reader has it open for a moment', async () => {
    replaceText(path, 'old');
    const source = `const fs = require('node:fs'), { parentPort, workerData } = require('node:worker_threads');
      const fd = fs.openSync(workerData, 'r');
      setTimeout(() => fs.closeSync(fd), 100);
      parentPort.postMessage('open');`;
    await once(new Worker(source, { eval: true, execArgv: [], workerData: path }), 'message');
    replaceText(path, 'new');
    expect(textOf(path)).to.equal('new');
    expect(fs.readdirSync(folder)).to.have.length(1);
  });

  it('may be the null device, under any of its names', () => {
    const names = JSON.stringify([devNull, '/dev/null', ...(ON_WINDOWS ? ['NUL', 'nul'] : [])]);
    const source = `const tw = require(${JSON.stringify(root)});
      for (const name of ${names}) {
        tw.writeReport(name);
        tw.StopWatch.dumpTimings(name, '');
        tw.appendHistory(name, { experiment: 'e', revision: '', totalNs: 1 });
        new tw.CycleLog(name).next();
        tw.configure({ report: name });
      }`;
    expect(runScript(source, { cwd: folder })).to.include({ status: 0, stdout: '', stderr: '' });
    expect(fs.readdirSync(folder)).to.eql([]);
  });

  it('keeps the mode of a replaced file [needs file modes]', () => {
    fs.writeFileSync(path, 'old');
    fs.chmodSync(path, 0o660);
    replaceText(path, 'new');
    expect(fs.statSync(path).mode & 0o777).to.equal(0o660);
  });

  it('is replaced through a symbolic link, also one that leads nowhere yet [needs symlinks]', () => {
    fs.symlinkSync('real.txt', path);
    for (const text of ['first', 'second']) {
      replaceText(path, text);
      expect(textOf(join(folder, 'real.txt'))).to.equal(text);
    }
    expect(fs.readlinkSync(path)).to.equal('real.txt');
  });

  it('may have the longest name that a file can have', () => {
    const long = join(folder, 'x'.repeat(255));
    replaceText(long, 'text');
    expect(textOf(long)).to.equal('text');
  });

  it('is gzipped for .gz, also when appended to', () => {
    const zipped = `${path}.gz`;
    appendText(zipped, 'gone');
    replaceText(zipped, 'one ');
    appendText(zipped, 'two');
    expect(gunzipSync(fs.readFileSync(zipped)).toString()).to.equal('one two');
  });

  it('leaves the old file whole, and no draft, when a write fails midway [needs ulimit]', () => {
    fs.writeFileSync(path, 'the old report');
    const source = `
      try { require('./dist/report/destination').replaceText(process.argv[1], 'x'.repeat(1e6)); }
      catch (error) { console.log(error.code, error.cause.code); }`;
    const limited = ['-c', 'ulimit -f 8 && exec "$@"', 'sh', process.execPath, '-e', source, path];
    const { stdout } = spawnSync('sh', limited, { cwd: root, encoding: 'utf8' });
    expect(stdout).to.equal('ERR_TICKWATCH_WRITE_FAILED EFBIG\n');
    expect(textOf(path)).to.equal('the old report');
    expect(fs.readdirSync(folder)).to.have.length(1);
  });

  it('may be any object with write()', () => {
    const writer = {
      got: [],
      write(text) {
        this.got.push(text);
      },
    };
    appendText(writer, 'a');
    replaceText(writer, 'b');
    expect(writer.got).to.deep.equal(['a', 'b']);
  });

  describe('is named, with the cause, when a write fails', () => {
    function expectFailure(dest, message) {
      for (const write of [appendText, replaceText]) {
        expect(() => write(dest, 'x'))
          .to.throw(message)
          .with.property('code', 'ERR_TICKWATCH_WRITE_FAILED');
      }
    }

    it('in a missing folder', () => {
      const message =
        /^cannot write to ".*no.a\\n.txt": no such .*\(ENOENT\); create its folder first$/;
      expectFailure(join(folder, 'no/a\n.txt'), message);
    });

    it('to a folder [needs EISDIR]', () => {
      expectFailure(folder, /^cannot write to ".*case-\w+": .*\(EISDIR\); give the path of a file/);
    });

    it('to a loop of links [needs symlinks]', () => {
      fs.symlinkSync('loop', join(folder, 'loop'));
      expectFailure(
        join(folder, 'loop'),
        /^cannot write to ".*loop": .*\(ELOOP\); correct the links/,
      );
    });

    it('to a descriptor for reading', () => {
      fs.writeFileSync(path, '');
      const readOnly = fs.openSync(path, 'r');
      // Windows denies access, which only newer versions of Node turn into EBADF.
      const ending = ON_WINDOWS
        ? '(EBADF|EPERM)'
        : 'EBADF\\); use a descriptor that is open for writing$';
      expectFailure(readOnly, new RegExp(`^cannot write to file descriptor \\d+: .*\\(${ending}`));
      fs.closeSync(readOnly);
    });

    it('to a stream', () => {
      const shut = { write: () => expect.fail('shut') };
      expectFailure(shut, /^cannot write to the given stream: shut$/);
    });
  });

  it('is checked', () => {
    expect(checkDestination('dest', null)).to.equal('stdout');
    expect(checkDestination('dest', pathToFileURL(path))).to.equal(path);
    for (const value of [undefined, true, {}, { write: 1 }]) {
      expect(() => checkDestination('dest', value)).to.throw(TypeError, /^dest must be "stdout"/);
    }
    for (const value of ['', 'a\0b', -1, 1.5, NaN, new URL('data:,x')]) {
      expect(() => checkDestination('dest', value)).to.throw(RangeError, /^dest must be/);
    }
  });

  it('has a width only if it is a terminal', () => {
    const write = () => {};
    expect(terminalOf({ write, isTTY: true, columns: 132 })).to.deep.equal({ columns: 132 });
    expect(terminalOf({ write, isTTY: true, columns: 0 })).to.deep.equal({ columns: 80 });
    expect(terminalOf({ write, columns: 132 })).to.equal(undefined);
    expect(terminalOf(path)).to.equal(undefined);
  });
});
