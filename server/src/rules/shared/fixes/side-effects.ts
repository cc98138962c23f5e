/** What else changes when the writes to a copy are made to reach its original. */
import { availableFirst } from '../../../edit/build';
import { changes, mayChange, withCaveat } from '../../../edit/caveat';
import type { Caveat, Fix } from '../../../edit/fix';
import { setsWhole } from '../../../flow/copies';
import { type CopyWrite, copyWritesOf } from '../../../flow/copy-writes';
import type { FlowEvent } from '../../../flow/events';
import type { Facts } from '../../../flow/interpret/analyse';
import { writeMayChange } from '../../../flow/may-change';
import { readsFrom } from '../../../flow/observation';
import { allAfter, type EventTest, findAfter } from '../../../flow/timeline';
import { contains } from '../../../syntax/walk';
import { code, nameOf, partCode } from '../../../wording/code';

/** Only what the function is known to write counts, since sharing is what these fixes are for. */
export function withSideEffects(facts: Facts, mended: CopyWrite, fixes: readonly Fix[]): Fix[] {
  const caveat = scratchWrite(facts, mended) ?? liveSnapshot(facts, mended) ?? movingSubject(facts, mended);
  return availableFirst(...fixes.map((fix) => withCaveat(fix, caveat)));
}

/** Another part of the copy is changed and then used, which may be all that it was changed for. */
function scratchWrite(facts: Facts, { local, lost }: CopyWrite): Caveat | undefined {
  const writes = copyWritesOf(facts).filter((other) => other.local === local);
  const isMistake = ({ write: { cell } }: CopyWrite): boolean =>
    writes.some((other) => other.lost && other.write.cell.overlaps(cell));
  const scratch = lost ? writes.find((other) => !isMistake(other)) : undefined;
  return scratch && changes(`the write to ${partCode(local, scratch.write.cell)} reaches the original too`);
}

function liveSnapshot(facts: Facts, { local, origin }: CopyWrite): Caveat | undefined {
  const { root } = facts.space.variable(local);
  const copying = 'write' in origin ? origin.write : undefined;
  const copiesAgain: EventTest = (event) => event === copying;
  const changesOriginal: EventTest = (event) =>
    event.kind === 'write' &&
    event.cell.object !== root.object &&
    event.how !== 'extend' &&
    writeMayChange(event, local.type);
  const writes = copying
    ? allAfter(facts, copying, changesOriginal, copiesAgain)
    : facts.events.filter(changesOriginal);
  // Once the copy has been assigned as a whole, as in a swap, it holds nothing of the original.
  const renews: EventTest = (event) => copiesAgain(event) || setsWhole(event, root);
  const isSeen = (write: FlowEvent): boolean =>
    findAfter(facts, write, (event) => readsFrom(event, root), renews) !== undefined;
  return writes.some(isSeen) ? mayChange(`${nameOf(local)} follows changes to the original`) : undefined;
}

/** A range evaluates its subject once, and `s[i]` does at each use. What the loop spells out, the edit sees to. */
function movingSubject(facts: Facts, { origin }: CopyWrite): Caveat | undefined {
  if (origin.kind !== 'range') return undefined;
  const { subject, body } = origin.loop;
  const cells = facts.byKind.read.filter((read) => contains(subject, read.node)).map(({ cell }) => cell);
  const moves = facts.byKind.write.some(
    (write) =>
      write.at.cause &&
      !write.imprecise &&
      contains(body, write.node) &&
      cells.some((cell) => write.cell.contains(cell)),
  );
  return moves ? mayChange(`the loop follows changes to ${code(facts.fn.home, subject)}`) : undefined;
}
