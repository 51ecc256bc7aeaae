// The source map of a compiled file: where its functions came from, and the map of the rewritten file.
import { fileURLToPath } from 'node:url';
import {
  decodedMappings,
  encode,
  FlattenMap,
  traceSegment,
  type SourceMapSegment,
  type TraceMap,
} from '../../vendor/source-map';
import type { MapText } from '../find-map';
import type { Position } from './lines';

/** A place in an author's file. */
export interface Origin extends Position {
  /** A path, or what the map has in place of one. */
  file: string;
}

/** Code of some length that is inserted at a position. */
export interface Shift extends Position {
  length: number;
}

function pathOf(source: string): string {
  return source.startsWith('file:')
    ? fileURLToPath(source)
    : source.replace(/^webpack:\/\/[^/]*\/(\.\/)?/, '');
}

export class SourceMap {
  private readonly map: TraceMap;

  constructor({ text, url }: MapText) {
    this.map = new FlattenMap(text, url);
  }

  /** Where a piece of code starts in the author's file. A compiler's own helper has no such place. */
  originOf(start: Position, end: Position): Origin | undefined {
    const [first, last] = [start, end].map(({ line, column }) =>
      traceSegment(this.map, line, column),
    );
    const segment = first?.[1] === undefined ? this.firstBetween(start, end) : first;
    // A helper on the same line as mapped code has no mapping of its own.
    if (segment?.[1] === undefined || (segment === last && segment[0] < start.column))
      return undefined;
    return {
      file: pathOf(this.map.resolvedSources[segment[1]] ?? ''),
      line: segment[2] ?? 0,
      column: segment[3] ?? 0,
    };
  }

  /** The author's name for the identifier at a position, where a minifier has changed it. */
  nameAt({ line, column }: Position): string | undefined {
    const segment = traceSegment(this.map, line, column);
    return segment?.[0] === column && segment[4] !== undefined
      ? this.map.names[segment[4]]
      : undefined;
  }

  /** The comment that gives the map of the rewritten file. `shifts` are in order. */
  commentAfter(shifts: readonly Shift[]): string {
    let next = 0;
    const mappings = decodedMappings(this.map).map((segments, line) => {
      let moved = 0;
      return segments.map(([column, ...origin]) => {
        for (
          let it = shifts[next];
          it && (it.line - line || it.column - column) <= 0;
          it = shifts[++next]
        ) {
          if (it.line === line) moved += it.length;
        }
        return [column + moved, ...origin] as SourceMapSegment;
      });
    });
    const { names, resolvedSources: sources, sourcesContent } = this.map;
    const json = JSON.stringify({
      version: 3,
      sources,
      sourcesContent,
      names,
      mappings: encode(mappings),
    });
    // In two parts, so that no tool takes this line for the map of this file.
    return [
      '//#',
      `sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString('base64')}\n`,
    ].join(' ');
  }

  private firstBetween(start: Position, end: Position): SourceMapSegment | undefined {
    const segment = decodedMappings(this.map)[start.line]?.find(
      ([column]) => column > start.column,
    );
    return segment && (end.line > start.line || segment[0] < end.column) ? segment : undefined;
  }
}
