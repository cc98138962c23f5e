/** Has Mermaid lay out and draw a whole flowchart, for the panel's style sheet to colour. */
import mermaid from 'mermaid';
import type { Size } from './geometry';

export interface Flowchart {
  element: SVGSVGElement;
  size: Size;
  /** By their names in the source. */
  nodes: Map<string, SVGGElement>;
}

let drawings = 0;

/** Mermaid measures the labels in `stage`, and sanitises what it gives back. */
export async function drawFlowchart(source: string, stage: HTMLElement): Promise<Flowchart> {
  // Mermaid would remove the chart on show if the next had its id.
  const { svg } = await mermaid.render(`flowchart${drawings++}`, source, stage);
  const element = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg');
  if (!element) throw new Error('Mermaid did not draw the overview');
  for (const sheet of element.querySelectorAll('style')) sheet.remove();
  for (const shape of element.querySelectorAll('.label-container, .label-container *')) {
    shape.removeAttribute('style');
  }
  element.ariaHidden = 'true';
  const nodes = new Map<string, SVGGElement>();
  for (const node of element.querySelectorAll<SVGGElement>('g.node')) {
    const name = /-(\w+)-\d+$/.exec(node.id)?.[1];
    if (name) nodes.set(name, node);
  }
  const { width, height } = element.viewBox.baseVal;
  return { element, size: { width, height }, nodes };
}
