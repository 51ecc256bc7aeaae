import { InvalidArgumentError } from 'commander';

/** Only reads a number. The command checks its range. */
export function toNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('Not a number.');
  return value;
}

/** Reads a process id. */
export function toPid(text: string): number {
  if (!/^[1-9]\d{0,9}$/.test(text)) throw new InvalidArgumentError('Not a process id.');
  return Number(text);
}

/** Reads a number that may end in `%`. */
export const toPercent = (text: string): number => toNumber(text.replace(/%$/, ''));

/** Gathers a flag that can be repeated, and that takes a list parted by commas. */
export function toList(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  return [...earlier, ...items.filter((item) => item !== '')];
}

/** A file to read, where `-` is stdin. */
export const toInput = (text: string): string => (text === '-' ? '/dev/stdin' : text);
