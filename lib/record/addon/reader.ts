import type { Encoded } from './connection';

/** Reads what the core has encoded, field by field. */
export class Reader {
  #at = 0;
  constructor(readonly encoded: Encoded) {}

  number(): number {
    return this.encoded[0][this.#at++] ?? 0;
  }

  flag(): boolean {
    return this.number() !== 0;
  }

  text(): string {
    return this.encoded[1][this.number()] ?? '';
  }

  list<T>(read: (reader: Reader) => T, perItem = 1): T[] {
    const items: T[] = [];
    for (let left = this.number() * perItem; left > 0; left--) items.push(read(this));
    return items;
  }
}

export const readText = (reader: Reader): string => reader.text();
