import { groupBy } from '../../../snapshot/model/grouping';
import type { Run } from '../run';

/** A run without its timers, dated in milliseconds since 1970. */
export interface RunFacts extends Pick<Run, 'ranks' | 'revision' | 'comment' | 'jobId'> {
  at: number;
}

/** The times of one timer, or of the whole run, in the runs that have it, oldest first. */
export interface Track {
  /** Undefined for the time of the whole run. */
  name?: string;
  /** Indexes into the group's `runs`. */
  runs: number[];
  timesNs: number[];
}

/** The runs of one experiment on one machine. */
export interface Group {
  machine: string;
  experiment: string;
  /** Oldest first. */
  runs: RunFacts[];
  whole: Track;
  timers: Track[];
}

interface UnsortedGroup extends Omit<Group, 'timers'> {
  timers: Map<string, Track>;
}

function add(track: Track, run: number, ns: number): void {
  track.runs.push(run);
  track.timesNs.push(ns);
}

/** Histories get joined and merged, so a file's order need not be that of the dates. */
function inOrder(group: UnsortedGroup): Group {
  const timers = [...group.timers.values()];
  const order = group.runs.map((run, from) => ({ run, from })).sort((a, b) => a.run.at - b.run.at);
  if (order.every(({ from }, to) => from === to)) return { ...group, timers };
  const places = new Map(order.map(({ from }, to) => [from, to]));
  const moved = ({ name, runs, timesNs }: Track): Track => {
    const points = runs.map((from, at) => ({ to: places.get(from) ?? 0, ns: timesNs[at] ?? 0 }));
    points.sort((a, b) => a.to - b.to);
    return { name, runs: points.map(({ to }) => to), timesNs: points.map(({ ns }) => ns) };
  };
  const runs = order.map(({ run }) => run);
  return { ...group, runs, whole: moved(group.whole), timers: timers.map(moved) };
}

/** Sorts runs, as they are read, into groups by machine and then by experiment. */
export function groupRuns(runs: Iterable<Run>): Group[] {
  const groups = new Map<string, UnsortedGroup>();
  for (const run of runs) {
    const { machine, experiment, ranks, revision, comment, jobId } = run;
    const key = JSON.stringify([machine, experiment]);
    let group = groups.get(key);
    if (!group) {
      const whole = { runs: [], timesNs: [] };
      group = { machine, experiment, runs: [], whole, timers: new Map() };
      groups.set(key, group);
    }
    const index = group.runs.length;
    group.runs.push({ at: Date.parse(run.date), ranks, revision, comment, jobId });
    add(group.whole, index, run.totalNs);
    for (const { name, busyNs, partial } of run.timers) {
      if (partial) continue;
      let track = group.timers.get(name);
      if (!track) group.timers.set(name, (track = { name, runs: [], timesNs: [] }));
      add(track, index, busyNs);
    }
  }
  return [...groupBy(groups.values(), (group) => group.machine).values()].flat().map(inOrder);
}
