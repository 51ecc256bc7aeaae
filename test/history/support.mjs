import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { snapshotOfRanks } from '../../dist/snapshot/merge/snapshots.js';
import { root, scratchFolder } from '../support/process.mjs';

export const fixture = (name) => join(root, 'test/fixtures/history', name);

/** A path in a new folder; with `content`, the file is written. */
export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const gathered = (...ranks) => snapshotOfRanks(ranks, [], '2026-01-02T03:04:05.000Z');

/** A stored run whose timers have the given busy times. */
export function runWith(times, fields = {}) {
  const timers = Object.entries(times).map(([name, busyNs]) => {
    return { name, count: 1, busyNs, totalNs: busyNs };
  });
  const totalNs = timers.reduce((sum, timer) => sum + timer.busyNs, 0);
  const date = '2026-01-02T03:04:05.000Z';
  return { version: 1, date, experiment: 'e', machine: 'm', ranks: 1, totalNs, timers, ...fields };
}

export const linesOf = (runs) => runs.map((run) => `${JSON.stringify(run)}\n`).join('');

export const historyOf = (runs) => scratchFile('history.jsonl', linesOf(runs));

/** Ways in which editors and shells save a text again. */
export const RESAVED = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 without a final newline': (text) => Buffer.from(`\ufeff${text.trimEnd()}`, 'utf16le'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'blank lines': (text) => text.replaceAll('\n', '\n \t\n'),
  'no final newline': (text) => text.trimEnd(),
};

/** Reads everything from a streaming reader, and gives its warnings too. */
export function readAll(stream, path) {
  const warnings = [];
  const records = [...stream(path, { warn: (message) => warnings.push(message) })];
  return { records, warnings };
}

/** Three runs, whose times are 1 below, at and 1 above the given ones. */
export const runsAround = (times, fields) =>
  [-1, 0, 1].map((offset) => {
    const moved = Object.entries(times).map(([name, ns]) => [name, ns + offset]);
    return runWith(Object.fromEntries(moved), fields);
  });

/** A screen on which no line wraps. */
export const WIDE = { width: 200, color: false, ascii: false };

/** The data in a page that a command wrote. */
export const dataOf = (html) => JSON.parse(/id="data"[^>]*>(.*?)<\/script>/s.exec(html)[1]);
