import { summedWallNs } from '../../../snapshot/model/share';
import { Marks } from '../../text/marks';
import { formatDuration } from '../../units';
import { CallGraph } from '../call-graph';
import { SIZES } from '../frames';
import {
  ancestorsOf,
  hottest,
  isOther,
  linkItems,
  searchFor,
  type Item,
  type Items,
} from '../items';
import type { PageData, PageSpread } from '../page-data';
import { whyPartial } from '../partial';

/** The two tables. */
export type View = PageData['opensOn'];

type Change = 'select' | 'search' | 'zoom';

const OTHER_NOTE = 'The sum of light calls that there was no room to keep apart.';

/** Hues in OKLCH. Those that follow each other are far apart. */
const HUES = [250, 60, 160, 350, 205, 100, 300, 25, 130];

/**
 * The figures, and what the reader has selected, searched for and zoomed into. The parts of the
 * page communicate only through this object.
 */
export class Report {
  readonly data: PageData;
  readonly tree: Items;
  readonly flat: Items;
  readonly callGraph: CallGraph;
  /** The top of the flame graph: the tree that ran here, or under flat timing every timer. */
  readonly flameTop: Item[];
  /** The time that counts as 100% for shares. */
  readonly wholeNs: number;
  readonly marks: Marks;
  selected: Item | undefined;
  matches: ((item: Item) => boolean) | undefined;
  /** What fills the flame graph's width. */
  zoomed: Item | undefined;
  /** What the widths in the flame graph stand for. */
  sizedBy: keyof typeof SIZES = 'time';
  readonly #colors = new Map<string, string>();
  readonly #listeners: Record<Change, (() => void)[]> = { select: [], search: [], zoom: [] };

  constructor(data: PageData) {
    this.data = data;
    this.tree = linkItems(data.tree);
    this.flat = linkItems(data.flat);
    const top = data.nested ? this.tree.top : this.flat.top;
    this.flameTop = top.filter((item) => !item.remote && !item.outside);
    this.callGraph = new CallGraph(this.tree, this.flat);
    // By time, a function that only starts async work is too narrow to show what that work did.
    if (data.auto && this.flameTop.some((item) => SIZES.ran(item) >= 1)) this.sizedBy = 'ran';
    this.wholeNs = summedWallNs(data);
    this.marks = new Marks(data.ranks, false);
    this.selected = hottest(this[data.opensOn].all);
    for (const { name } of [...this.tree.all, ...this.flat.all]) {
      const color = `oklch(var(--frame-tone) ${HUES[this.#colors.size % HUES.length] ?? 0})`;
      if (!this.#colors.has(name)) this.#colors.set(name, color);
    }
  }

  /** Writes a time in the report's unit. */
  readonly time = (ns: number): string => formatDuration(ns, this.data);

  /** The colour of its name, the same wherever it appears. */
  colorOf(item: Item | undefined): string {
    const color = item && !item.hidden && !item.remote && this.#colors.get(item.name);
    return color || 'var(--frame-plain)';
  }

  /** What the marks on its row mean. */
  notesOn(item: Item): string[] {
    const marks = new Marks(this.data.ranks, false);
    marks.after(item, item.remote);
    // The reason for a partial row is given below, for that row alone.
    marks.time({ ...item, partial: false }, this.data);
    marks.beforeCpu(item);
    for (const key of item.bounds ?? []) marks.beforeFigure(item, key);
    const notes = [...marks.notes];
    const why = whyPartial(item);
    if (why) notes.unshift(why);
    if (isOther(item) && this.data.auto) notes.push(OTHER_NOTE);
    if (item.hidden) notes.push("The sum of the rows hidden by the report's top or threshold.");
    if (item.remote) notes.push('It ran elsewhere, so it has no share of this run.');
    if (item.outside) notes.push('The tree lacks some or all of its calls. This row has them all.');
    return notes;
  }

  /** How the time of its name is spread over the ranks. */
  spreadOf(item: Item): PageSpread | undefined {
    return item.spread === undefined ? undefined : this.data.spreads[item.spread];
  }

  /** The table that it is a row of. */
  viewOf(item: Item): View {
    return this.flat.top.includes(item) ? 'flat' : 'tree';
  }

  /** Calls `listener` after each such change. */
  on(change: Change, listener: () => void): void {
    this.#listeners[change].push(listener);
  }

  /** Picks the item that the details are of. */
  select(item: Item): void {
    this.selected = item;
    this.#tell('select');
  }

  /** Starts a search, or with no text ends it. */
  search(query: string): void {
    this.matches = searchFor(query);
    this.#tell('search');
  }

  /** Whether the flame graph has a frame for it. */
  canZoom(item: Item): boolean {
    const hasWidth = SIZES[this.sizedBy](item) >= 1;
    return !item.remote && hasWidth && this.flameTop.includes(ancestorsOf(item)[0] ?? item);
  }

  /** Zooms the flame graph into an item, or with none all the way out. */
  zoom(item: Item | undefined): void {
    this.zoomed = item;
    this.#tell('zoom');
  }

  /** Sizes the flame graph by another figure. It zooms out of an item that then has no width. */
  sizeBy(figure: keyof typeof SIZES): void {
    this.sizedBy = figure;
    this.zoom(this.zoomed && this.canZoom(this.zoomed) ? this.zoomed : undefined);
  }

  #tell(change: Change): void {
    for (const listener of this.#listeners[change]) listener();
  }
}
