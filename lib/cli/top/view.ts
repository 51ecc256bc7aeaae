// What the user has chosen to see, and how each key changes that.
import { isCharacter } from './keys';

/** In the order of their columns. */
export const SORTS = [
  'name',
  'calls',
  'ran',
  'self-ran',
  'p50',
  'p99',
  'longest-block',
  'failed',
  'open',
] as const;

/** The column that the rows are sorted by. */
export type Sort = (typeof SORTS)[number];

/** `table` is flat. */
export const FORMATS = ['tree', 'table'] as const;

/** How the rows are arranged. */
export type Format = (typeof FORMATS)[number];

/** The user's choices. Until a sort or a format is chosen, it is the one that suits the figures. */
export interface View {
  sort?: Sort;
  format?: Format;
  /** The patterns of `--match`. */
  match?: readonly string[];
  /** Text that a name must contain, in either case. */
  filter: string;
  /** Whether keys go into the filter. */
  isTyping: boolean;
  isPaused: boolean;
  /** How many rows are scrolled off the top. */
  offset: number;
}

/** What is on the screen, as far as keys depend on it. */
export interface Shown {
  sort: Sort;
  format: Format;
  /** How many rows fit. */
  pageRows: number;
  /** The offset at which the last row is in sight. */
  lastOffset: number;
}

/** The view before any key is pressed. */
export function firstView({ sort, format, match }: Pick<View, 'sort' | 'format' | 'match'>): View {
  return { sort, format, match, filter: '', isTyping: false, isPaused: false, offset: 0 };
}

function changeWhileTyping({ filter }: View, key: string): Partial<View> | undefined {
  if (key === 'enter') return { isTyping: false };
  if (key === 'backspace') return { filter: filter.replace(/.$/su, ''), offset: 0 };
  return isCharacter(key) ? { filter: filter + key, offset: 0 } : undefined;
}

function changeFor(view: View, key: string, shown: Shown): Partial<View> {
  const { pageRows, lastOffset } = shown;
  const scroll = (rows: number): Partial<View> => ({
    offset: Math.max(0, Math.min(Math.min(view.offset, lastOffset) + rows, lastOffset)),
  });
  const moveSort = (columns: number): Partial<View> => ({
    sort: SORTS.at((SORTS.indexOf(view.sort ?? shown.sort) + columns) % SORTS.length),
    offset: 0,
  });
  switch (key) {
    case 's':
    case 'right':
      return moveSort(1);
    case 'left':
      return moveSort(-1);
    case 't':
      return { format: (view.format ?? shown.format) === 'tree' ? 'table' : 'tree', offset: 0 };
    case 'p':
    case ' ':
      return { isPaused: !view.isPaused };
    case '/':
      return { isTyping: true };
    case 'escape':
      return { filter: '', isTyping: false };
    case 'up':
      return scroll(-1);
    case 'down':
      return scroll(1);
    case 'page-up':
      return scroll(-pageRows);
    case 'page-down':
      return scroll(pageRows);
    case 'home':
      return scroll(-Infinity);
    case 'end':
      return scroll(Infinity);
    default:
      return {};
  }
}

/** The view after a key, or undefined if the key quits. */
export function press(view: View, key: string, shown: Shown): View | undefined {
  if (key === 'ctrl-c' || (key === 'q' && !view.isTyping)) return undefined;
  const typed = view.isTyping ? changeWhileTyping(view, key) : undefined;
  return { ...view, ...(typed ?? changeFor(view, key, shown)) };
}
