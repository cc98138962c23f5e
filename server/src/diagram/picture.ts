import type { Arrow, Picture } from '../protocol/picture';
import { bracketsOf } from './brackets';
import { isRuntimeObject } from './cells';
import { addressesOf, namesOf } from './names';
import { plannedAlone } from './plan/foresight';
import type { Form } from './plan/forms';
import type { Planned } from './plan/plan';
import { type BoxedCell, cellsReachedBy, type Link, type Scene, tipOf } from './scene';
import { tableOf } from './table';
import { describeCell } from './text';

/** The panel's form of a scene: Mermaid draws each box, and the panel places them and draws the arrows. */
export function pictureOf(
  scene: Scene,
  { forms, attachments, blocks }: Planned = plannedAlone(scene),
): Picture {
  const names = namesOf(scene);
  const cells = [...scene.cells.values()];
  const pointers = [
    ...cells.flatMap((boxed) => formerArrowFrom(boxed, scene) ?? []),
    ...scene.links.map((link) => arrowOf(link, forms.get(link.from.box.id))),
  ];
  const context = {
    brackets: bracketsOf(scene, names),
    tips: new Set(pointers.map(({ to }) => to)),
    addresses: addressesOf(scene),
    forms,
  };
  return {
    boxes: scene.boxes.map((box) => ({
      id: box.id,
      attachment: attachments.get(box.id),
      mermaid: `${box.id}["${tableOf(box, context)}"]`,
    })),
    cells: cells.map(({ cell, box, parent, path }) => ({
      id: cell.id,
      box: box.id,
      parent: parent?.cell.id,
      name: names.get(cell.id) ?? path,
      description: describeCell(scene, cell),
      source: cell.source,
    })),
    arrows: [...pointers, ...cells.flatMap((boxed) => copyArrowTo(boxed, scene) ?? [])],
    blocks,
  };
}

function arrowOf(link: Link, form: Form | undefined): Arrow {
  const isMinor =
    form?.shape === 'tree' && (link.from.cell.label === form.back || form.sentinels.has(link.to.box.id));
  return {
    kind: kindOf(link),
    from: link.from.cell.id,
    to: tipOf(link).id,
    reaches: cellsReachedBy(link).map(({ id }) => id),
    changed: isChanged(link.from),
    ...(isMinor && { isMinor }),
  };
}

function kindOf({ slice, to }: Link): Arrow['kind'] {
  if (slice) return 'slice';
  return isRuntimeObject(to.cell) ? 'reference' : 'pointer';
}

/** An interface and the value in it are drawn as one. */
export function isChanged({ cell, parent }: BoxedCell): boolean {
  return Boolean(cell.change ?? (parent?.cell.content.kind === 'interface' && parent.cell.change));
}

function formerArrowFrom({ cell }: BoxedCell, scene: Scene): Arrow | undefined {
  const to = cell.change?.pointedTo;
  if (to === undefined || !scene.cells.has(to)) return undefined;
  return { kind: 'former', from: cell.id, to, reaches: [], changed: false };
}

/** One arrow stands for a whole struct's copy, so its fields get none. */
export function copyArrowTo({ cell, parent }: BoxedCell, scene: Scene): Arrow | undefined {
  const from = cell.change?.copiedFrom;
  if (from === undefined || from === cell.id || !scene.cells.has(from)) return undefined;
  if (parent?.cell.change?.copiedFrom !== undefined) return undefined;
  return { kind: 'copy', from, to: cell.id, reaches: [], changed: true };
}
