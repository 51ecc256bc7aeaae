import type { Encoded } from './connection';

/** Reads what the core has encoded, field by field. */
export class Reader {
  readonly #numbers: Encoded[0];
  readonly #texts: Encoded[1];
  #at = 0;

  constructor(encoded: Encoded) {
    [this.#numbers, this.#texts] = encoded;
  }

  number(): number {
    const number = this.#numbers[this.#at++] ?? 0;
    // V8 keeps a small integer in its field. Once a field has held a double, even a whole one from a
    // Float64Array, it takes a further object in every row.
    const small = number | 0;
    return small === number ? small : number;
  }

  flag(): boolean {
    return this.number() !== 0;
  }

  text(): string {
    return this.#texts[this.number()] ?? '';
  }

  list<T>(read: (reader: Reader) => T, perItem = 1): T[] {
    // A list that grows has room for at least 17 items, and most of these are shorter.
    const items = new Array<T>(this.number() * perItem);
    for (let at = 0; at < items.length; at++) items[at] = read(this);
    return items;
  }
}

export const readNumber = (reader: Reader): number => reader.number();
export const readText = (reader: Reader): string => reader.text();
