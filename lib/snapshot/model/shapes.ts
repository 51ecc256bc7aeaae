import { badType, badValue } from '../../base/arguments';

/**
 * What is wrong with a value. The path is built only as a fault is returned, so valid data costs no
 * string work.
 */
export interface Fault {
  path: string;
  wanted: string;
  got: unknown;
  raise: typeof badType | typeof badValue;
}

/** Finds the first fault in a piece of plain data. */
export type Shape = (value: unknown) => Fault | undefined;

/** A fault in the value itself. */
export function fault(wanted: string, got: unknown, raise: Fault['raise'] = badType): Fault {
  return { path: '', wanted, got, raise };
}

/** The same fault with `step`, such as `.timers` or `[3]`, put in front of its path. */
export function within(step: string, inner: Fault): Fault {
  return { ...inner, path: step + inner.path };
}

/** A number that passes `test`. */
export function numberThat(wanted: string, test: (value: number) => boolean): Shape {
  return (value) => {
    if (typeof value !== 'number') return fault(wanted, value);
    return test(value) ? undefined : fault(wanted, value, badValue);
  };
}

/** Any string. */
export const text: Shape = (value) =>
  typeof value === 'string' ? undefined : fault('a string', value);

/** A boolean. */
export const flag: Shape = (value) =>
  typeof value === 'boolean' ? undefined : fault('true or false', value);

/** The shape, or nothing. */
export function optional(shape: Shape): Shape {
  return (value) => (value === undefined ? undefined : shape(value));
}

/** An array whose items all have the shape. */
export function listOf(item: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return fault('a list', value);
    for (let i = 0; i < value.length; i++) {
      const found = item(value[i]);
      if (found) return within(`[${i}]`, found);
    }
    return undefined;
  };
}

/** The shape, with no second check of the value that passed last. That value must not change. */
export function remembering(shape: Shape): Shape {
  let passed: unknown = Symbol('none');
  return (value) => {
    const found = value === passed ? undefined : shape(value);
    if (!found) passed = value;
    return found;
  };
}

/** The fields of `T`, before they are checked. */
export type Unchecked<T> = Partial<Record<keyof T, unknown>>;

/** The fault of a field, if it has one, as a fault of its object. */
export function inField(key: string, found: Fault | undefined): Fault | undefined {
  return found === undefined ? undefined : within(`.${key}`, found);
}

/** An object in which `check` finds no fault. */
export function objectThat(check: (fields: Record<string, unknown>) => Fault | undefined): Shape {
  return (value) =>
    typeof value !== 'object' || value === null || Array.isArray(value)
      ? fault('an object', value)
      : check(value as Record<string, unknown>);
}

/** An object with a shape for each field of `T`. Other fields pass. */
export function objectOf<T>(fields: Record<keyof T, Shape>): Shape {
  const list = Object.entries<Shape>(fields).map(([key, shape]) => ({ key, shape }));
  return objectThat((value) => {
    for (const { key, shape } of list) {
      const found = shape(value[key]);
      if (found) return within(`.${key}`, found);
    }
    return undefined;
  });
}
