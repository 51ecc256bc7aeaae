// The socket of a live process: who can reach it, what cannot harm it, and that it goes away.
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { statSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { addressOf, REQUESTS } from '../../dist/exit/live-folder.js';
import { ON_WINDOWS } from '../support/applies.mjs';
import { eachWithLiveProject, OBEYS, tell } from '../support/live.mjs';
import { countsOf, TMPDIR } from '../support/programs.mjs';

const LIVE = { TICKWATCH_LIVE: '1' };
/** Its answer is larger than a socket's buffer. */
const MANY_NAMES = `for (let i = 0; i < 5000; i++) record('name ' + i);`;

describe('the live socket [needs the addon]', () => {
  const project = eachWithLiveProject();
  const run = (source, env) =>
    project().node([project().program(source)], { env: { ...LIVE, ...env } }).ended;
  const report = (pid, env) => project().cli(['report', '--pid', pid, '-f', 'json'], { env });

  async function client() {
    const socket = connect(addressOf(project().files()[0])).on('error', () => {});
    await once(socket, 'connect');
    return socket;
  }
  const closed = (socket) => new Promise((done) => socket.on('close', done));

  describe('who can reach it', () => {
    it('is a socket in a folder that only its user can enter [needs file modes]', async () => {
      await project().live(`process.umask(0); configure({ live: true }); say('ready'); idle();`, {
        TICKWATCH_LIVE: '',
      });
      const [socket] = project()
        .files()
        .map((path) => statSync(path));
      expect(statSync(project().folder).mode & 0o777).to.equal(0o700);
      expect([socket.isSocket(), socket.mode & 0o777]).to.eql([true, 0o600]);
    });

    it('is no network socket, and no child inherits it [needs /proc]', async () => {
      const source = `
        const child = require('node:child_process').spawnSync('ls', ['-l', '/proc/self/fd'], { stdio: ['ignore', 'pipe', 'ignore'] });
        require('node:fs').writeFileSync('inherited', child.stdout);
        say('ready'); idle();`;
      const { pid } = await project().live(source);
      const fds = readdirSync(`/proc/${pid}/fd`).filter((fd) => fd > 2);
      const sockets = fds.flatMap(
        (fd) => /^socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [],
      );
      expect(sockets).to.have.length(1);
      const unix = readFileSync(`/proc/${pid}/net/unix`, 'utf8');
      expect(unix).to.contain(`${sockets[0]} ${project().files()[0]}`);
      expect(readFileSync(project().path('inherited'), 'utf8')).not.to.contain(sockets[0]);
    });

    const UNSAFE = {
      'is a link [needs symlinks]': (folder) => {
        mkdirSync(`${folder}-target`, { mode: 0o700 });
        symlinkSync(`${folder}-target`, folder, 'junction');
      },
      'is not a folder': (folder) => writeFileSync(folder, ''),
      'is open to other users [needs file modes]': (folder) => {
        mkdirSync(folder);
        chmodSync(folder, 0o750);
      },
    };
    for (const [title, make] of Object.entries(UNSAFE)) {
      it(`is refused by the program and the command if the folder ${title}`, async () => {
        make(project().folder);
        const cause = `${project().folder} ${title.replace(/ \[.*/, '')}. Remove it`;
        const program = await run(`say('works')`);
        expect(program).to.include({ status: 0, stdout: 'works\n' });
        expect(program.stderr).to.contain(`live has no effect: ${cause}`);
        const command = await report(program.pid);
        expect(command.status).to.equal(2);
        expect(command.stderr).to.contain(cause);
      });
    }

    it('is refused if the folder belongs to another user [needs file modes]', async () => {
      // Only root could give a folder away, so the program takes itself for someone else.
      const other = process.geteuid() + 1;
      const folder = join(project().tmp, `tickwatch-live-${other}`);
      mkdirSync(folder, { mode: 0o700 });
      const source = `process.geteuid = () => ${other}; configure({ live: true });`;
      const { stderr } = await run(source, { TICKWATCH_LIVE: '' });
      expect(stderr).to.contain(`${folder} belongs to another user`);
    });

    it('warns of a path that is too long for a socket [needs file modes]', async () => {
      const long = join(project().tmp, 'x'.repeat(100));
      mkdirSync(long);
      const { status, stderr } = await run('', { [TMPDIR]: long });
      expect(status).to.equal(0);
      expect(stderr).to.match(
        /live has no effect: cannot open .*name too long\. Set TMPDIR to a short path/,
      );
    });

    it('warns once of a folder that cannot be made', async () => {
      const { status, stderr } = await run('configure({ nested: true })', {
        [TMPDIR]: join(project().tmp, 'missing'),
      });
      expect([status, readdirSync(project().tmp)]).to.eql([0, []]);
      expect(stderr.match(/live has no effect: cannot make .*ENOENT/g)).to.have.length(1);
    });
  });

  describe('the program', () => {
    it('runs on, however few descriptors are left [needs ulimit, no sanitizer]', async () => {
      const file = project().program(`
        const { closeSync, openSync } = require('node:fs');
        process.removeAllListeners('warning').on('warning', ({ code }) => say(code));
        // This loads the code, and opens nothing.
        configure({ report: 'stderr' });
        configure({ report: null });
        const fds = [];
        try { for (;;) fds.push(openSync(__filename)); } catch {}
        fds.slice(0, process.argv[2]).forEach((fd) => closeSync(fd));
        configure({ live: true });`);
      const limited = (free) => [
        'sh',
        '-c',
        'ulimit -n 64; exec "$@"',
        'sh',
        process.execPath,
        file,
        free,
      ];
      const results = await Promise.all(
        ['0', '2', '3', '5'].map((free) => project().start(limited(free)).ended),
      );
      expect(results.map(({ status, stdout }) => `${status} ${stdout.trim()}`)).to.eql([
        '0 TICKWATCH_NOT_LIVE',
        '0 TICKWATCH_NOT_LIVE',
        '0 TICKWATCH_NO_SIGNAL_REPORT',
        '0 ',
      ]);
    });

    it('keeps the stacks of its node:vm scripts', async () => {
      const source = `say(require('node:vm').runInThisContext('new Error().stack'))`;
      expect((await run(source)).stdout).to.equal(
        (await run(source, { TICKWATCH_LIVE: '' })).stdout,
      );
    });

    it('ends as it means to while it is being read', async () => {
      const source = `${MANY_NAMES} say('ready');
        process.stdin.on('end', () => process.exit(7)).resume();
        (function work() { time('work', () => {}); setImmediate(work); })();`;
      for (let round = 0; round < 3; round++) {
        const { child, ended } = await project().live(source);
        const socket = await client();
        socket.write(REQUESTS.watch, () => child.stdin.end());
        expect(await ended).to.include({ status: 7, stderr: '' });
        socket.destroy();
      }
    });

    it('answers many readers at once', async () => {
      await project().live(MANY_NAMES + OBEYS);
      const read = async () => {
        const socket = await client();
        socket.write(REQUESTS.read);
        return (await buffer(socket)).length;
      };
      const [alone, together] = [await read(), await Promise.all(Array.from({ length: 12 }, read))];
      expect(alone).to.be.above(100_000);
      expect(together).to.eql(Array(12).fill(alone));
    });
  });

  describe('bad clients', () => {
    async function expectUnharmed(program) {
      await tell(program, `record('afterwards')`);
      expect(countsOf(JSON.parse((await report(program.pid)).stdout)).afterwards).to.equal(1);
      program.child.stdin.end();
      expect(await program.ended).to.include({ status: 0, stderr: '' });
    }

    it('get no answer to garbage, and are cut off from sending without end', async () => {
      const program = await project().live(OBEYS);
      for (const garbage of ['GET / HTTP/1.1\r\n\r\n', Buffer.alloc(1 << 16, 0xff)]) {
        const socket = await client();
        let received = 0;
        socket.on('data', (bytes) => (received += bytes.length));
        const send = (error) => error || socket.write(garbage, send);
        send();
        await closed(socket);
        expect(received).to.equal(0);
      }
      await expectUnharmed(program);
    });

    it('may vanish at any point, and raise no SIGPIPE', async () => {
      const listener = ON_WINDOWS ? '' : `process.on('SIGPIPE', () => process.exit(7));`;
      const program = await project().live(listener + MANY_NAMES + OBEYS);
      for (const sent of ['', REQUESTS.read.slice(0, 5), REQUESTS.read]) {
        const socket = await client();
        await new Promise((done) => socket.write(sent, done));
        socket.destroy();
      }
      const socket = await client();
      socket.write(REQUESTS.read);
      await once(socket, 'data');
      socket.destroy();
      await expectUnharmed(program);
    });

    it('may send a request in pieces', async () => {
      await project().live(OBEYS);
      const socket = await client();
      for (const byte of REQUESTS.read) await new Promise((done) => socket.write(byte, done));
      expect(String((await once(socket, 'data'))[0])).to.match(/^\{"version":/);
      socket.destroy();
    });

    it('that say nothing or never read delay no other, and take few descriptors [needs /proc]', async () => {
      const program = await project().live(MANY_NAMES + OBEYS);
      const descriptors = () => readdirSync(`/proc/${program.pid}/fd`).length;
      const before = descriptors();
      const sockets = await Promise.all(Array.from({ length: 100 }, client));
      const slow = await client();
      slow.write(REQUESTS.read);
      await once(slow, 'readable');
      expect(descriptors() - before).to.be.within(1, 8);
      await expectUnharmed(program);
      for (const socket of [...sockets, slow]) socket.destroy();
    });

    it('that never read do not keep the program alive', async () => {
      const program = await project().live(MANY_NAMES + OBEYS);
      const slow = await client();
      slow.write(REQUESTS.read);
      await once(slow, 'readable');
      program.child.stdin.end();
      expect(await program.ended).to.include({ status: 0, stderr: '' });
      slow.destroy();
    });
  });

  describe('when the program ends', () => {
    const ENDINGS = {
      'by itself': ['', 0],
      'by process.exit()': ['process.exit(3)', 3],
      'by an uncaught error': ['throw new Error("ends")', 1],
    };
    for (const [how, [ending, status]] of Object.entries(ENDINGS)) {
      it(`is gone if it ends ${how}`, async () => {
        const files = `require('node:fs').readdirSync(${JSON.stringify(project().folder)})`;
        expect(await run(`say(${files}.length); ${ending}`)).to.include({ status, stdout: '1\n' });
        expect(project().files()).to.eql([]);
      });
    }

    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      it(`is gone if ${signal} ends it while it is stuck [needs signals]`, async () => {
        const { child, ended } = await project().live(`say('ready'); spin();`);
        child.kill(signal);
        expect(await ended).to.include({ signal, stderr: '' });
        expect(project().files()).to.eql([]);
      });
    }

    it('stays if it handles the signal [needs signals]', async () => {
      const source = `process.on('SIGTERM', () => say('handled')); say('ready'); idle();`;
      const { child, says, pid } = await project().live(source);
      child.kill('SIGTERM');
      await says('handled');
      expect((await report(pid)).status).to.equal(0);
    });

    it('is removed by the command if it was killed outright [needs signals]', async () => {
      const { child, ended, pid } = await project().live(`say('ready'); idle();`);
      child.kill('SIGKILL');
      await ended;
      expect(project().files()).to.have.length(1);
      const { status, stderr } = await report(pid);
      expect([status, project().files()]).to.eql([2, []]);
      expect(stderr).to.contain('is not live, or has ended');
    });

    it('is no obstacle to a later process with the same pid', async () => {
      const program = await project().live(`record('a'); ${OBEYS}`);
      writeFileSync(join(project().folder, `${program.pid}-1-stale`), '');
      writeFileSync(join(project().folder, 'notes.txt'), '');
      const { timers, warnings } = JSON.parse((await report(program.pid)).stdout);
      expect([countsOf({ timers }), warnings]).to.eql([{ a: 1 }, []]);
    });
  });

  describe('an answer that the command cannot use', () => {
    const heading = (version) => `${JSON.stringify({ version, host: 'a', mode: {} })}\n0\n`;
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
    const ANSWERS = [
      ['', 'it closed the connection with no figures'],
      [heading('0.0.1'), `it uses tickwatch 0.0.1, and this is ${version}`],
      [`${heading(version)}abc`, 'the program ended before it had sent its figures; run it again'],
    ];
    for (const [answer, cause] of ANSWERS) {
      it(`is an error: ${cause}`, async () => {
        mkdirSync(project().folder, { mode: 0o700 });
        const path = join(project().folder, `${process.pid}-1-test`);
        if (ON_WINDOWS) writeFileSync(path, '');
        const server = createServer((socket) => socket.once('data', () => socket.end(answer)));
        await once(server.listen(addressOf(path)), 'listening');
        const { status, stderr } = await report(process.pid);
        server.close();
        expect(status).to.equal(2);
        expect(stderr).to.contain(`Cannot read process ${process.pid}: ${cause}`);
      });
    }
  });
});
