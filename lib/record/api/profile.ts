import { checkFunction } from '../../base/arguments';
import type { Snapshot } from '../../snapshot/model/types';
import { Collector } from '../calls/collector';
import { runTracked } from '../calls/wrapped';
import { threadId } from '../core/native';
import { checkName } from '../state/name';
import { settings } from '../state/settings';
import { forProfile } from '../state/shared';
import { snapshotOf } from './snapshot';

/** A separate call tree for one request or job, whether or not nested timing is on. */
export class Profile {
  readonly #name: string;
  readonly #collector = new Collector();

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
    const collector = this.#collector;
    try {
      return runTracked(forProfile(this.#name), fn, undefined, undefined, collector) as T;
    } finally {
      collector.dropWith(this);
    }
  }

  /** What it has collected so far. Its wall time is the time during which it was running. */
  snapshot(): Snapshot {
    return snapshotOf([{ ...this.#collector.read(), threadId }]);
  }
}
