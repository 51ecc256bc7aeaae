import { sumOf } from '../../snapshot/model/share';
import { callsOf } from '../../snapshot/select/flatten';
import { isOther, timerOf, type Item, type Items } from './items';

/** The calls from one name to another, summed over the tree. */
export interface Calls {
  /** Open ones included. */
  count: number;
  /** Undefined for recursive calls, whose time is in that of the outer call. */
  ns: number | undefined;
  /** Whether some of the calls are not counted. */
  partial: boolean;
  /** Whether the paths that it sums may have overlapped, so that `ns` is an upper bound. */
  atMost: boolean;
}

/** An entry in the list of a name's callers or callees. */
export interface Neighbour extends Calls {
  name: string;
  /** The row that stands for that name, if there is one. */
  item: Item | undefined;
}

/** Who calls a name and whom it calls: by time, and then the recursive calls by count. */
export interface Neighbours {
  callers: Neighbour[];
  callees: Neighbour[];
  /** The calls that its flat row has and the tree lacks. */
  missing: Calls | undefined;
}

/** One name, in this run or in remote subtrees. */
interface Vertex {
  name: string;
  /** Its flat row. */
  row?: Item;
  nodes: Item[];
  /** The busy time of the nodes that are below no other of this name. */
  outermostNs: number;
  /** How many of its nodes are on the path that is being walked. */
  onPath: number;
  from: Map<Vertex, Edge>;
  recursiveFrom: Map<Vertex, Edge>;
  to: Edge[];
}

interface Edge {
  caller: Vertex;
  callee: Vertex;
  recursive: boolean;
  count: number;
  partial: boolean;
  /** The callee's nodes, but for those below another of this edge, which has their time. */
  timed: Item[];
  onPath: number;
}

const TOP = '(top of the tree)';
const LEFT_OUT = '(left out by the options)';

const busyOf = (item: Item): number => item.busyNs;

function newVertex(name: string): Vertex {
  const edges = { from: new Map(), recursiveFrom: new Map(), to: [] };
  return { name, nodes: [], outermostNs: 0, onPath: 0, ...edges };
}

function edgeOf(caller: Vertex, callee: Vertex, recursive: boolean): Edge {
  const edges = recursive ? callee.recursiveFrom : callee.from;
  let edge = edges.get(caller);
  if (!edge) {
    edge = { caller, callee, recursive, count: 0, partial: false, timed: [], onPath: 0 };
    edges.set(caller, edge);
    caller.to.push(edge);
  }
  return edge;
}

function heaviest(items: readonly Item[]): Item | undefined {
  return items.reduce((best, item) => (best && best.busyNs >= item.busyNs ? best : item), items[0]);
}

/** The flat row has the time in which any call was open, so a greater sum shows an overlap. */
function pathsOverlap({ row, outermostNs }: Vertex): boolean {
  return row !== undefined && outermostNs > row.busyNs * (1 + 1e-6);
}

function neighbour(edge: Edge, end: 'caller' | 'callee'): Neighbour {
  const { callee, count, partial, recursive, timed } = edge;
  const { name, row, nodes } = edge[end];
  const node = heaviest(timed);
  const onEdge = end === 'callee' ? node : node?.parent;
  const item = row ?? onEdge ?? heaviest(nodes);
  const summedNs = sumOf(timed, busyOf);
  const overlap = timed.length > 1 && pathsOverlap(callee);
  const ns = overlap ? Math.min(summedNs, callee.row?.busyNs ?? summedNs) : summedNs;
  const atMost = overlap || timed.some((it) => it.atMost);
  return { name, item, count, ns: recursive ? undefined : ns, partial, atMost };
}

function listOf(edges: readonly Edge[], end: 'caller' | 'callee'): Neighbour[] {
  const list = edges.filter((edge) => edge.count > 0).map((edge) => neighbour(edge, end));
  return list.sort((a, b) => (b.ns ?? -1) - (a.ns ?? -1) || b.count - a.count);
}

/** The callers and callees of every name in a page's tree. */
export class CallGraph {
  /** Whether the tree has `(other)` nodes, which sum calls that it has no room for. */
  readonly hasOther: boolean;
  readonly #vertices = new Map<string, Vertex>();
  readonly #leftOut = newVertex(LEFT_OUT);

  constructor(tree: Items, flat: Items) {
    this.hasOther = tree.all.some(isOther);
    const rows = [...tree.all, ...flat.all];
    for (const row of flat.all) {
      if (!row.hidden && !row.path) this.#vertexOf(row).row = row;
    }
    const top = newVertex(TOP);
    const path: Edge[] = [];
    for (const node of tree.all.filter((item) => !item.outside)) {
      for (const left of path.splice(node.level)) {
        left.onPath--;
        left.callee.onPath--;
      }
      const callee = this.#vertexOf(node);
      const edge = edgeOf(path.at(-1)?.callee ?? top, callee, false);
      path.push(edge);
      callee.nodes.push(node);
      if (callee.onPath++ === 0) callee.outermostNs += node.busyNs;
      if (edge.onPath++ === 0) edge.timed.push(node);
      edge.count += callsOf(node) - this.#addRecursiveCalls(node, rows);
      // What a function calls once it is no longer timed counts as called by its caller.
      edge.partial ||= node.partial === true || node.parent?.partial === true;
    }
  }

  /** The callers and callees of a row's name. */
  around(item: Item): Neighbours {
    const { from, recursiveFrom, to, row, nodes } = this.#vertexOf(item);
    const count = row ? callsOf(row) - sumOf(nodes, callsOf) : 0;
    const missing = { count, ns: undefined, partial: row?.partial === true, atMost: false };
    return {
      callers: listOf([...from.values(), ...recursiveFrom.values()], 'caller'),
      callees: listOf(to, 'callee'),
      missing: count > 0 ? missing : undefined,
    };
  }

  /** Returns how many they are. */
  #addRecursiveCalls(node: Item, rows: readonly Item[]): number {
    return sumOf(node.recursive ?? [], ([place, count]) => {
      const row = rows[place];
      // A caller is in the same process as the node, whichever row has its name.
      const caller = row ? this.#vertexOf(row, node.remote) : this.#leftOut;
      const edge = edgeOf(caller, this.#vertexOf(node), true);
      edge.count += count;
      edge.partial ||= node.partial === true || row?.stopped === true;
      return count;
    });
  }

  #vertexOf(item: Item, remote = item.remote): Vertex {
    if (item.hidden) return this.#leftOut;
    const name = timerOf(item);
    const key = `${remote ? 'remote' : ''}:${name}`;
    const vertex = this.#vertices.get(key) ?? newVertex(name);
    this.#vertices.set(key, vertex);
    return vertex;
  }
}
