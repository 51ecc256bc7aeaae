// Sees a subscription to an Observable end. It never subscribes itself.
import type { Callable } from '../calls/invoke';
import { hasMethod, isObject } from './detect';
import type { Work } from './work';

/** A subscription of RxJS, which runs what is added to it when it ends in any way. */
interface Teardowns {
  add(teardown: () => void): unknown;
}

const takesTeardowns = (value: unknown): value is Teardowns =>
  isObject(value) && hasMethod(value, 'add') && hasMethod(value, 'unsubscribe');

/** The observer's `error` and `complete`, made to finish the work first. */
function endings(observer: unknown, error: unknown, complete: unknown, work: Work): Callable[] {
  const ending =
    (handler: unknown, isError: boolean): Callable =>
    (...args) => {
      if (isError) work.fail();
      else work.finish();
      if (typeof handler === 'function') return Reflect.apply(handler, observer, args) as unknown;
      // The library reports this just as it reports an error that has no handler.
      if (isError) throw args[0];
      return undefined;
    };
  return [ending(error, true), ending(complete, false)];
}

/** The arguments of `subscribe`, changed so that they finish the work. */
function observing(args: unknown[], work: Work): unknown[] {
  const [first, second, third] = args;
  if (takesTeardowns(first)) {
    // An operator's subscriber must stay itself: it stops a source that never returns.
    work.intercept(first, 'complete', work.finishFirst);
    work.intercept(first, 'error', (method, self, given) => {
      work.fail();
      return Reflect.apply(method, self, given);
    });
    first.add(work.finish);
    return args;
  }
  if (typeof first !== 'object' || first === null) {
    return [first ?? (() => undefined), ...endings(undefined, second, third, work)];
  }
  const observer = first as Record<string, unknown>;
  const [error, complete] = endings(observer, observer.error, observer.complete, work);
  // A copy, since one observer may serve many Observables.
  const copy: Record<string, unknown> = { error, complete };
  for (const key of ['start', 'next']) {
    const handler = observer[key];
    if (typeof handler === 'function') copy[key] = handler.bind(observer);
  }
  return [copy, ...args.slice(1)];
}

/** Finishes the work when the first subscription completes, fails or is unsubscribed. */
export function followObservable(observable: object, work: Work): void {
  work.interceptStart(observable, 'subscribe', (subscribe, self, args) => {
    const subscription = work.attempt(subscribe, self, observing(args, work));
    if (takesTeardowns(subscription)) subscription.add(work.finish);
    else if (isObject(subscription)) work.intercept(subscription, 'unsubscribe', work.finishFirst);
    return subscription;
  });
}
