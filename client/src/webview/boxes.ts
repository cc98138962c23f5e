/** Has Mermaid draw boxes, and measures the cells in them. */
import mermaid, { type InternalHelpers, type LayoutData, type SVG } from 'mermaid';
import type { PictureBox } from '../../../server/src/protocol/picture';
import { html, idsIn } from './dom';
import { centreOf, type Rect, type Size } from './geometry';
import type { CellShape } from './ports';

export interface DrawnBox extends Size {
  /** Mermaid's node, which is centred on its origin. */
  node: SVGGElement;
  cells: Map<string, DrawnCell>;
}

export interface DrawnCell extends CellShape {
  element: Element;
}

/** Boxes that are no longer shown are kept for stepping back, up to this many. */
const mostKept = 300;

const layoutName = 'unplaced';

mermaid.initialize({
  startOnLoad: false,
  securityLevel: 'strict',
  suppressErrorRendering: true,
  layout: layoutName,
  look: 'classic',
  theme: 'base',
  maxTextSize: 5_000_000,
  flowchart: { padding: 0, wrappingWidth: 2000, minNodeWidth: 0, useMaxWidth: false },
});

export class BoxDrawer {
  /** Out of sight and never zoomed, so that measurements are in the picture's own units. */
  readonly stage = html('div', { class: 'stage', 'aria-hidden': 'true' });
  /** By Mermaid source, least recently shown first. A step redraws only the boxes that it changes. */
  private readonly drawn = new Map<string, DrawnBox>();

  /** By box id. */
  async draw(boxes: PictureBox[]): Promise<Map<string, DrawnBox>> {
    const missing = boxes.filter((box) => !this.drawn.has(box.mermaid));
    if (missing.length > 0) await this.render(missing);
    const result = new Map<string, DrawnBox>();
    for (const { id, mermaid: source } of boxes) {
      const box = this.drawn.get(source);
      if (!box) throw new Error(`Mermaid did not draw ${id}`);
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
    // Mermaid's own layouts would move every box at every step, so this one only takes the drawn nodes.
    const render = async (data: LayoutData, svg: SVG, helpers: InternalHelpers): Promise<void> => {
      for (const [id, box] of await takeNodes(data, svg, helpers)) this.drawn.set(sources.get(id) ?? id, box);
    };
    mermaid.registerLayoutLoaders([{ name: layoutName, loader: () => Promise.resolve({ render }) }]);
    await mermaid.render('mermaid-boxes', ['flowchart LR', ...sources.values()].join('\n'), this.stage);
  }
}

/** Mermaid sanitises each label as it draws it. Taking the nodes out spares it from serialising them too. */
async function takeNodes(
  { nodes, config }: LayoutData,
  svg: SVG,
  helpers: InternalHelpers,
): Promise<[string, DrawnBox][]> {
  svg.select('style').remove();
  const group = svg.select<SVGGElement>('g');
  const draw = async (node: LayoutData['nodes'][number]): Promise<[string, SVGGElement][]> => {
    const element = node.isGroup ? null : (await helpers.insertNode(group, node, { config })).node();
    return element instanceof SVGGElement ? [[node.id, element]] : [];
  };
  const elements = (await Promise.all(nodes.map(draw))).flat();
  const boxes = elements.map(([id, element]): [string, DrawnBox] => [id, measure(element)]);
  for (const [, element] of elements) {
    element.remove();
    // The next drawing of the same box would have the same id.
    element.removeAttribute('id');
  }
  return boxes;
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
    const elementForm = rect.x < 2 && element.closest('.open') ? 'first' : 'element';
    const form = element instanceof HTMLTableRowElement ? 'row' : elementForm;
    const cell: DrawnCell = { element, rect, form, dot: dot ? centreOf(rectOf(dot)) : undefined };
    for (const id of idsIn(element, 'cell-')) cells.set(id, cell);
  }
  return { node, cells, width: frame.width, height: frame.height };
}
