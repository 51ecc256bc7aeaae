// Sees an iterable run out, fail, or be left, as its consumer steps through it.
import type { Callable } from '../calls/invoke';
import { hasMethod, isObject } from './detect';
import { derive } from './promises';
import type { Work } from './work';

const isDone = (step: unknown): step is object => isObject(step) && 'done' in step && !!step.done;

/** The `next` of a database cursor gives a record, which may have a field `done` among others. */
const isDoneAndNoRecord = (step: unknown): boolean =>
  isDone(step) && Object.keys(step).every((key) => key === 'done' || key === 'value');

/** After `return`, only a generator that yields in a `finally` block goes on. */
function hasLeft(step: unknown): boolean {
  return !isObject(step) || !('done' in step) || step.done !== false;
}

function followIterator(
  iterator: object,
  isAsync: boolean,
  isLastStep: (step: unknown) => boolean,
  work: Work,
): void {
  const watchSteps = (
    key: string,
    isLast: (step: unknown) => boolean,
    missing?: Callable,
  ): void => {
    const check = (step: unknown): void => {
      if (isLast(step)) work.finish();
    };
    work.intercept(
      iterator,
      key,
      (method, self, args) => {
        const step = work.attempt(method, self, args);
        if (isAsync && isObject(step) && hasMethod(step, 'then')) {
          return derive(step as PromiseLike<unknown>, check, work.fail);
        }
        check(step);
        return step;
      },
      missing,
    );
  };
  watchSteps('next', isLastStep);
  watchSteps('throw', isLastStep);
  // A loop tells an iterator that it is leaving only if the iterator has this method.
  watchSteps('return', hasLeft, (value) =>
    isAsync ? Promise.resolve({ value, done: true }) : { value, done: true },
  );
}

/** Finishes the work when the first loop over an iterable ends, or the iterable is closed. */
export function followIterable(iterable: object, work: Work): void {
  const hasNext = hasMethod(iterable, 'next');
  let isOwnIterator = false;
  if (hasNext) {
    const isLastStep = (step: unknown): boolean =>
      (isOwnIterator ? isDone : isDoneAndNoRecord)(step);
    followIterator(iterable, Symbol.asyncIterator in iterable, isLastStep, work);
  }
  for (const key of [Symbol.asyncIterator, Symbol.iterator]) {
    work.interceptStart(iterable, key, (method, self, args) => {
      const iterator = work.attempt(method, self, args);
      isOwnIterator = hasNext && iterator === iterable;
      if (isObject(iterator) && !isOwnIterator) {
        followIterator(iterator, key === Symbol.asyncIterator, isDone, work);
      }
      return iterator;
    });
  }
  work.intercept(iterable, 'close', work.finishFirst);
}
