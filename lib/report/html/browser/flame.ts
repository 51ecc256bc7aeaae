import flamegraph, { type Laid } from 'd3-flame-graph';
import { select } from 'd3-selection';
import { button, card, element } from '../../browser/dom';
import { framesOf, SIZES, type Frame } from '../frames';
import { leadingTo, timerOf, type Item } from '../items';
import { markWaiting, partsLegend } from './flame-parts';
import { sizeTabs } from './flame-size';
import { frameLabel, frameText, whyResized } from './flame-text';
import type { Report } from './report';
import { note, onKeys, onWidth } from './widgets';

const FRAME_HEIGHT = 22;
const NARROWEST_PIXELS = 3;
const HINT = 'Click or Enter zooms in, Escape zooms out, arrow keys move.';
const FLAT_NOTE =
  'Flat timing: the timers stand side by side, even where one ran inside another. Nested timing gives the call tree.';

/** The flame graph, drawn from the top down. */
export class Flame {
  readonly element: HTMLElement;
  readonly #report: Report;
  readonly #graph = element('div', { className: 'graph', tabIndex: 0, role: 'application' });
  readonly #status = element('p', { className: 'status', role: 'status' });
  readonly #reset: HTMLButtonElement;
  #frames: Frame[] = [];

  constructor(report: Report) {
    this.#report = report;
    this.#graph.ariaLabel = `Flame graph. ${HINT}`;
    this.#reset = button('Reset zoom', () => {
      report.zoom(undefined);
      this.#graph.focus();
    });
    const hasRunning = report.flameTop.some((item) => item.runNs !== undefined);
    const controls = hasRunning ? [partsLegend(), sizeTabs(report)] : [];
    this.element = card('flame', 'Flame graph', note(HINT), ...controls, this.#reset);
    this.element.append(this.#graph, this.#status);
    if (!report.data.nested) this.element.append(note(FLAT_NOTE));

    onWidth(this.#graph, this.#draw);
    report.on('zoom', () => {
      this.#draw();
      if (report.zoomed) this.#scrollTo('.selected');
    });
    report.on('select', () => {
      this.#mark();
      this.#scrollTo('.selected');
    });
    report.on('search', () => {
      this.#mark();
      this.#scrollTo('.match');
    });
    onKeys(this.#graph, {
      ArrowUp: this.#mover((frame) => frame.parent),
      ArrowDown: this.#mover((frame) => frame.children.find((it) => it.kind !== 'rest')),
      ArrowLeft: this.#mover((frame) => this.#beside(frame, -1)),
      ArrowRight: this.#mover((frame) => this.#beside(frame, 1)),
      Enter: () => {
        report.zoom(this.#selectedFrame()?.item ?? report.zoomed);
      },
      Escape: () => {
        report.zoom(undefined);
      },
    });
  }

  // The library's own zoom lays out every node again, so each zoom gives it only what will show.
  readonly #draw = (): void => {
    const report = this.#report;
    const width = this.#graph.clientWidth;
    const least = NARROWEST_PIXELS / Math.max(width, 1);
    this.#frames = framesOf(report.flameTop, report.zoomed, least, SIZES[report.sizedBy]);
    const [root] = this.#frames;
    this.#reset.disabled = report.zoomed === undefined;
    if (!root?.value) {
      this.#graph.replaceChildren(note(`No section ${report.sizedBy}.`));
      this.#describe(undefined);
      return;
    }
    let levels = 0;
    for (let frame = this.#frames.at(-1); frame; frame = frame.parent) levels++;
    const chart = flamegraph<Frame>()
      .width(width)
      .height(levels * FRAME_HEIGHT)
      .cellHeight(FRAME_HEIGHT)
      .inverted(true)
      .transitionDuration(0)
      .getName(({ data }) => frameLabel(data, report))
      .setLabelHandler(({ data }) => frameText(data, report))
      .setColorMapper(({ data }) => report.colorOf(data.kind === 'item' ? data.item : undefined));
    const box = element('div');
    select<HTMLElement, unknown>(box).datum(root).call(chart);
    this.#graph.replaceChildren(box);
    const boxes = select(box).selectAll<SVGGElement, Laid<Frame>>('g');
    // Whatever its duration, the library grows each box from nothing, and a quick click would miss.
    boxes.select('rect').attr('width', ({ x0, x1 }) => (x1 - x0) * width);
    boxes.select('div').text(({ data }) => frameLabel(data, report));
    boxes
      .on('click', (_, { data: { item } }) => {
        if (item) report.select(item);
        report.zoom(item);
      })
      .on('mouseover', (_, { data }) => {
        this.#describe(data);
      })
      .on('mouseout', () => {
        this.#describe(this.#selectedFrame());
      });
    boxes.classed(
      'squeezed',
      ({ data }) => data.squeezed || whyResized(data, report) !== undefined,
    );
    markWaiting(boxes, report);
    this.#mark();
  };

  readonly #mark = (): void => {
    const { matches, tree } = this.#report;
    const selected = this.#selectedFrame();
    const timer = this.#selectedTimer();
    const isSelected = (frame: Frame): boolean =>
      frame === selected ||
      (frame.kind === 'item' && !!frame.item && timerOf(frame.item) === timer);
    const leading = leadingTo(matches ? tree.all.filter(matches) : []);
    const isFound = (item: Item | undefined): boolean => !!item && !!matches?.(item);
    // The frame that sums narrow items also stands for all that is below them.
    const isMatch = ({ narrow, item }: Frame): boolean =>
      narrow ? narrow.some((it) => leading.has(it) || isFound(it)) : isFound(item);
    select(this.#graph)
      .selectAll<SVGGElement, Laid<Frame>>('g')
      .classed('selected', ({ data }) => isSelected(data))
      .classed('match', ({ data }) => isMatch(data));
    this.#graph.classList.toggle('searching', matches !== undefined);
    this.#describe(selected);
  };

  /** Scrolls the graph, and not the page, to the first of some frames unless one is in sight. */
  #scrollTo(selector: string): void {
    const { top, bottom } = this.#graph.getBoundingClientRect();
    const boxes = Array.from(this.#graph.querySelectorAll(selector), (it) =>
      it.getBoundingClientRect(),
    );
    if (boxes.length === 0 || boxes.some((box) => box.top >= top && box.bottom <= bottom + 1))
      return;
    this.#graph.scrollTop += Math.min(...boxes.map((box) => box.top)) - (top + bottom) / 2;
  }

  /** The name that is selected on all its paths, by way of its flat row. */
  #selectedTimer(): string | undefined {
    const { selected } = this.#report;
    const isWhole = selected && !selected.path && this.#report.viewOf(selected) === 'flat';
    return isWhole && !selected.hidden ? timerOf(selected) : undefined;
  }

  #describe(frame: Frame | undefined): void {
    this.#status.textContent = frame ? frameText(frame, this.#report) : '';
  }

  #selectedFrame(): Frame | undefined {
    const { selected } = this.#report;
    return selected && this.#frames.find((it) => it.kind !== 'rest' && it.item === selected);
  }

  /** The next frame of the same level, whatever its parent. */
  #beside(frame: Frame, step: number): Frame | undefined {
    const level = this.#frames.filter(
      (it) => it.kind !== 'rest' && it.item?.level === frame.item?.level,
    );
    return level[level.indexOf(frame) + step];
  }

  #mover(next: (frame: Frame) => Frame | undefined): () => void {
    return () => {
      const from = this.#selectedFrame();
      const to = from ? next(from) : this.#frames.find((it) => it.kind === 'item');
      if (!to?.item) return;
      this.#report.select(to.item);
      this.#graph.querySelector('.selected')?.scrollIntoView({ block: 'nearest' });
    };
  }
}
