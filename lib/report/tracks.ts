import type { Rank, TimelineCall, TreeNode } from '../snapshot/model/types';
import { localNodes } from '../snapshot/model/walk';

/** A call or one stretch of it, in whole nanoseconds, and the track that it is drawn on, from 0. */
export interface Span {
  name: string;
  start: number;
  end: number;
  track: number;
}

type MayNest = (outer: string, inner: string) => boolean;

/** Keeps the work linear under any concurrency. A call that finds no parent gets its own track. */
const MOST_CANDIDATES = 256;

/**
 * Makes the test of whether one name may be drawn inside another. A timeline does not record
 * callers, and one call can lie within another by chance, so the call tree decides. A name that is
 * not in the tree may nest in any other name, but not in itself.
 */
function nestingIn(tree: readonly TreeNode[]): MayNest {
  const inside = new Map<string, Set<string>>();
  const concurrent = new Set<string>();
  for (const node of localNodes(tree)) {
    const names = inside.get(node.name) ?? new Set();
    for (const child of node.children) if (!child.remote) names.add(child.name);
    inside.set(node.name, names);
    if (node.concurrent) concurrent.add(node.name);
  }
  return (outer, inner) => {
    if (outer === inner) return inside.has(inner) && !concurrent.has(inner);
    return !inside.has(inner) || (inside.get(outer)?.has(inner) ?? true);
  };
}

/** The innermost open call of each busy track, by name. */
class Innermost {
  readonly #byName = new Map<string, Set<Span>>();

  add(span: Span): void {
    this.#byName.set(span.name, (this.#byName.get(span.name) ?? new Set<Span>()).add(span));
  }

  delete(span: Span): void {
    const spans = this.#byName.get(span.name);
    if (spans?.delete(span) && spans.size === 0) this.#byName.delete(span.name);
  }

  /** The one that ends soonest of those that could hold `span`. */
  parentOf(span: Span, mayNest: MayNest): Span | undefined {
    let best: Span | undefined;
    let tried = 0;
    for (const [name, spans] of this.#byName) {
      if (++tried > MOST_CANDIDATES) break;
      if (!mayNest(name, span.name)) continue;
      for (const open of spans) {
        if (open.end >= span.end && open.end < (best?.end ?? Infinity)) best = open;
        if (++tried > MOST_CANDIDATES) break;
      }
    }
    return best;
  }
}

/** One span for each stretch in which a call ran: only one, unless it was paused. */
function spansOfCall(call: TimelineCall, originNs: number): Span[] {
  return (call.stretches ?? [call]).map(({ startNs, durationNs }) => {
    const start = Math.round(startNs - originNs);
    // A call of no length ends before it begins for speedscope, which then misreads the track.
    const end = Math.max(Math.round(startNs - originNs + durationNs), start + 1);
    return { name: call.name, start, end, track: 0 };
  });
}

/** A rank's calls since `originNs`, outer ones first, on tracks within which they nest properly. */
export function spansOf(rank: Rank, originNs: number): Span[] {
  // Of two calls with the same times, the outer one ended later, so it must come first here.
  const spans = (rank.timeline ?? []).toReversed().flatMap((call) => spansOfCall(call, originNs));
  spans.sort((a, b) => a.start - b.start || b.end - a.end);
  const byEnd = spans.toReversed().sort((a, b) => a.end - b.end);
  const mayNest = nestingIn(rank.tree);
  const innermost = new Innermost();
  const parents = new Map<Span, Span>();
  const spare: number[] = [];
  let [firstIsFree, tracks, ended] = [true, 1, 0];
  for (const span of spans) {
    for (let over = byEnd[ended]; over && over.end <= span.start; over = byEnd[++ended]) {
      innermost.delete(over);
      const parent = parents.get(over);
      if (parent) innermost.add(parent);
      else if (over.track === 0) firstIsFree = true;
      else spare.push(over.track);
    }
    const parent = innermost.parentOf(span, mayNest);
    if (parent) {
      innermost.delete(parent);
      parents.set(span, parent);
      span.track = parent.track;
    } else if (firstIsFree) firstIsFree = false;
    else span.track = spare.pop() ?? tracks++;
    innermost.add(span);
  }
  return spans;
}
