/** Which boxes of a scene are drawn as parts of something larger: a node, a row of a grid, a call on a stack. */
import type { Attachment } from '../../protocol/picture';
import { partsOf } from '../cells';
import type { Box, Link, Scene } from '../scene';
import { fitsInStrip } from '../strip';
import { isNode, linksByBox, type NodeType } from './links';

export interface RowForm {
  shape: 'row';
  /** The characters in the grid's longest value, so that the columns line up. */
  cellWidth: number;
  /** One row numbers the columns for all. */
  showsIndices: boolean;
}

export type Form = NodeType | RowForm;

/** Both are by box id. */
export interface Forms {
  forms: Map<string, Form>;
  attachments: Map<string, Attachment>;
}

export function formsOf(scene: Scene, types: ReadonlyMap<string, NodeType>): Forms {
  const found: Forms = { forms: new Map(), attachments: new Map() };
  const byBox = linksByBox(scene);
  let stack = '';
  for (const box of scene.boxes) {
    if (box.kind === 'variables') {
      if (box.startsGroup) stack = box.id;
      else found.attachments.set(box.id, { to: stack });
    } else if (isNode(box)) {
      const type = types.get(box.cell.type);
      if (type) addNode(found, box, type, byBox.get(box) ?? []);
    }
  }
  // A node's own array is no grid's spine, so the nodes go first.
  for (const [box, links] of byBox) {
    if (box.kind === 'object' && !isNode(box) && !box.unreachable) addGrid(found, box, links);
  }
  return found;
}

/** The arrays and maps that a node holds, such as that of its children, hang under it. */
function addNode({ forms, attachments }: Forms, node: Box, type: NodeType, links: Link[]): void {
  forms.set(node.id, type);
  for (const { to } of links) {
    const { kind } = to.cell.content;
    if ((kind === 'array' || kind === 'map') && !attachments.has(to.box.id)) {
      attachments.set(to.box.id, { to: node.id });
    }
  }
}

/** Rows that share an array are no grid, and drawing them as one would hide just that. */
function addGrid({ forms, attachments }: Forms, spine: Box, links: Link[]): void {
  const rows = links.filter(({ from, slice }) => slice && from.parent && !from.parent.parent);
  const isRow = ({ to: { cell, box } }: Link): boolean =>
    cell.content.kind === 'array' && fitsInStrip(cell.content) && !attachments.has(box.id);
  const plain = rows.filter(isRow);
  if (attachments.has(spine.id) || new Set(rows.map(({ to }) => to)).size < rows.length) return;
  const values = plain.flatMap(({ to }) => partsOf(to.cell));
  const cellWidth = Math.max(
    1,
    ...values.map(({ content }) => (content.kind === 'scalar' ? content.text.length : 1)),
  );
  const longest = Math.max(...plain.map(({ to }) => partsOf(to.cell).length));
  for (const row of plain) {
    const holder = row.from.cell.id;
    const showsIndices = row === plain.at(-1) && partsOf(row.to.cell).length === longest;
    forms.set(row.to.box.id, { shape: 'row', cellWidth, showsIndices });
    attachments.set(row.to.box.id, { to: spine.id, beside: holder });
  }
}
