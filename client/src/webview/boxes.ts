/** Has boxes drawn, and measures the cells in them. */
import type { PictureBox } from '../../../server/src/protocol/picture';
import { html, idsIn } from './dom';
import { centreOf, type Rect, type Size } from './geometry';
import type { CellShape } from './ports';

export interface DrawnBox extends Size {
  /** It is centred on its origin. */
  node: SVGGElement;
  cells: Map<string, DrawnCell>;
}

export interface DrawnCell extends CellShape {
  element: Element;
}

/** Draws a node for each box on the stage, and calls `take` with them, by box id, while they are there. */
export type NodeMaker = (
  boxes: PictureBox[],
  stage: HTMLElement,
  take: (nodes: Map<string, SVGGElement>) => void,
) => Promise<void> | void;

/** Boxes that are no longer shown are kept for stepping back, up to this many. */
const mostKept = 300;

export class BoxDrawer {
  /** Out of sight and never zoomed, so that measurements are in the picture's own units. */
  readonly stage = html('div', { class: 'stage', 'aria-hidden': 'true' });
  /** By Mermaid source, least recently shown first. A step redraws only the boxes that it changes. */
  private readonly drawn = new Map<string, DrawnBox>();

  constructor(private readonly makeNodes: NodeMaker) {}

  /** By box id. */
  async draw(boxes: PictureBox[]): Promise<Map<string, DrawnBox>> {
    const missing = boxes.filter((box) => !this.drawn.has(box.mermaid));
    if (missing.length > 0) await this.render(missing);
    const result = new Map<string, DrawnBox>();
    for (const { id, mermaid: source } of boxes) {
      const box = this.drawn.get(source);
      if (!box) throw new Error(`${id} was not drawn`);
      this.drawn.delete(source);
      this.drawn.set(source, box);
      result.set(id, box);
    }
    const excess = this.drawn.size - boxes.length - mostKept;
    for (const source of [...this.drawn.keys()].slice(0, Math.max(0, excess))) this.drawn.delete(source);
    return result;
  }

  /** Call when fonts change, since sizes then do. */
  forget(): void {
    this.drawn.clear();
  }

  private async render(boxes: PictureBox[]): Promise<void> {
    const sources = new Map(boxes.map((box) => [box.id, box.mermaid]));
    await this.makeNodes(boxes, this.stage, (nodes) => {
      for (const [id, node] of nodes) this.drawn.set(sources.get(id) ?? id, measure(node));
      // Taking the nodes out spares Mermaid from serialising them.
      for (const node of nodes.values()) {
        node.remove();
        // The next drawing of the same box would have the same id.
        node.removeAttribute('id');
      }
    });
  }
}

function measure(node: SVGGElement): DrawnBox {
  const frame = (node.querySelector('foreignObject') ?? node).getBoundingClientRect();
  const rectOf = (element: Element): Rect => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: x - frame.x, y: y - frame.y, width, height };
  };
  const cells = new Map<string, DrawnCell>();
  for (const element of node.querySelectorAll('.cell')) {
    const rect = rectOf(element);
    const dot = element.querySelector('.dot');
    const form = formOf(element, rect);
    const cell: DrawnCell = { element, rect, form, dot: dot ? centreOf(rectOf(dot)) : undefined };
    for (const id of idsIn(element, 'cell-')) cells.set(id, cell);
  }
  return { node, cells, width: frame.width, height: frame.height };
}

function formOf(cell: Element, { x }: Rect): CellShape['form'] {
  if (cell.matches('.linked.list .heading')) return 'listNode';
  if (cell.matches('.linked.tree .heading')) return 'treeNode';
  if (cell.matches('.heading')) return 'heading';
  if (cell instanceof HTMLTableRowElement) return 'row';
  if (cell.closest('.branches')) return 'branch';
  return x < 2 && cell.closest('.open') ? 'first' : 'element';
}
