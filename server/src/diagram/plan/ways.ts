/** The references that decide what each object or structure is placed near. */
import type { Block } from '../../protocol/picture';
import { type Box, type BoxedCell, type Scene, tipOf } from '../scene';
import type { Unit } from './extents';
import type { Forms } from './forms';
import type { Structure, Subject } from './structures';

export interface Way {
  subject: Subject;
  /** The id of the cell that refers to it. */
  cell: string;
  anchor: NonNullable<Block['anchor']>;
  weight: number;
}

/** A structure belongs to the object that holds it, more than to a variable that walks through it. */
const holderWeight = 3;

/** The shortest way from a variable to each subject, and the ways from objects that are no further to a structure. */
export function waysOf(
  scene: Scene,
  { attachments }: Forms,
  units: Map<string, Unit>,
  structures: Map<string, Structure>,
): Way[] {
  const unitOf = ({ id }: Box): string => attachments.get(id)?.to ?? id;
  const subjectOf = (box: Box): Subject => structures.get(unitOf(box)) ?? unitOf(box);
  const topOf = (boxed: BoxedCell | undefined): number =>
    boxed ? (units.get(unitOf(boxed.box))?.tops.get(boxed.cell.id) ?? topOf(boxed.parent)) : 0;
  const ways: Way[] = [];
  const depths = new Map(
    scene.boxes.filter(({ kind }) => kind === 'variables').map((box) => [subjectOf(box), 0]),
  );
  for (const [source, depth] of depths) {
    for (const link of scene.links) {
      const { from, to } = link;
      if (subjectOf(from.box) !== source) continue;
      const subject = subjectOf(to.box);
      const known = depths.get(subject);
      const isHeld = typeof subject !== 'string' && typeof source === 'string' && depth > 0;
      if (known !== undefined && !(isHeld && depth <= known)) continue;
      depths.set(subject, known ?? depth + 1);
      const anchor = { unit: unitOf(from.box), y: topOf(from), tipY: topOf(scene.cells.get(tipOf(link).id)) };
      ways.push({ subject, cell: from.cell.id, anchor, weight: isHeld ? holderWeight : 1 });
    }
  }
  return ways;
}
