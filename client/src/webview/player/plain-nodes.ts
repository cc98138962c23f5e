/** Draws boxes without Mermaid, which would be most of a page's size. All that it adds to a label is a frame. */
import type { PictureBox } from '../../../../server/src/protocol/picture';
import type { NodeMaker } from '../boxes';
import { html, svg } from '../dom';

export const plainNodes: NodeMaker = (boxes, stage, take) => {
  const drawn = boxes.map((box) => {
    const label = html('div', { class: 'plain-label' });
    label.innerHTML = markupOf(box);
    const frame = svg('foreignObject', {}, label);
    return { id: box.id, label, frame, node: svg('g', { class: 'node' }, frame) };
  });
  stage.replaceChildren(svg('svg', {}, ...drawn.map(({ node }) => node)));
  // All are measured before any is changed, so that the browser lays them out once.
  const measured = drawn.map(({ label, frame }) => ({ frame, size: label.getBoundingClientRect() }));
  for (const { frame, size } of measured) {
    frame.width.baseVal.value = size.width;
    frame.height.baseVal.value = size.height;
  }
  take(new Map(drawn.map(({ id, node }) => [id, node])));
};

/** Call after each drawing. Safari ignores an SVG transform above positioned HTML, but heeds the frame's own place. */
export function settleNodes(drawing: Element): void {
  for (const node of drawing.querySelectorAll<SVGGElement>('g.node')) {
    const frame = node.querySelector('foreignObject');
    const centre = node.transform.baseVal.consolidate()?.matrix;
    if (!frame || !centre) continue;
    frame.x.baseVal.value = centre.e - frame.width.baseVal.value / 2;
    frame.y.baseVal.value = centre.f - frame.height.baseVal.value / 2;
    node.removeAttribute('transform');
  }
}

/** The server has written the user's text with Mermaid's entities, which are HTML's without the ampersand. */
function markupOf({ id, mermaid }: PictureBox): string {
  const label = mermaid.slice(`${id}["`.length, -'"]'.length);
  return label.replace(/#(\d+);/g, (_entity, code: string) => `&#${code};`);
}
