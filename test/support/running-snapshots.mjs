// Hand-built snapshots of runs under the `running` setting. Times here are milliseconds.
import { ms, node, snapshotOf, sum, timer } from './snapshots.mjs';

const flatRows = (tree) =>
  tree.flatMap((it) => {
    const row = { ...it };
    for (const key of ['children', 'concurrent', 'remote']) delete row[key];
    return it.remote ? [] : [row, ...flatRows(it.children)];
  });

function figuresOf({ ran, selfRan = ran, block = ran, failed = 0, ...extra }) {
  return { ...extra, failed, runNs: ran * ms, selfRunNs: selfRan * ms, longestBlockNs: block * ms };
}

/** A flat row of one call. Unless `figures` says otherwise, it ran all its time in one block. */
export const flatSection = (name, time, figures) =>
  timer(name, [time * ms], figuresOf({ ran: time, ...figures }));

/** The same as a node. Its own running time is what its children leave. */
export function section(name, time, figures = {}, children = []) {
  const { ran = time } = figures;
  const inChildren = sum(children.filter((it) => !it.remote).map((it) => it.runNs / ms));
  return node(
    name,
    [time * ms],
    children,
    figuresOf({ ran, selfRan: ran - inChildren, ...figures }),
  );
}

/** One rank with a `tree` in which no name comes twice, or with flat `timers`. */
export function runningSnapshot({
  tree = [],
  timers = flatRows(tree),
  wall = 1000,
  idle = 0,
  ...fields
}) {
  const [wallNs, idleNs] = [wall * ms, idle * ms];
  const untimedRunNs = wallNs - idleNs - sum(timers.map((row) => row.selfRunNs ?? 0));
  return snapshotOf({ tree, timers, wallNs, ...fields, untimedRunNs, idleNs });
}

/** One second in which `render` held the thread and `db` waited. */
export function serverRun(fields) {
  const db = section('db', 500, { ran: 20, block: 5, failed: 1 });
  const render = section('render', 200, { block: 82 });
  const request = section('request', 750, { ran: 250, block: 90 }, [db, render]);
  const log = section('log', 50, { ran: 40, block: 10 });
  return runningSnapshot({ tree: [request, log], idle: 600, ...fields });
}

/** A snapshot as a release before running time and failures would have written it. */
export function withoutNewFields(snapshot) {
  return JSON.parse(
    JSON.stringify(snapshot, (key, value) => (NEW_FIELDS.includes(key) ? undefined : value)),
  );
}

export const ROW_FIELDS = ['failed', 'runNs', 'selfRunNs', 'longestBlockNs'];
export const NEW_FIELDS = [...ROW_FIELDS, 'cpuShared', 'untimedRunNs', 'idleNs'];
