/** The picture as the user handles it: pointing, selecting, unfolding, panning and zooming. */
import type { Picture, PictureCell } from '../../../server/src/protocol/picture';
import { BoxDrawer, type NodeMaker } from './boxes';
import { html, iconButton, idsIn, linkButton } from './dom';
import { Drawing } from './drawing';
import type { Point } from './geometry';
import { send } from './host';
import { sharingWith } from './sharing';
import { Viewport } from './viewport';

/** A press that moves further than this is a drag, not a click. */
const clickSlack = 4;

const instructions =
  'Memory diagram. Left and Right step. Up and Down read its cells. Enter goes to the source or unfolds. N goes to the next change.';

export class Canvas {
  readonly drawing: Drawing;
  readonly viewport: Viewport;
  readonly element = html('div', {
    class: 'canvas',
    tabindex: 0,
    role: 'application',
    'aria-label': instructions,
  });
  private readonly selection = html('span', { class: 'selection', role: 'status' });
  private readonly actions = html('span', { class: 'actions' });
  private readonly inspector = html('div', { class: 'inspector' }, this.selection, this.actions);
  private picture: Picture = { boxes: [], cells: [], arrows: [], blocks: [] };
  private selectedId: string | undefined;
  private pressedAt: Point = { x: 0, y: 0 };

  constructor(parent: HTMLElement, makeNodes: NodeMaker) {
    this.drawing = new Drawing(new BoxDrawer(makeNodes));
    parent.append(this.element, this.inspector, this.drawing.drawer.stage);
    this.viewport = new Viewport(this.element, this.drawing.element);
    this.element.addEventListener('pointerdown', ({ x, y }) => (this.pressedAt = { x, y }));
    this.element.addEventListener('click', (event) => this.onClick(event));
    this.element.addEventListener('pointerover', ({ target }) =>
      this.light(idAround(target, 'cell') ?? this.selectedId),
    );
    this.element.addEventListener('pointerleave', () => this.light(this.selectedId));
    new ResizeObserver(() => this.onResize()).observe(parent);
  }

  async show(picture: Picture): Promise<void> {
    await this.drawing.draw(picture, this.viewport.room());
    this.picture = picture;
    this.viewport.follow(this.drawing.plannedSize, this.drawing.centreOfInterest());
    this.select(this.selectedId);
  }

  /** Call before showing another function, whose ids mean other things. */
  reset(): void {
    this.selectedId = undefined;
    this.drawing.layout.forget();
    this.viewport.reset();
  }

  /** Moves the selection through the cells in reading order. An interface and its value are one stop. */
  selectNext(direction: 1 | -1): void {
    const stops = this.picture.cells.filter(
      ({ id, parent }) =>
        parent === undefined || this.drawing.elementOf(id) !== this.drawing.elementOf(parent),
    );
    const current = stops.findIndex(({ id }) => id === this.selectedId);
    const next = stops.at(current < 0 ? Math.min(direction, 0) : (current + direction) % stops.length);
    this.select(next?.id);
    const rect = next && this.drawing.rectOf(next.id);
    if (rect) this.viewport.reveal(rect);
  }

  select(cellId: string | undefined): void {
    this.selectedId = cellId;
    const cell = this.selected();
    this.drawing.mark('selected', cell ? [cell.id] : []);
    this.light(cell?.id);
    this.inspector.classList.toggle('empty', !cell);
    const description = cell ? [html('code', {}, cell.name), ` ${cell.description}`] : [];
    if (this.selection.textContent !== (cell ? `${cell.name} ${cell.description}` : '')) {
      this.selection.replaceChildren(...description);
    }
    const hadFocus = this.actions.contains(document.activeElement);
    this.actions.replaceChildren(...(cell ? this.actionsFor(cell) : []));
    if (hadFocus) (this.actions.querySelector('button') ?? this.element).focus();
  }

  /** Unfolds the selected cell if it has more to show, or else goes to its source. */
  activate(): void {
    const cell = this.selected();
    if (cell && this.isFolded(cell)) send({ type: 'unfold', cell: cell.id });
    else if (cell) this.revealSource(cell);
  }

  goToNextChange(): void {
    const cell = this.selected();
    if (cell) send({ type: 'move', move: { to: 'change', cell: cell.id } });
  }

  private selected(): PictureCell | undefined {
    return this.cellWithId(this.selectedId);
  }

  private cellWithId(cellId: string | undefined): PictureCell | undefined {
    return this.picture.cells.find(({ id }) => id === cellId);
  }

  private actionsFor(cell: PictureCell): HTMLButtonElement[] {
    return [
      linkButton('Next change', () => this.goToNextChange()),
      ...(this.isFolded(cell) ? [linkButton('Unfold', () => this.activate())] : []),
      iconButton('close', 'Clear the selection', 'Escape', () => this.select(undefined)),
    ];
  }

  private isFolded({ id }: PictureCell): boolean {
    return this.drawing.element.querySelector(`.unfold-${id}`) !== null;
  }

  /** A field or an element has no source of its own, so it goes to that of what it is part of. */
  private revealSource(cell: PictureCell | undefined): void {
    if (cell?.source) send({ type: 'reveal', position: cell.source });
    else if (cell) this.revealSource(this.cellWithId(cell.parent));
  }

  private onResize(): void {
    // A hidden canvas has no room to lay anything out for.
    if (this.element.clientWidth === 0) return;
    const room = this.viewport.room();
    if (!this.drawing.layout.isFor(room)) {
      this.drawing.arrange(room);
      this.light(this.selectedId);
    }
    this.viewport.follow(this.drawing.plannedSize, undefined);
  }

  private onClick({ x, y, target }: MouseEvent): void {
    if (Math.hypot(x - this.pressedAt.x, y - this.pressedAt.y) > clickSlack) return;
    const folded = idAround(target, 'unfold');
    if (folded !== undefined) {
      send({ type: 'unfold', cell: folded });
      return;
    }
    this.select(idAround(target, 'cell'));
    this.revealSource(this.selected());
  }

  private light(cellId: string | undefined): void {
    const shared = this.cellWithId(cellId) && cellId ? sharingWith(this.picture, cellId) : undefined;
    this.drawing.mark('lit', shared?.cells ?? [], shared?.arrows);
    this.drawing.element.classList.toggle('has-lit', Boolean(shared?.arrows.length));
  }
}

/** The id in the nearest element that has the classes `KIND` and `KIND-ID`. */
function idAround(target: EventTarget | null, kind: 'cell' | 'unfold'): string | undefined {
  const element = target instanceof Element ? target.closest(`.${kind}`) : null;
  return element ? idsIn(element, `${kind}-`)[0] : undefined;
}
