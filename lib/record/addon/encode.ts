// Turns a tree into what the addon's `attach` takes. native/connection/encoding.cpp reads the same order.
import type { SelfPerCall, Timer as Row, TreeNode } from '../../snapshot/model/types';
import type { Encoded } from './connection';

type Samples = SelfPerCall & Partial<Pick<Row, 'totalNs' | 'minAtCall' | 'maxAtCall'>>;

function moments(of: Samples | undefined): number[] {
  if (of === undefined || of.count === 0) return [0];
  const { count, meanNs, totalNs = meanNs * count, minAtCall = 0, maxAtCall = 0 } = of;
  const squares = of.stdDevNs ** 2 * (count - 1);
  return [count, totalNs, meanNs, squares, of.minNs, of.maxNs, minAtCall, maxAtCall];
}

function buckets(histogram: readonly number[] = []): number[] {
  return [histogram.length / 2, ...histogram];
}

function interval({ interval: of }: Row): number[] {
  if (of === undefined) return [0];
  const gaps = moments({ ...of, meanNs: of.p50Ns, stdDevNs: 0 });
  return [1, of.expectedNs, of.shorter, of.longer, ...gaps, ...buckets(of.histogram)];
}

function running({ runNs, selfRunNs, longestBlockNs }: Row): number[] {
  const lacks = runNs === undefined || selfRunNs === undefined || longestBlockNs === undefined;
  return lacks ? [0, 1, 0, 0, 0] : [1, 0, runNs, selfRunNs, longestBlockNs];
}

/** Lists the nodes, each parent before its children. */
export function encodeTree(tree: readonly TreeNode[]): Encoded {
  const strings: string[] = [];
  const text = (it: string): number => strings.push(it) - 1;
  const nodes = tree.map((node) => ({ node, parent: 0 }));
  const numbers: number[] = [0];
  // The list grows while it is walked.
  for (const [index, { node, parent }] of nodes.entries()) {
    for (const child of node.children) nodes.push({ node: child, parent: index + 1 });
    const { cpuUserNs, cpuSystemNs = 0, groups = [], recursiveCalls = [] } = node;
    const fields = [
      [parent, node.call ?? 0, Number(node.concurrent), 1, text(node.name)],
      moments(node),
      [node.open, node.openNs, node.busyNs, 1, node.selfNs],
      moments(node.selfPerCall),
      [Number(node.histogram !== undefined)],
      buckets(node.histogram),
      [node.deltas ?? 0, node.operations ?? 0],
      [Number(cpuUserNs !== undefined), (cpuUserNs ?? 0) + cpuSystemNs, cpuSystemNs],
      interval(node),
      [groups.length, ...groups.map(text), 0, 0, 0],
      [Number(node.cpuShared === true), Number(node.failed === undefined), node.failed ?? 0],
      running(node),
      [Number(node.auto === true), Number(node.partial === true), recursiveCalls.length],
      recursiveCalls.flatMap(({ caller, count }) => [text(caller), count]),
    ];
    for (const number of fields.flat()) numbers.push(number);
  }
  numbers[0] = nodes.length;
  return [Float64Array.from(numbers), strings];
}
