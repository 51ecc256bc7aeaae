const CUT_OFF =
  'the program ended before it had sent its figures; run it again, and give it time to end before a SIGKILL';

/** Reads what `pack` in native/connection/encoding.cpp wrote: the numbers and strings of some ranks. */
export function unpack(bytes: Uint8Array): [numbers: Float64Array, strings: string[]] {
  // A copy, since doubles must start at a multiple of their size.
  const { buffer } = new Uint8Array(bytes);
  let at = 0;
  const next = (itemBytes: number): ArrayBuffer => {
    const start = at + 8;
    const count = start <= buffer.byteLength ? new Float64Array(buffer, at, 1)[0] : undefined;
    at = start + (count ?? Infinity) * itemBytes;
    if (at > buffer.byteLength) throw new Error(CUT_OFF);
    return buffer.slice(start, at);
  };
  const numbers = new Float64Array(next(8));
  const lengths = new Float64Array(next(8));
  const units = Buffer.from(next(2)).toString('utf16le');
  let end = 0;
  return [numbers, Array.from(lengths, (length) => units.slice(end, (end += length)))];
}
