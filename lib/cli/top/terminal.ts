// Takes over the terminal, and gives it back however the process ends or stops.
import { stripVTControlCharacters } from 'node:util';
import { ON_WINDOWS } from '../../base/runtime';
import { appendText } from '../../report/destination';
import { widthOf } from '../../report/width';
import { keysIn } from './keys';

/** The alternate screen, with no cursor. Lines do not wrap, in case an emoji is wider than we think. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const ERASE_REST = '\x1b[K';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** To `process.kill`, this process and the others of its job, such as `npx`. */
const WHOLE_JOB = 0;

/** What a terminal tells its user. */
export interface TerminalEvents {
  onKeys: (keys: string[]) => void;
  /** Its size has changed, or its text was lost. */
  onRedraw: () => void;
}

type Listener = [target: NodeJS.EventEmitter, event: string, listener: (text: string) => void];

/** The terminal that both stdin and stdout are. */
export class Terminal {
  readonly #events: TerminalEvents;
  readonly #listeners: Listener[];
  /** What is on the screen, or undefined while the terminal is not ours. */
  #lines: readonly string[] | undefined;

  constructor(events: TerminalEvents) {
    this.#events = events;
    const hangUp = this.#die.bind(this, 'SIGHUP');
    this.#listeners = [
      [process.stdin, 'data', this.#read.bind(this)],
      [process.stdin, 'end', hangUp],
      [process.stdin, 'error', hangUp],
      [process.stdout, 'resize', this.#redraw.bind(this)],
      // This comes before an uncaught error is printed, which thus stays in sight.
      [process, 'exit', this.leave.bind(this)],
      [process, 'SIGTSTP', this.#suspend.bind(this, process.pid)],
      ...ENDING_SIGNALS.map((signal): Listener => [process, signal, this.#die.bind(this, signal)]),
    ];
  }

  /** A terminal that does not know its size says 0. */
  get size(): { width: number; height: number } {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  /** Switches to the alternate screen, and starts to read keys. */
  enter(): void {
    // A job in the background is stopped here. It has no listeners yet, so `kill` still ends it.
    process.stdin.setRawMode(true);
    for (const [target, event, listener] of this.#listeners) target.on(event, listener);
    process.stdin.setEncoding('utf8').resume();
    this.#lines = [];
    this.#write(ENTER);
    this.#events.onRedraw();
  }

  /** Puts the terminal back as it was. */
  leave(): void {
    if (this.#lines === undefined) return;
    this.#lines = undefined;
    this.#write(LEAVE);
    process.stdin.setRawMode(false).pause();
    for (const [target, event, listener] of this.#listeners) target.off(event, listener);
  }

  /** Writes over the lines that have changed. Erasing them first would flicker. */
  draw(lines: readonly string[]): void {
    const before = this.#lines;
    if (before === undefined) return;
    this.#lines = lines;
    const changes = lines.map((line, at) => {
      if (line === before[at]) return '';
      // After a full line the cursor is on its last character, which would be erased.
      const isFull = widthOf(stripVTControlCharacters(line)) >= this.size.width;
      return `\x1b[${at + 1}H${line}${isFull ? '' : ERASE_REST}`;
    });
    this.#write(changes.join(''));
  }

  #write(text: string): void {
    try {
      appendText('stdout', text);
    } catch {
      // The terminal has closed. Stdin tells of that too, and ends the process.
    }
  }

  #redraw(): void {
    this.#lines = [];
    this.#events.onRedraw();
  }

  /** In raw mode Ctrl-Z is a key, and sends no signal. */
  #read(text: string): void {
    const keys = keysIn(text);
    if (keys.includes('ctrl-z') && !ON_WINDOWS) this.#suspend(WHOLE_JOB);
    else this.#events.onKeys(keys);
  }

  #suspend(pid: number): void {
    this.leave();
    // This returns once the job is continued.
    process.kill(pid, 'SIGTSTP');
    this.enter();
    // A stopped job is not told of a resize, and Node asks for the size only at this signal.
    process.kill(process.pid, 'SIGWINCH');
  }

  #die(signal: NodeJS.Signals): void {
    this.leave();
    // Windows cannot send SIGHUP, and has no way to tell which signal ended a process.
    process.kill(process.pid, ON_WINDOWS ? 'SIGTERM' : signal);
  }
}
