/**
 * Makes `this` the given object, so that a subclass can add private fields to it. Such a field is
 * as hidden from the program as a WeakMap, at a fraction of the cost. Write to the result of
 * `new`: a bundler drops a `new` whose result is unused. Give a subclass a constructor: on Node 20 the
 * default one calls the iterator of arrays, which a program can replace or delete.
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Its constructor is its use.
export class Adopting {
  constructor(object: object) {
    return object;
  }
}
