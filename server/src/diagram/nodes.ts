/** The links of a list's or a tree's node, drawn without their type, which is the node's own. */
import type { Cell } from '../protocol/snapshot';
import { partsOf, unboxed } from './cells';
import { cellClasses, element, longest, textSpan, valueMarkup } from './markup';
import type { NodeType } from './plan/links';

export function isLinkField(field: Cell, { onward, back }: NodeType): boolean {
  const { label } = field;
  const { content } = unboxed(field);
  const isPlain = ['pointer', 'scalar', 'unknown', 'folded'].includes(content.kind);
  return isPlain && (label === back || onward.includes(label));
}

/** Of old values only nil is shown, since the node would swell for one step to name another. */
export function linkMarkup(cell: Cell): string {
  const { change } = cell;
  // The node that an interface points to shows its own type.
  const { content } = unboxed(cell).content.kind === 'pointer' ? unboxed(cell) : cell;
  const before = change?.before === 'nil' ? 'nil' : undefined;
  const bare: Cell = {
    ...cell,
    type: '',
    change: change && { before },
    content: content.kind === 'folded' ? { kind: 'folded', summary: '…' } : content,
  };
  return valueMarkup(bare);
}

export function branchesOf(node: Cell, type: NodeType): Cell[] {
  return partsOf(node).filter((field) => type.branches.includes(field.label) && isLinkField(field, type));
}

/** Side by side, so that each arrow leaves downwards on its own side. */
export function branchesMarkup(branches: Cell[]): string {
  const cells = branches.map((cell) =>
    element('td', cellClasses(cell), textSpan('name', cell.label, longest.name) + linkMarkup(cell)),
  );
  const table = element('table', ['branches'], element('tr', [], cells.join('')));
  return element('tr', [], element('td', ['foot'], table, 2));
}
