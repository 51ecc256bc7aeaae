// The line of JSON in front of the binary ("packed") figures that the addon hands to another process.
import { hostname } from 'node:os';

/** The facts needed to read packed figures, which the figures themselves do not hold. */
export interface Heading {
  /** Only the same version of tickwatch can read them. */
  version: string;
  host: string;
  /** The settings that change the cost of a call. */
  mode: object;
  /** The script that the process runs. */
  program: string;
}

export const { version: VERSION } = require('../../package.json') as { version: string };

/** This process's heading. */
export function headingLine(mode: object): string {
  const program = process.argv[1] ?? process.argv0;
  const heading: Heading = { version: VERSION, host: hostname(), mode, program };
  return `${JSON.stringify(heading)}\n`;
}

/** The first line of some bytes, and what follows it. */
export function splitLine(bytes: Buffer): [line: string, rest: Buffer] {
  const end = bytes.indexOf('\n') + 1;
  return [bytes.toString('utf8', 0, end), bytes.subarray(end)];
}

/** Reads a heading. `command` is what the error for another version tells the user to change. */
export function parseHeading(line: string, command: string): Heading {
  const heading = JSON.parse(line) as Heading;
  if (heading.version === VERSION) return heading;
  throw new Error(
    `it uses tickwatch ${heading.version}, and this is ${VERSION}. Use the same version for "${command}".`,
  );
}
