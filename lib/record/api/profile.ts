import { checkFunction } from '../../base/arguments';
import type { Snapshot } from '../../snapshot/model/types';
import { ProfileRecording } from '../calls/profile-recording';
import { enterProfile, type SetUp } from '../calls/open-close';
import { runCall } from '../calls/run';
import { threadId } from '../addon/native';
import { checkName } from '../timers/name';
import { settings } from '../settings/settings';
import { forProfile } from '../timers/shared';
import { snapshotOf } from './snapshot';

/** A separate call tree for one request or job, whether or not nested timing is on. */
export class Profile {
  readonly #name: string;
  readonly #recording = new ProfileRecording();

  /** A missing or empty name becomes the caller's `file:line`. */
  constructor(name?: string) {
    this.#name = checkName(name ?? '', new.target);
  }

  /**
   * Times `fn` as a section of the profile's name, collects all sections under it, across `await`,
   * and gives what it returns. The thread's own figures count those sections too.
   */
  run<T>(fn: () => T): T {
    checkFunction('fn', fn);
    if (!settings.enabled) return fn();
    const recording = this.#recording;
    try {
      const setUp: SetUp = (call) => {
        enterProfile(call, recording);
      };
      return runCall(forProfile(this.#name), fn, undefined, undefined, setUp) as T;
    } finally {
      recording.dropWith(this);
    }
  }

  /** What it has collected so far. Its wall time is the time during which it was running. */
  snapshot(): Snapshot {
    return snapshotOf([{ ...this.#recording.read(), threadId }], true);
  }
}
