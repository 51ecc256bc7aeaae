// Pages bundle this file, so it imports nothing.

/** The items of all the lists by key, with the keys in order of first appearance. */
export function groupAcross<T, Key>(
  lists: Iterable<readonly T[]>,
  keyOf: (item: T) => Key,
): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const list of lists) {
    for (const item of list) {
      const key = keyOf(item);
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

/** The same for one list. Node 20 has no `Map.groupBy`. */
export function groupBy<T, Key>(
  items: Iterable<T>,
  keyOf: (item: T) => Key,
): Map<Key, [T, ...T[]]> {
  return groupAcross([[...items]], keyOf);
}
