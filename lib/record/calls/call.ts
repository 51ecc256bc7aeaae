// A call as JavaScript knows it. The core holds the figures; this record finds a call's parent.
import { IN_PROFILE, NESTED, OUTSIDE_TREE } from '../addon/flags';
import type { Runner } from '../running/current';
import type { Timer } from '../timers/timer';
import type { ProfileRecording } from './profile-recording';
import type { Task } from './task';

export const NO_PROFILES: readonly ProfileRecording[] = [];

export class Call {
  /** Its id in the core. It is 0 before it opens, after it closes, and if it is untracked. */
  id = 0;
  /** In a tree: the task that runs its function, or the one in which it was opened by hand. */
  task: Task | undefined = undefined;
  /** How many ancestors it had when it opened. Only the call log sets it. */
  depth = 0;
  /** How many of its children were opened by hand and are still open. */
  openByHand = 0;
  profiles = NO_PROFILES;
  /** Its start, if it is untracked: too many calls were open for the core to keep that. */
  untrackedNs: number | undefined = undefined;
  /** If its running time is measured. */
  runner: Runner | undefined = undefined;

  constructor(
    readonly timer: Timer,
    /** Some of the flags in addon/flags.ts. */
    public flags: number,
    /** Leads, past any calls that have closed, to its open ancestors. */
    public parent: Call,
    /** Whether new calls can go under it: it is in a tree, and neither closed nor paused. */
    public canBeParent: boolean,
  ) {}
}

/** Whether it has opened, and not closed yet. */
export function isUnfinished(call: Call): boolean {
  return call.id !== 0 || call.untrackedNs !== undefined;
}

/** Whether it is in the thread's tree or in that of a profile. */
export function isInTree({ flags }: Call): boolean {
  return (flags & (NESTED | IN_PROFILE)) !== 0 && (flags & OUTSIDE_TREE) === 0;
}

/** The call itself if it can be a parent, else its nearest ancestor that can. */
export function nearestParent(call: Call): Call {
  while (call.canBeParent === false) call = call.parent;
  return call;
}
