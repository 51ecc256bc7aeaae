// Follows the steps of the guide in one folder, with a second terminal for the server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expectToMatch } from '../../docs/compare.mjs';
import { outputOf, userEnvironment, writeFiles } from '../../support/packed.mjs';
import { scratchFolder } from '../../support/process.mjs';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A terminal shows both streams. A line that fails ends the block, unless `$?` is shown. */
const shell = (commands) => [commands.includes('$?') ? '-c' : '-ec', `exec 2>&1\n${commands}`];

export class Reader {
  folder = scratchFolder();
  // With a temporary folder of its own, `top` sees no live process but the guide's.
  #env = {
    TMPDIR: scratchFolder(),
    TICKWATCH_CACHE: scratchFolder(),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_loglevel: 'error',
    npm_config_update_notifier: 'false',
  };
  #port;
  #server;

  /** Takes the steps, and fails where one prints something else than the guide shows. */
  async follow(steps, check = expectToMatch) {
    this.#port ??= await freePort();
    try {
      for (const step of steps) {
        const printed = await this.#take(step);
        if (step.shown) check(printed, step.shown);
      }
    } finally {
      if (this.#server) await this.#interrupt();
    }
  }

  #take({ save, text, run, serve }) {
    const onOurPort = (it) => it.replaceAll(/\b3000\b/g, this.#port);
    if (save) return writeFiles(this.folder, { [save]: onOurPort(text) });
    if (run) return outputOf(this.folder, 'sh', shell(onOurPort(run)), { env: this.#env });
    return serve ? this.#serve(serve) : this.#interrupt();
  }

  /** Starts a command as a process group of its own, and waits until it says that it listens. */
  #serve(command) {
    const options = { cwd: this.folder, env: userEnvironment(this.#env), detached: true };
    const child = spawn('sh', shell(command), options);
    const server = (this.#server = { child, printed: '', closed: once(child, 'close') });
    return new Promise((resolve, reject) => {
      child.stdout.setEncoding('utf8').on('data', (text) => {
        server.printed += text;
        if (server.printed.includes('listening\n')) resolve();
      });
      const fail = (what) => reject(new Error(`the server ${what}:\n${server.printed}`));
      child.on('close', () => fail('ended'));
      setTimeout(fail, 60_000, 'does not listen').unref();
    });
  }

  /** Sends what Ctrl-C sends, and gives all that the server printed. */
  async #interrupt() {
    const server = this.#server;
    this.#server = undefined;
    if (!server.child.stdout.closed) process.kill(-server.child.pid, 'SIGINT');
    await server.closed;
    return server.printed;
  }
}
