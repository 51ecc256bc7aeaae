// Keeps rewritten files between runs. An entry is used only if it was made from the very same
// input, and appears whole or not at all, so edits and concurrent runs cannot give wrong code.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import type { Rewritten } from './rewrite/file';

// The program may replace these later, as its tests do.
const { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } = fs;

const KEEP_MS = 30 * 24 * 3600_000;
/** The cache removes only files that it has made, since the user names the folder. */
const ENTRY = /^[0-9a-f]{40}\.rewritten(\.[0-9a-f-]{36})?$/;

/** The first line of an entry. The code follows it. */
interface Heading {
  input: string;
  output: string;
  warnings: string[];
}

function hashOf(parts: readonly (string | Buffer)[]): string {
  const hash = createHash('sha1');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

function read(path: string, input: string): Rewritten | undefined {
  try {
    const bytes = readFileSync(path);
    const codeAt = bytes.indexOf('\n') + 1;
    const heading = JSON.parse(bytes.toString('utf8', 0, codeAt)) as Heading;
    const code = bytes.subarray(codeAt);
    if (heading.input !== input || heading.output !== hashOf([code, ...heading.warnings]))
      return undefined;
    return { code: code.length > 0 ? code.toString() : undefined, warnings: heading.warnings };
  } catch {
    return undefined;
  }
}

function write(path: string, input: string, { code = '', warnings }: Rewritten): void {
  const bytes = Buffer.from(code);
  const heading: Heading = { input, output: hashOf([bytes, ...warnings]), warnings };
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, Buffer.concat([Buffer.from(`${JSON.stringify(heading)}\n`), bytes]), {
      mode: 0o600,
    });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The build writes a hash of the code that rewrites. */
const { stamp } = require('./stamp.json') as { stamp: string };

export class Cache {
  private isTidy = false;

  constructor(private readonly folder: string) {}

  /** What `make` gives. Each `place` has one entry, which holds while the `input` is the same. */
  get(place: string[], input: string[], make: () => Rewritten): Rewritten {
    const path = join(this.folder, `${hashOf(place)}.rewritten`);
    const inputHash = hashOf([stamp, process.version, ...place, ...input]);
    const known = read(path, inputHash);
    if (known) return known;
    const made = make();
    try {
      this.tidyOnce();
      write(path, inputHash, made);
    } catch {
      // The folder is full or cannot be written. That only makes the next run slower.
    }
    return made;
  }

  private tidyOnce(): void {
    if (this.isTidy) return;
    this.isTidy = true;
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(this.folder).filter((it) => ENTRY.test(it))) {
      const path = join(this.folder, name);
      const writtenMs = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (writtenMs < Date.now() - KEEP_MS) rmSync(path, { force: true });
    }
  }
}
