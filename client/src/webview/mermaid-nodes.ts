/** Has Mermaid draw the panel's boxes. */
import mermaid, { type InternalHelpers, type LayoutData, type SVG } from 'mermaid';
import type { NodeMaker } from './boxes';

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

export const mermaidNodes: NodeMaker = async (boxes, stage, take) => {
  // Mermaid's own layouts would move every box at every step, so this one only takes the drawn nodes.
  const render = async (data: LayoutData, svg: SVG, helpers: InternalHelpers): Promise<void> => {
    take(await insertNodes(data, svg, helpers));
  };
  mermaid.registerLayoutLoaders([{ name: layoutName, loader: () => Promise.resolve({ render }) }]);
  const source = ['flowchart LR', ...boxes.map((box) => box.mermaid)].join('\n');
  await mermaid.render('mermaid-boxes', source, stage);
};

/** Mermaid sanitises each label as it draws it. */
async function insertNodes(
  { nodes, config }: LayoutData,
  svg: SVG,
  helpers: InternalHelpers,
): Promise<Map<string, SVGGElement>> {
  svg.select('style').remove();
  const group = svg.select<SVGGElement>('g');
  const draw = async (node: LayoutData['nodes'][number]): Promise<[string, SVGGElement][]> => {
    const element = node.isGroup ? null : (await helpers.insertNode(group, node, { config })).node();
    return element instanceof SVGGElement ? [[node.id, element]] : [];
  };
  return new Map((await Promise.all(nodes.map(draw))).flat());
}
