import {
  badValue,
  checkChoice,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkString,
  checkStrings,
} from '../base/arguments';
import type { Snapshot } from '../snapshot/model/types';
import type { Selection } from '../snapshot/select/rows';
import { SORTS, type Sort } from '../snapshot/select/sort';
import { COLUMN_CHOICES, withHyphens, type ColumnChoice } from './column-names';
import { UNITS, type Unit } from './units';

/** Every report format. */
export const FORMATS = [
  'table',
  'tree',
  'stages',
  'ranks',
  'intervals',
  'overhead',
  'json',
  'csv',
  'folded',
  'dot',
  'trace',
  'html',
  'prometheus',
  'server-timing',
  'functions',
] as const;

/**
 * The form of a report.
 * - `table`: a row for each name.
 * - `tree`: the call tree, from the `nested` setting.
 * - `stages`: each top-level call, with the names that ran inside it.
 * - `functions`: the hottest paths and functions, after automatic timing.
 * - `ranks`: which thread or process is slowest, and in what.
 * - `intervals`: whether periodic calls came on time, from `expectedIntervalNs`.
 * - `overhead`: what the timing itself cost.
 * - `html`: an interactive page in one file.
 * - `json`: the whole snapshot, for `readSnapshot`.
 * - `trace`: single calls for Perfetto or speedscope, from the `timeline` setting.
 * - `csv`, `folded` (flame graphs), `dot` (Graphviz), `prometheus` and `server-timing`: for other
 *   programs.
 *
 * @example
 * ```ts
 * import { report, type Format } from 'tickwatch';
 *
 * const format: Format = 'csv';
 * console.log(report({ format }));
 * ```
 */
export type Format = (typeof FORMATS)[number];

/**
 * What `report` and `writeReport` show, and how. Leaving rows out changes no figure of the others.
 *
 * @example
 * ```ts
 * import { report, type ReportOptions } from 'tickwatch';
 *
 * const options: ReportOptions = { title: 'build', sort: 'calls', top: 10, unit: 'ms' };
 * console.log(report(options));
 * ```
 */
export interface ReportOptions {
  /**
   * The form of the report. By default `functions` after automatic timing, `tree` for any other
   * call tree, and else `table`. `writeReport` goes by a file's extension first.
   */
  format?: Format;
  /** The figures to show, as from `snapshot()`. By default those of this moment. */
  snapshot?: Snapshot;
  /** Text that starts the heading. By default none. */
  title?: string;
  /**
   * The figure to sort by, largest first, or `name`, or `order` of first use. By default tables
   * sort by `time`, and trees by `order`.
   */
  sort?: Sort;
  /**
   * Shows only this many of the largest rows (in a tree, under each parent), and sums the rest in
   * one. By default all.
   */
  top?: number;
  /** Sums the rows below this percentage of the run in one. From 0, the default, to 100. */
  threshold?: number;
  /**
   * The names to show; by default all. `*` matches any text, and a leading `-` excludes. A tree
   * keeps the ancestors of a match.
   */
  match?: string | readonly string[];
  /** Shows only the stopwatches whose `groups` option has one of these. By default all. */
  groups?: string | readonly string[];
  /**
   * Shows one rank (a thread or process), by its label, such as `worker 3`, or the number in that.
   * By default all are merged.
   */
  rank?: string | number;
  /**
   * Shows only the subtree at this path from the top: `'build:parse'` or `['build', 'parse']`.
   * After automatic timing, a function's name is enough.
   */
  under?: string | readonly string[];
  /** Gives each node of the tree a table row of its own, named `parent:child`. By default false. */
  paths?: boolean;
  /** Shows only this many levels of the tree. By default all. */
  depth?: number;
  /** The columns after the name, in order. `default` and `all` stand for several: `['default', 'min']`. */
  columns?: ColumnChoice | readonly ColumnChoice[];
  /** The unit of every time. By default `auto`, which picks one for each figure. */
  unit?: Unit;
  /**
   * How many characters to fit, at least 20. By default the terminal's width, and elsewhere 100
   * with names kept whole.
   */
  width?: number;
  /**
   * Uses colour. By default only when writing to a terminal, unless `NO_COLOR` is set or `TERM` is
   * `dumb`.
   */
  color?: boolean;
  /** Draws with ASCII only, and leaves names as they are. By default false. */
  ascii?: boolean;
}

/** What text is laid out for. */
export interface Screen {
  /** Infinity where nothing has to be cut to fit. */
  width: number;
  color: boolean;
  ascii: boolean;
}

/** The checked options that a format gets. Its snapshot is already narrowed to the `rank` asked for. */
export interface Layout extends Selection, Screen {
  /** Users' text, not yet escaped; empty where there is none. */
  title: string;
  unit: Unit;
  columns?: readonly ColumnChoice[];
  /** The figures are those of a running process, so text lists what is open. */
  isLive?: boolean;
}

/** Checked report options. The snapshot is still to be checked. */
export interface Request {
  format: Format | undefined;
  snapshot: unknown;
  rank: string | undefined;
  layout: Layout;
}

const LEAST_WIDTH = 20;
const KEYS: readonly (keyof ReportOptions)[] = [
  'format',
  'snapshot',
  'title',
  'sort',
  'top',
  'threshold',
  'match',
  'groups',
  'rank',
  'under',
  'paths',
  'depth',
  'columns',
  'unit',
  'width',
  'color',
  'ascii',
];

/** The screen that suits a terminal, or a file or string where there is none. */
export function screenOf(terminal?: { columns: number }): Screen {
  if (terminal === undefined) return { width: Infinity, color: false, ascii: false };
  const { NO_COLOR, TERM } = process.env;
  const width = Math.max(terminal.columns, LEAST_WIDTH);
  return { width, color: !NO_COLOR && TERM !== 'dumb', ascii: false };
}

/** As `checkChoice`, but it also takes the spellings that `withHyphens` knows. */
function checkSpelledChoice<T extends string>(
  key: string,
  value: unknown,
  choices: readonly T[],
): T {
  const found = choices.find(
    (choice) => typeof value === 'string' && choice === withHyphens(value),
  );
  return found ?? checkChoice(key, value, choices);
}

function checkColumns(key: string, value: unknown): ColumnChoice[] {
  const names = checkStrings(key, value).flatMap((text) => text.split(','));
  if (names.length === 0) throw badValue(key, 'at least one column', value);
  return names.map((name) => checkSpelledChoice(key, name.trim(), COLUMN_CHOICES));
}

/** Checks report options, and fills in what the screen decides. */
export function checkReportOptions(value: unknown, screen = screenOf()): Request {
  const options = checkOptions('options', value, KEYS);
  const given = <T>(
    key: keyof ReportOptions,
    check: (key: string, it: unknown) => T,
  ): T | undefined => (options[key] === undefined ? undefined : check(key, options[key]));
  const limit = (key: keyof ReportOptions, least: number): number | undefined =>
    given(key, (_, it) => (it === Infinity ? it : checkInteger(key, it, least)));
  return {
    format: given('format', (key, it) => checkChoice(key, it, FORMATS)),
    snapshot: options.snapshot,
    rank: given('rank', (key, it) =>
      typeof it === 'number' ? String(checkInteger(key, it)) : checkString(key, it),
    ),
    layout: {
      title: given('title', checkString) ?? '',
      sort: given('sort', (key, it) => checkSpelledChoice(key, it, SORTS)),
      top: limit('top', 1),
      threshold: given('threshold', (key, it) => checkNumber(key, it, 0, 100)),
      match: given('match', checkStrings),
      groups: given('groups', checkStrings),
      under: given('under', (key, it) => (typeof it === 'string' ? it : checkStrings(key, it))),
      paths: given('paths', checkFlag),
      depth: limit('depth', 1),
      columns: given('columns', checkColumns),
      unit: given('unit', (key, it) => checkChoice(key, it, UNITS)) ?? 'auto',
      width: limit('width', LEAST_WIDTH) ?? screen.width,
      color: given('color', checkFlag) ?? screen.color,
      ascii: given('ascii', checkFlag) ?? screen.ascii,
    },
  };
}
