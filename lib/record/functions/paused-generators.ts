// A generator need not be run to its end. Its call then gives the sample that it has so far: when
// the generator is collected, or at exit.
import type { Call } from '../calls/call';
import { closeCall } from '../calls/open-close';
import { asOwnCode, warnOfError } from './own-code';

const unfinished = new Set<Call>();

function close(call: Call): void {
  unfinished.delete(call);
  closeCall(call);
}

const dropped = new FinalizationRegistry(close);

/** Call it at a generator's first pause. Only the generator may hold `owner`. */
export function keepUntilDropped(owner: object, call: Call): void {
  asOwnCode(() => {
    unfinished.add(call);
    dropped.register(owner, call, owner);
  });
}

/** Call it when such a generator has ended. */
export function forget(owner: object, call: Call): void {
  asOwnCode(() => {
    unfinished.delete(call);
    dropped.unregister(owner);
  });
}

/** For the 'exit' event. One that is in the middle of a step stays open, like any other call. */
export function closePausedGenerators(): void {
  try {
    unfinished.forEach((call) => {
      if (call.canBeParent === false) close(call);
    });
  } catch (error) {
    warnOfError(error);
  }
}
