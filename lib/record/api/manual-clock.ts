import { badValue, checkNumber } from '../../base/arguments';
import { coded } from '../../base/errors';
import { native } from '../addon/native';

/**
 * A clock for tests that moves only when it is told to. `useManualClock()` returns one.
 *
 * @example
 * ```ts
 * import { time } from 'tickwatch';
 * import { useManualClock, type ManualClock } from 'tickwatch/testing';
 *
 * const clock: ManualClock = useManualClock();
 * time('query', () => clock.advance(1500));
 * clock.restore();
 * ```
 */
export interface ManualClock {
  /**
   * Moves the clock forward by `ns` nanoseconds. Fractions are carried over to the next call. It
   * throws `ERR_TICKWATCH_CLOCK_RESTORED` after `restore()`, or after another `useManualClock()`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   * import { useManualClock } from 'tickwatch/testing';
   *
   * const clock = useManualClock();
   * const watch = new StopWatch('query').start();
   * clock.advance(2e6);
   * console.log(watch.stop()); // => 2000000
   * clock.restore();
   * ```
   */
  advance(ns: number | bigint): void;
  /**
   * Puts the thread back on the real clock, which goes on from the time that this one has reached.
   * A second call does nothing.
   *
   * @example
   * ```ts
   * import { time } from 'tickwatch';
   * import { useManualClock } from 'tickwatch/testing';
   *
   * const clock = useManualClock();
   * try {
   *   time('query', () => clock.advance(1500));
   * } finally {
   *   clock.restore();
   * }
   * ```
   */
  restore(): void;
}

let inUse: ManualClock | undefined;

/**
 * Puts this thread on a clock that moves only when it is told to, so that a test can assert exact
 * times. Recording runs through the same code as usual. Other threads, processor time and
 * `sleepMillis` stay real. A test runner's fake timers do not affect tickwatch, so use this
 * instead.
 *
 * @example
 * ```ts
 * import { StopWatch, time } from 'tickwatch';
 * import { useManualClock } from 'tickwatch/testing';
 *
 * const clock = useManualClock();
 * time('query', () => clock.advance(1500));
 * console.log(StopWatch.get('query').getCumulative()); // => 1500
 * clock.restore();
 * ```
 */
export function useManualClock(): ManualClock {
  let fraction = 0;
  const clock: ManualClock = {
    advance(ns) {
      const carried = typeof ns === 'bigint' ? fraction : fraction + (checkNumber('ns', ns) % 1);
      if (inUse !== clock) {
        const message = 'this manual clock was restored or replaced; call useManualClock() again';
        throw coded('ERR_TICKWATCH_CLOCK_RESTORED', new Error(message));
      }
      const whole = typeof ns === 'bigint' ? ns : BigInt(Math.floor(ns));
      if (!native.advance(whole + BigInt(Math.floor(carried)))) {
        throw badValue('ns', 'at least 0, and keep the clock below 2^62', ns);
      }
      fraction = carried % 1;
    },
    restore() {
      if (inUse !== clock) return;
      inUse = undefined;
      native.useManualClock(false);
    },
  };
  native.useManualClock(true);
  return (inUse = clock);
}
