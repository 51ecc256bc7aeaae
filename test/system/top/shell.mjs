// An interactive shell on a real pseudo-terminal, with an emulator that reads its screen.
import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import xterm from '@xterm/headless';
import { root } from '../../support/process.mjs';
import { CLI } from '../../support/programs.mjs';

const PATIENCE_MS = 30_000;
/** The emulator does not tell whether the cursor is shown. */
const [HIDE_CURSOR, SHOW_CURSOR] = ['\x1b[?25l', '\x1b[?25h'];

/** Waits for a condition that no event tells of. */
export async function until(isTrue) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  while (!isTrue()) await sleep(10, undefined, { signal });
}

/** Unlike bash, dash leaves the terminal's modes as a command left them, so a fault would show. */
export class Shell {
  /** All that was written to the terminal. */
  output = '';
  #emulator = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  #changes = new EventEmitter();
  #terminal;
  #device;

  /** In the shell, `$TOP` is the command. */
  constructor(project) {
    const dash = ['env', 'PS1=$ ', 'dash', '-i'];
    const command = ['python3', join(root, 'test/system/terminal.py'), '80', ...dash];
    const TOP = `${process.execPath} ${CLI} top --interval 0.1`;
    this.#terminal = project.start(command, { env: { TOP, TERM: 'xterm', NO_COLOR: '', ENV: '' } });
    this.#terminal.child.stdout.on('data', (text) => {
      this.output += text;
      this.#emulator.write(text, () => this.#changes.emit('change'));
    });
  }

  async ready() {
    await this.shows(/^\$/);
    this.type('tty\n');
    [this.#device] = await this.shows(/\/dev\/pts\/\d+(?=\n\$)/);
    return this;
  }

  type(keys) {
    this.#terminal.child.stdin.write(keys);
  }

  get lines() {
    const { buffer, rows, cols } = this.#emulator;
    const lineAt = (at) => buffer.active.getLine(buffer.active.baseY + at);
    return Array.from({ length: rows }, (_, at) =>
      lineAt(at).translateToString(true, 0, cols).trimEnd(),
    );
  }

  /** Waits for a pattern on the screen, and gives the match. */
  async shows(pattern) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    for (;;) {
      const screen = this.lines.join('\n');
      const match = pattern.exec(screen);
      if (match) return match;
      if (signal.aborted) throw new Error(`the screen does not show ${pattern}:\n${screen}`);
      await once(this.#changes, 'change', { signal }).catch(() => {});
    }
  }

  #stty(...args) {
    return execFileSync('stty', ['-F', this.#device, ...args], { encoding: 'utf8' });
  }

  resize(columns, rows) {
    this.#emulator.resize(columns, rows);
    this.#stty('cols', String(columns), 'rows', String(rows));
  }

  /** Everything that a program must put back. */
  get state() {
    return {
      termios: this.#stty('-g'),
      screen: this.#emulator.buffer.active.type,
      wraps: this.#emulator.modes.wraparoundMode,
      hasCursor: this.output.lastIndexOf(SHOW_CURSOR) >= this.output.lastIndexOf(HIDE_CURSOR),
    };
  }

  /** As when its window is closed. */
  close() {
    this.#terminal.child.kill('SIGKILL');
  }
}
