/** The overview of a function. It lies over the page of steps, which stays as the user left it. */
import type { Overview } from '../../../server/src/protocol/overview';
import {
  bindKeys,
  type ButtonCommand,
  type Command,
  exportCommand,
  panCommands,
  zoomCommands,
} from './commands';
import { html, iconButton, linkButton } from './dom';
import { drawFlowchart, type Flowchart } from './flowchart';
import type { Point } from './geometry';
import { send } from './host';
import { Viewport } from './viewport';

/** A press that moves further than this is a drag, not a click. */
const clickSlack = 4;

const instructions =
  'Overview of the function. Up and Down read its boxes. Enter goes to the source. O goes back to the steps.';
const advice = 'What points to what in the whole function. Click a box for its source, and drag to pan.';

export class OverviewPage {
  private readonly title = html('h1');
  private readonly canvas = html('div', {
    class: 'canvas',
    tabindex: 0,
    role: 'application',
    'aria-label': instructions,
    'aria-describedby': 'overview-remarks',
  });
  private readonly picture = html('div', { class: 'chart' });
  private readonly stage = html('div', { class: 'stage chart', 'aria-hidden': 'true' });
  private readonly status = html('p', { class: 'status', role: 'status' });
  private readonly remarks = html('p', { id: 'overview-remarks', hidden: '' });
  private readonly element = html('main', { class: 'overview', hidden: '' });
  private readonly viewport: Viewport;
  /** Panzoom sets its first position in a timer, which would undo an earlier one. */
  private readonly viewportSettled: Promise<void>;
  private shown: { overview: Overview; chart: Flowchart } | undefined;
  private wanted: Overview | undefined;
  private selected: Overview['boxes'][number] | undefined;
  private problem: string | undefined;
  private pressedAt: Point = { x: 0, y: 0 };

  constructor(private readonly body: HTMLElement) {
    body.append(this.element);
    this.element.append(this.canvas, this.status, this.remarks, this.stage);
    this.viewport = new Viewport(this.canvas, this.picture);
    this.viewportSettled = new Promise((resolve) => setTimeout(resolve));
    const fit = (): void => this.shown && this.viewport.fit(this.shown.chart.size);
    const buttons: ButtonCommand[] = [
      ...zoomCommands(this.viewport),
      { label: 'Fit', key: '0', codicon: 'screen-full', run: fit },
      exportCommand,
    ];
    const leave = (): void => send({ type: 'overview', isShown: false });
    const icons = buttons.map(({ codicon, label, key, run }) => iconButton(codicon, label, key, run));
    const toolbar = [
      this.title,
      linkButton('Back to the steps', leave),
      html('span', { class: 'buttons' }, ...icons),
    ];
    this.element.prepend(html('div', { class: 'toolbar' }, ...toolbar));
    const keys: Command[] = [
      { label: 'Back to the steps', key: 'O', run: leave },
      { label: 'Select the next box', key: 'Down', run: () => this.selectNext(1) },
      { label: 'Select the previous box', key: 'Up', run: () => this.selectNext(-1) },
      { label: 'Go to the source', key: 'Enter', run: () => this.revealSource() },
      { label: 'Clear the selection', key: 'Escape', run: () => this.select(undefined) },
    ];
    bindKeys([...buttons, ...keys, ...panCommands(this.viewport)], () => this.isOpen);
    this.canvas.addEventListener('pointerdown', ({ x, y }) => (this.pressedAt = { x, y }));
    this.canvas.addEventListener('click', (event) => this.onClick(event));
    window.addEventListener('focus', () => {
      if (this.isOpen && document.activeElement === body) this.canvas.focus();
    });
    new ResizeObserver(() => this.shown && this.viewport.follow(this.shown.chart.size, undefined)).observe(
      this.canvas,
    );
  }

  get isOpen(): boolean {
    return !this.element.hidden;
  }

  show(overview: Overview): void {
    this.setOpen(true);
    this.wanted = overview;
    this.problem = undefined;
    this.draw(overview).catch((error: unknown) => {
      this.showProblem(
        `The overview cannot be drawn: ${error instanceof Error ? error.message : String(error)}.`,
      );
    });
  }

  showProblem(text: string): void {
    this.problem = text;
    this.showStatus();
  }

  /** The page below keeps its size, since it measures its boxes there. */
  setOpen(isOpen: boolean): void {
    if (isOpen === this.isOpen) return;
    const hadFocus = document.hasFocus();
    this.element.hidden = !isOpen;
    this.body.classList.toggle('has-overview', isOpen);
    if (hadFocus) (isOpen ? this.canvas : this.body.querySelector<HTMLElement>('.canvas'))?.focus();
  }

  private async draw(overview: Overview): Promise<void> {
    const before = this.shown;
    const isSameChart = before?.overview.mermaid === overview.mermaid;
    const chart = isSameChart ? before.chart : await drawFlowchart(overview.mermaid, this.stage);
    await this.viewportSettled;
    if (this.wanted !== overview) return;
    this.shown = { overview, chart };
    this.title.textContent = this.title.title = `Overview of ${overview.name}`;
    this.remarks.textContent = overview.remarks.join(' ');
    if (!isSameChart) {
      this.picture.replaceChildren(chart.element);
      if (before?.overview.name !== overview.name) this.viewport.reset();
      this.viewport.follow(chart.size, undefined);
    }
    this.select(isSameChart ? this.selected?.id : undefined);
  }

  private select(id: string | undefined): void {
    this.selected = this.shown?.overview.boxes.find((box) => box.id === id);
    for (const [name, node] of this.shown?.chart.nodes ?? []) {
      node.classList.toggle('selected', name === this.selected?.id);
    }
    this.showStatus();
  }

  private selectNext(direction: 1 | -1): void {
    const boxes = this.shown?.overview.boxes ?? [];
    const current = boxes.findIndex((box) => box === this.selected);
    const next = boxes.at(current < 0 ? Math.min(direction, 0) : (current + direction) % boxes.length);
    this.select(next?.id);
    const node = next && this.shown?.chart.nodes.get(next.id);
    const place = node?.getCTM();
    if (!node || !place) return;
    const { x, y, width, height } = node.getBBox();
    this.viewport.reveal({ x: place.e + x, y: place.f + y, width, height });
  }

  private revealSource(): void {
    if (this.selected) send({ type: 'reveal', position: this.selected.source });
  }

  private onClick({ x, y, target }: MouseEvent): void {
    if (Math.hypot(x - this.pressedAt.x, y - this.pressedAt.y) > clickSlack) return;
    const nodes = [...(this.shown?.chart.nodes ?? [])];
    this.select(nodes.find(([, node]) => target instanceof Node && node.contains(target))?.[0]);
    this.revealSource();
  }

  private showStatus(): void {
    this.element.classList.toggle('stale', this.problem !== undefined);
    const problem = this.problem && `${this.problem}${this.shown ? ' This is the last picture.' : ''}`;
    const text = problem ?? this.selected?.description ?? this.shown?.overview.omission ?? advice;
    if (this.status.textContent !== text) this.status.textContent = text;
  }
}
