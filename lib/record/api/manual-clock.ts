import { badValue, checkNumber } from '../../base/arguments';
import { coded } from '../../base/errors';
import { native } from '../addon/native';

/** A clock that moves only when it is told to. */
export interface ManualClock {
  /** Moves it on. It counts whole nanoseconds, and carries fractions over to the next call. */
  advance(ns: number | bigint): void;
  /** Goes back to the real clock, from the time that this one has reached. */
  restore(): void;
}

let inUse: ManualClock | undefined;

/** Has this thread record on a manual clock, through the same native code as the real one. */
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
