/** The picture: Mermaid's boxes in their places, and the arrows between their cells. */
import type { Arrow, Picture } from '../../../server/src/protocol/picture';
import { drawArrow } from './arrows';
import type { BoxDrawer, DrawnBox, DrawnCell } from './boxes';
import { svg } from './dom';
import { centreOf, type Rect, shifted, type Size } from './geometry';
import { type Arrangement, Layout } from './layout';
import { spacing } from './placement';
import { type PlacedCell, wireOf } from './ports';
import { routeWires } from './route';
import type { LayoutBox } from './shapes';

const headingBaseline = 18;

export class Drawing {
  private readonly headings = svg('g', { class: 'column-headings' });
  private readonly boxes = svg('g', { class: 'nodes' });
  private readonly arrows = svg('g', { class: 'arrows' });
  /** A screen reader gets the memory as text instead. */
  readonly element = svg(
    'svg',
    { class: 'drawing', 'aria-hidden': 'true' },
    this.headings,
    this.boxes,
    this.arrows,
  );

  readonly layout = new Layout();
  size: Size = { width: 0, height: 0 };
  /** The size that it will have at its largest, which is what the zoom is chosen for. */
  plannedSize: Size = this.size;
  private shown: { picture: Picture; drawn: Map<string, DrawnBox> } | undefined;
  private cells = new Map<string, DrawnCell & PlacedCell>();
  private arrowElements = new Map<Arrow, SVGGElement>();

  constructor(readonly drawer: BoxDrawer) {}

  /** `room` is the size that the picture should try to stay within. */
  async draw(picture: Picture, room: Size): Promise<void> {
    this.shown = { picture, drawn: await this.drawer.draw(picture.boxes) };
    this.arrange(room);
  }

  /** Places the boxes that were last drawn. */
  arrange(room: Size): void {
    if (!this.shown) return;
    const { picture, drawn } = this.shown;
    const arrangement = this.layout.arrange(layoutBoxes(picture, drawn), picture.blocks, room);
    this.size = { width: arrangement.width, height: arrangement.height };
    this.plannedSize = arrangement.planned;
    this.element.setAttribute('width', String(arrangement.width));
    this.element.setAttribute('height', String(arrangement.height));
    this.showHeadings(arrangement);
    this.showBoxes(drawn, arrangement);
    this.showArrows(picture.arrows, arrangement);
    for (const { id, name, description } of picture.cells.toReversed()) {
      this.elementOf(id)?.setAttribute('title', `${name}: ${description}`);
    }
  }

  elementOf(cellId: string): Element | undefined {
    return this.cells.get(cellId)?.element;
  }

  rectOf(cellId: string): Rect | undefined {
    const cell = this.cells.get(cellId);
    return cell && shifted(cell.rect, cell.box);
  }

  /** Where to look at this step: its first change, or else the frame that took it. */
  centreOfInterest(): Rect | undefined {
    const cells = [...this.cells.values()];
    const changed = cells.find(({ element }) => element.classList.contains('changed'));
    const cell = changed ?? cells.findLast(({ element }) => element.closest('.running'));
    return cell && shifted(cell.rect, cell.box);
  }

  /** Gives a class to exactly these cells, the brackets of those that are slices, and these arrows. */
  mark(className: string, cellIds: Iterable<string>, arrows: Arrow[] = []): void {
    for (const element of this.element.querySelectorAll(`.${className}`)) element.classList.remove(className);
    for (const id of cellIds) {
      for (const element of this.element.querySelectorAll(`.cell-${id}, .bracket-${id}`)) {
        element.classList.add(className);
      }
    }
    for (const arrow of arrows) this.arrowElements.get(arrow)?.classList.add(className);
  }

  private showHeadings({ objectsLeft }: Arrangement): void {
    const heading = (text: string, x: number): SVGTextElement => svg('text', { x, y: headingBaseline }, text);
    this.headings.replaceChildren(heading('VARIABLES', spacing.left));
    if (objectsLeft !== undefined) this.headings.append(heading('WHAT THEY POINT TO', objectsLeft));
  }

  /** A box that did not change stays in the document, so the browser need not lay it out again. */
  private showBoxes(drawn: Map<string, DrawnBox>, arrangement: Arrangement): void {
    const nodes = new Set<Element>([...drawn.values()].map(({ node }) => node));
    for (const node of [...this.boxes.children]) if (!nodes.has(node)) node.remove();
    this.cells = new Map();
    for (const [id, { node, cells }] of drawn) {
      const box = arrangement.boxes.get(id);
      if (!box) continue;
      const centre = centreOf(box);
      node.setAttribute('transform', `translate(${centre.x}, ${centre.y})`);
      if (node.parentNode !== this.boxes) this.boxes.append(node);
      for (const [cellId, cell] of cells) this.cells.set(cellId, { ...cell, box });
    }
  }

  private showArrows(arrows: Arrow[], arrangement: Arrangement): void {
    const wired = arrows.flatMap((arrow) => {
      const wire = wireOf(arrow, arrows, this.cells);
      return wire ? { arrow, wire } : [];
    });
    const paths = routeWires(
      arrangement,
      wired.map(({ wire }) => wire),
    );
    this.arrowElements = new Map();
    wired.forEach(({ arrow }, index) => {
      const path = paths[index];
      if (!path) return;
      const element = drawArrow(arrow, path);
      element.classList.toggle('unreachable', Boolean(this.elementOf(arrow.from)?.closest('.unreachable')));
      this.arrowElements.set(arrow, element);
    });
    const changedLast = [...this.arrowElements].sort(([a], [b]) => Number(a.changed) - Number(b.changed));
    this.arrows.replaceChildren(...changedLast.map(([, element]) => element));
    this.mark(
      'copied',
      arrows.filter(({ kind }) => kind === 'copy').map(({ from }) => from),
    );
  }
}

function layoutBoxes({ boxes }: Picture, drawn: Map<string, DrawnBox>): LayoutBox[] {
  return boxes.map(({ id, attachment }) => {
    const { width = 0, height = 0 } = drawn.get(id) ?? {};
    if (!attachment) return { id, width, height };
    const { to, beside } = attachment;
    const level = beside === undefined ? undefined : drawn.get(to)?.cells.get(beside)?.rect.y;
    return { id, width, height, attachment: { to, level } };
  });
}
