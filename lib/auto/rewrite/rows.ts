// Gives each function of a file the name of its row: `Db.query (src/db.ts:12)`.
import type { AnyNode } from 'acorn';
import type { FileChoice } from '../file-choice';
import type { Position } from './lines';
import { Namer, type Path } from './names';
import type { SourceMap } from './source-map';

/** A method starts at its name. */
function startOf({ node, outer }: Path): number {
  const holder: AnyNode | undefined = outer?.node;
  const isMethod =
    holder?.type === 'MethodDefinition' ||
    (holder?.type === 'Property' && (holder.method || holder.kind !== 'init'));
  return isMethod && holder.value === node ? holder.key.start : node.start;
}

/** Gives a function from a function's path to its row, or to nothing if it is not to be timed. */
export function rowsIn(
  file: string,
  choice: FileChoice,
  positionOf: (offset: number) => Position,
  map: SourceMap | undefined,
): (path: Path) => string | undefined {
  const namer = new Namer(({ name, start }) => map?.nameAt(positionOf(start)) ?? name);
  const shownPaths = new Map<string, string | undefined>();
  const taken = new Set<string>();
  return (path) => {
    const start = positionOf(startOf(path));
    const origin = map ? map.originOf(start, positionOf(path.node.end - 1)) : { file, ...start };
    if (origin === undefined) return undefined;
    if (!shownPaths.has(origin.file)) {
      shownPaths.set(
        origin.file,
        choice.times(file, origin.file) ? choice.shown(origin.file) : undefined,
      );
    }
    const shown = shownPaths.get(origin.file);
    if (shown === undefined) return undefined;
    const place = `${namer.nameOf(path)} (${shown}:${origin.line + 1}`;
    // Two functions must not share a row.
    if (taken.has(place)) return `${place}:${origin.column + 1})`;
    taken.add(place);
    return `${place})`;
  };
}
