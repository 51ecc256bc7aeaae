// Windows of one second, as `top` gets them from live programs.
import { frameOf, printedLines } from '../../dist/cli/top/layout.js';
import { firstView } from '../../dist/cli/top/view.js';
import { ms, node, percentilesOf, s, snapshotOf, timer } from '../support/snapshots.mjs';

/** 14:02:31 in any time zone. */
const TAKEN_AT = new Date(2026, 0, 2, 14, 2, 31).toISOString();

export function windowOf(rank, { warnings, ...fields } = {}) {
  const snapshot = { ...snapshotOf({ wallNs: s, ...rank }, warnings), takenAt: TAKEN_AT };
  const processes = [{ pid: 7, program: '/srv/app.js' }];
  return { snapshot, durationNs: s, processes, blocksMayBeLonger: false, ...fields };
}

/** A row with every figure that `top` shows. */
export function row(name, samples, runNs = 0, extra = {}) {
  const running = { runNs, selfRunNs: runNs, longestBlockNs: runNs / Math.max(1, samples.length) };
  return timer(name, samples, { failed: 0, ...percentilesOf(samples), ...running, ...extra });
}

export const branch = (figures, ...children) => ({ ...node('', [], children), ...figures });

export function server(fields) {
  const user = row('GET /user', [...Array(199).fill(6 * ms), 250 * ms], 40 * ms, { failed: 3 });
  const db = row('db', Array(400).fill(2 * ms), 20 * ms, { open: 9, openNs: 9 * ms });
  const login = row('GET /login', [210 * ms, 230 * ms], 440 * ms);
  const hash = row('hash', [200 * ms, 220 * ms], 420 * ms);
  const idle = row('start', []);
  const timers = [idle, user, db, login, hash];
  const tree = [branch(idle), branch(user, branch(db)), branch(login, branch(hash))];
  return windowOf({ timers, tree, idleNs: 370 * ms }, fields);
}

const viewOf = (choices) => ({ ...firstView({}), ...choices });
const PLAIN = { color: false, ascii: false };

export const printed = (window, choices, screen, top = Infinity) =>
  printedLines(window, viewOf(choices), { ...PLAIN, width: Infinity, ...screen }, top);

export const frame = (window, choices, screen) =>
  frameOf(window, viewOf(choices), { ...PLAIN, width: 80, height: 24, ...screen });
