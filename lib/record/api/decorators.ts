// What `timed` and `timedMethods` both need to know about classes and their decorators.
import { cutName } from '../timers/name';

/** Any class. One with a private constructor has no signature for `new`. */
export type AnyClass =
  (abstract new (...args: never) => unknown) | { prototype: object; name: string; length: number };

/** The second argument of a standard decorator. */
export interface DecoratorInfo {
  kind: string;
  name: string | symbol | undefined;
}

/** Whether it is the second argument of a standard decorator. */
export function isDecoratorInfo(value: unknown): value is DecoratorInfo {
  return (
    typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value
  );
}

/** The name of a function, or an empty text. */
export function ownName(fn: unknown): string {
  const name: unknown = typeof fn === 'function' ? fn.name : '';
  return typeof name === 'string' ? name : '';
}

/** `Class.member`, for a class, its prototype or an instance. `name` replaces `Class`. */
export function memberName(
  owner: unknown,
  key: unknown,
  name = ownName(typeof owner === 'function' ? owner : (owner as object | undefined)?.constructor),
): string {
  const member = typeof key === 'symbol' ? `[${key.description ?? ''}]` : String(key);
  return cutName(name === '' ? member : `${name}.${member}`);
}
