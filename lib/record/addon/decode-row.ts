// Decodes the figures of one name or one node. native/connection/encoding.cpp writes the same order.
import { percentile } from '../../snapshot/model/histogram';
import { meanOf } from '../../snapshot/model/share';
import type { Interval, RecursiveCalls, Timer as Row, TreeNode } from '../../snapshot/model/types';
import { WITH_CPU, WITH_PERCENTILES } from './flags';
import { SHOWN } from './native';
import { readNumber, readText, type Reader } from './reader';

type Moments = Pick<
  Row,
  'count' | 'totalNs' | 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs' | 'minAtCall' | 'maxAtCall'
>;

/** The sample deviation, from the sum of squared distances from the mean. */
export function deviationOf(squares: number, count: number): number {
  return count < 2 ? 0 : Math.sqrt(Math.max(0, squares) / (count - 1));
}

const readBuckets = (reader: Reader): number[] => reader.list(readNumber, 2);

const NO_MOMENTS: Moments = {
  count: 0,
  totalNs: 0,
  meanNs: 0,
  stdDevNs: 0,
  minNs: 0,
  maxNs: 0,
  minAtCall: 0,
  maxAtCall: 0,
};

function readMoments(reader: Reader): Moments {
  const count = reader.number();
  if (count === 0) return NO_MOMENTS;
  const totalNs = reader.number();
  reader.number(); // Welford's running mean; the total gives an exact one.
  const stdDevNs = deviationOf(reader.number(), count);
  const minNs = reader.number();
  const maxNs = reader.number();
  const minAtCall = reader.number();
  const maxAtCall = reader.number();
  const meanNs = meanOf(totalNs, count, minNs, maxNs);
  return { count, totalNs, meanNs, stdDevNs, minNs, maxNs, minAtCall, maxAtCall };
}

function readInterval(reader: Reader): Interval {
  const [expectedNs, shorter, longer] = [reader.number(), reader.number(), reader.number()];
  const gaps = readMoments(reader);
  const histogram = readBuckets(reader);
  const { count, minNs, maxNs } = gaps;
  const p50Ns = percentile(histogram, 50, gaps);
  const within = count - shorter - longer;
  return { expectedNs, count, minNs, p50Ns, maxNs, within, shorter, longer, histogram };
}

function readRecursiveCalls(reader: Reader): RecursiveCalls {
  return { caller: reader.text(), count: reader.number() };
}

/** Reads a row up to `finishRow`, and adds its kind to `kinds` if that is given. */
export function readRow(reader: Reader, kinds?: number[]): Row {
  const name = reader.text();
  const time = readMoments(reader);
  const row: Row = {
    name,
    count: time.count,
    open: reader.number(),
    openNs: reader.number(),
    totalNs: time.totalNs,
    busyNs: reader.number(),
    meanNs: time.meanNs,
    stdDevNs: time.stdDevNs,
    minNs: time.minNs,
    maxNs: time.maxNs,
    minAtCall: time.minAtCall,
    maxAtCall: time.maxAtCall,
  };
  const nested = reader.flag();
  const selfNs = reader.number();
  const { count, meanNs, stdDevNs, minNs, maxNs } = readMoments(reader);
  if (nested) {
    row.selfNs = selfNs;
    row.selfPerCall = { count, meanNs, stdDevNs, minNs, maxNs };
  }
  const hasBuckets = reader.flag();
  const buckets = readBuckets(reader);
  if (hasBuckets) {
    row.p50Ns = percentile(buckets, 50, time);
    row.p90Ns = percentile(buckets, 90, time);
    row.p99Ns = percentile(buckets, 99, time);
    row.histogram = buckets;
  }
  const deltas = reader.number();
  if (deltas > 0) row.deltas = deltas;
  const operations = reader.number();
  if (operations > 0) row.operations = operations;
  const hasCpu = reader.flag();
  const cpuNs = reader.number();
  const systemNs = reader.number();
  if (hasCpu) {
    row.cpuUserNs = cpuNs - systemNs;
    row.cpuSystemNs = systemNs;
  }
  if (reader.flag()) row.interval = readInterval(reader);
  const groups = reader.list(readText);
  if (groups.length > 0) row.groups = groups;
  const show = reader.number();
  if (show !== 0) row.show = SHOWN.filter((_, bit) => show & (1 << bit));
  const epoch = reader.number();
  if (epoch !== 0) row.epoch = epoch;
  const kind = reader.number() | (hasBuckets ? WITH_PERCENTILES : 0) | (hasCpu ? WITH_CPU : 0);
  kinds?.push(kind);
  return row;
}

/**
 * Reads the fields that end a row, and in a node follow its children. `withRunning` gives zeros to a
 * row that has had no call. `flat` is a node's flat row.
 */
export function finishRow(reader: Reader, row: Row, withRunning: boolean, flat?: Row): Row {
  const cpuShared = reader.flag();
  const lacksFailed = reader.flag();
  const failed = reader.number();
  if (!lacksFailed) row.failed = failed;
  const someMeasured = reader.flag();
  const someUnmeasured = reader.flag();
  const runNs = reader.number();
  const selfRunNs = reader.number();
  const longestBlockNs = reader.number();
  if ((someMeasured || withRunning) && !someUnmeasured) {
    row.runNs = runNs;
    row.selfRunNs = selfRunNs;
    row.longestBlockNs = longestBlockNs;
  }
  if (cpuShared) row.cpuShared = true;
  if (reader.flag() || flat?.auto) row.auto = true;
  if (reader.flag() || flat?.partial) row.partial = true;
  const recursiveCalls = reader.list(readRecursiveCalls);
  if (recursiveCalls.length > 0) (row as TreeNode).recursiveCalls = recursiveCalls;
  return row;
}
