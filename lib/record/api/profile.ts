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

/**
 * A call tree of its own for one request or job. It collects what is timed inside `run()`, also
 * after an `await`, whether or not the `nested` setting is on. `StopWatch.clearAll()` does not
 * touch it, and garbage collection frees it.
 *
 * @example
 * ```ts
 * import { Profile, report, time } from 'tickwatch';
 *
 * const profile = new Profile('checkout');
 * profile.run(() => time('render', () => JSON.stringify({ ok: true })));
 * console.log(report({ snapshot: profile.snapshot() }));
 * ```
 */
export class Profile {
  readonly #name: string;
  readonly #recording = new ProfileRecording();

  /**
   * Makes an empty profile, whose tree has `name` at the top. A missing or empty name becomes the
   * caller's `file:line`.
   *
   * @example
   * ```ts
   * import { Profile } from 'tickwatch';
   *
   * const profile = new Profile('checkout');
   * profile.run(() => JSON.stringify({ ok: true }));
   * ```
   */
  constructor(name?: string) {
    this.#name = checkName(name ?? '', new.target);
  }

  /**
   * Times `fn` under the profile's name, collects all that is timed inside it, also after an
   * `await`, and returns its result. It may be called many times. The thread's own figures count
   * these calls too.
   *
   * @example
   * ```ts
   * import { readdir } from 'node:fs/promises';
   * import { Profile, time } from 'tickwatch';
   *
   * const profile = new Profile('checkout');
   * await profile.run(async () => {
   *   await time('list', () => readdir('.'));
   * });
   * console.log(profile.snapshot().tree[0]?.children[0]?.name); // => list
   * ```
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

  /**
   * Returns what the profile has collected so far, as plain data for `report` or `attach`. It works
   * at any moment, also after a throw. Its `wallNs` is the time during which anything in the
   * profile was open.
   *
   * @example
   * ```ts
   * import { Profile, report } from 'tickwatch';
   *
   * const profile = new Profile('checkout');
   * profile.run(() => JSON.stringify({ ok: true }));
   * const taken = profile.snapshot();
   * if (taken.wallNs > 100e6) console.log(report({ snapshot: taken, title: 'slow request' }));
   * ```
   */
  snapshot(): Snapshot {
    return snapshotOf([{ ...this.#recording.read(), threadId }], true);
  }
}
