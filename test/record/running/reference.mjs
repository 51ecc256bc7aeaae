// The rules of running time in their plainest form. Each piece of work is added at once to every
// figure that it belongs to, so there are no start times, no stacks and no hooks.

/** The call itself if it is open, or else the first open one along that link. */
function nearestOpen(call, link) {
  while (call && !call.isOpen) call = call[link];
  return call;
}

const leadsTo = (call, from, link) =>
  from !== undefined && (from === call || leadsTo(call, from[link], link));

export class Reference {
  /** The call whose code has the thread, and the task that gives a new call its place in the tree. */
  context = { owner: undefined, task: { byHand: [] } };
  wallNs = 0;
  untimedRunNs = 0;
  /** By name and by path. */
  #figures = new Map();
  /** What each call has run since the event loop's last turn. */
  #block = new Map();
  #nested;

  constructor(nested) {
    this.#nested = nested;
  }

  #of(key) {
    const zero = { count: 0, failed: 0, runNs: 0, selfRunNs: 0, longestBlockNs: 0 };
    if (!this.#figures.has(key)) this.#figures.set(key, zero);
    return this.#figures.get(key);
  }

  #rowsOf = (call) => [call.name, call.path].filter(Boolean).map((key) => this.#of(key));

  /** The place in the tree that a new call goes under. */
  #innermost() {
    const { byHand, place } = this.context.task;
    return byHand.findLast((it) => it.isOpen) ?? nearestOpen(place, 'above');
  }

  /** A call that has not begun to run. */
  make(name) {
    const above = this.#innermost();
    const parent = above?.call;
    const path = parent?.name === name ? parent.path : `${parent?.path ?? ''}/${name}`;
    const call = { name, path: this.#nested ? path : undefined };
    call.place = { call, above };
    return call;
  }

  /**
   * Opens or resumes a call. Its code is that of `outer` while it is not open, and what it runs
   * also counts in `parent`.
   */
  #enter(call) {
    call.outer = this.context.owner;
    call.parent = this.#nested ? this.#innermost()?.call : call.outer;
    call.isOpen = call.place.isOpen = true;
  }

  /** Whether a paused call would resume inside one of its own descendants. */
  encloses(call) {
    const { owner } = this.context;
    return leadsTo(call, owner, 'outer') || leadsTo(call, this.#innermost()?.call, 'parent');
  }

  /** A stopwatch that resumes takes a new place: what it began earlier does not go under it. */
  enterByHand(call) {
    const { task } = this.context;
    call.place = { call, above: this.#innermost() };
    this.#enter(call);
    task.byHand.push(call.place);
    this.context = { owner: call, task };
  }

  /** Opens or resumes a call and runs `fn`. A step goes on in what the last left open by hand. */
  enterAround(call, fn) {
    this.#enter(call);
    call.task ??= { place: call.place, byHand: [] };
    const owner = leadsTo(call, call.lastOwner, 'outer') ? call.lastOwner : call;
    return this.within({ owner, task: call.task }, () => {
      try {
        return fn();
      } finally {
        call.lastOwner = this.context.owner;
      }
    });
  }

  /** The same for a synchronous function. What it leaves open by hand goes on in its caller. */
  enterAroundSync(call, fn) {
    const { task } = this.context;
    try {
      this.enterAround(call, fn);
    } finally {
      task.byHand.push(...call.task.byHand);
      this.switchTo({ owner: call.lastOwner, task });
    }
  }

  within(context, fn) {
    const before = this.context;
    this.switchTo(context);
    try {
      return fn();
    } finally {
      this.switchTo(before);
    }
  }

  /** What a call starts after it has left the tree never goes under a generator that was suspended. */
  #leaveTree({ place }) {
    place.above = nearestOpen(place.above, 'above');
  }

  pause(call) {
    call.isOpen = call.place.isOpen = false;
    this.switchTo(this.context);
    if (!call.task) this.#leaveTree(call);
  }

  close(call, failed = false) {
    this.pause(call);
    this.#leaveTree(call);
    for (const row of this.#rowsOf(call)) {
      row.count++;
      row.failed += Number(failed);
    }
  }

  /** A callback switches to the context in which it was set up. */
  switchTo({ owner, task }) {
    this.context = { owner: nearestOpen(owner, 'outer'), task };
  }

  turn() {
    this.#block.clear();
  }

  work(ns) {
    const chain = [];
    for (let call = this.context.owner; call; call = call.parent) if (call.isOpen) chain.push(call);
    this.wallNs += ns;
    if (chain.length === 0) this.untimedRunNs += ns;
    else for (const row of this.#rowsOf(chain[0])) row.selfRunNs += ns;
    for (const row of new Set(chain.flatMap(this.#rowsOf))) row.runNs += ns;
    for (const call of chain) {
      const blockNs = (this.#block.get(call) ?? 0) + ns;
      this.#block.set(call, blockNs);
      for (const row of this.#rowsOf(call))
        row.longestBlockNs = Math.max(row.longestBlockNs, blockNs);
    }
  }

  clear() {
    this.#figures.clear();
    this.#block.clear();
    this.wallNs = this.untimedRunNs = 0;
  }

  read() {
    const { wallNs, untimedRunNs } = this;
    const rows = structuredClone(Object.fromEntries(this.#figures));
    return { rows, wallNs, untimedRunNs, idleNs: 0 };
  }
}
