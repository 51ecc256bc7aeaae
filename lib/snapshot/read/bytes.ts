import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { codeOf, messageOf } from '../../base/errors';
import { descriptorNamedBy, reasonWithAdvice, whenReady } from '../../base/files';
import { badFile, GET_AGAIN, USE_SMALLER } from './bad-file';

const MIB = 1 << 20;
/** The most that is held in memory at once. It is just under the longest string that Node allows. */
export const MAX_INPUT_BYTES = 500 * MIB;

/** A piece of a file, and the fraction of the file that has been read, or 0 where that is unknown. */
export interface Chunk {
  bytes: Buffer;
  fraction: number;
}

function tooLarge(path: string): Error {
  return badFile(
    path,
    `it holds more than the limit of ${MAX_INPUT_BYTES / MIB} MiB; ${USE_SMALLER}`,
  );
}

/** Fills a whole chunk even from a slow pipe, so that the first one shows the encoding. */
function readChunk(fd: number): Buffer {
  const buffer = Buffer.allocUnsafe(MIB);
  let filled = 0;
  for (let got = -1; got !== 0 && filled < MIB; filled += got) {
    got = whenReady(() => readSync(fd, buffer, filled, MIB - filled, null));
  }
  return buffer.subarray(0, filled);
}

/** Node has no synchronous streaming gunzip, so a gzipped file is unpacked whole. */
function unzip(path: string, fd: number, first: Buffer): Buffer {
  const pieces = [first];
  while (pieces.at(-1)?.length === MIB) {
    if (pieces.length * MIB > MAX_INPUT_BYTES) throw tooLarge(path);
    pieces.push(readChunk(fd));
  }
  try {
    return gunzipSync(Buffer.concat(pieces), { maxOutputLength: MAX_INPUT_BYTES, chunkSize: MIB });
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path);
    if (codeOf(error) === 'Z_BUF_ERROR')
      throw badFile(path, `the gzip data is cut off; ${GET_AGAIN}`);
    throw badFile(path, `the gzip data is damaged (${messageOf(error)}); ${GET_AGAIN}`);
  }
}

function* chunksOf(path: string, fd: number, limit: number): Generator<Chunk> {
  const { size } = fstatSync(fd);
  if (size > limit) throw tooLarge(path);
  let bytes = readChunk(fd);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    const all = unzip(path, fd, bytes);
    for (let at = 0; at < all.length; at += MIB) {
      yield { bytes: all.subarray(at, at + MIB), fraction: Math.min(1, (at + MIB) / all.length) };
    }
    return;
  }
  for (let done = bytes.length; bytes.length > 0; done += bytes.length) {
    if (done > limit) throw tooLarge(path);
    yield { bytes, fraction: size > 0 ? Math.min(1, done / size) : 0 };
    // A terminal signals its end only once.
    if (bytes.length < MIB) return;
    bytes = readChunk(fd);
  }
}

/** The bytes of a file or a pipe, unzipped if they start as gzip does. Refuses more than `limit`. */
export function* readChunks(path: string, limit: number): Generator<Chunk> {
  const existingFd = descriptorNamedBy(path);
  let fd = existingFd;
  try {
    fd ??= openSync(path, 'r');
    yield* chunksOf(path, fd, limit);
  } catch (error) {
    if (codeOf(error) === 'ERR_TICKWATCH_BAD_FILE') throw error;
    throw badFile(path, `cannot read it: ${reasonWithAdvice(error, 'read')}`);
  } finally {
    if (fd !== undefined && existingFd === undefined) closeSync(fd);
  }
}
