import type { FactCache } from '../../flow/cache';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { functionsNaming } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import type { IrFunction, Local } from '../../ir/ir';
import { operationsOf } from '../../ir/visit';
import { coreType, kindOf } from '../../types/shape';

const REFERENCE_KINDS = ['slice', 'map', 'chan', 'interface'];

/** Parameters that point to a reference, and are only ever followed to read it. */
export function needlessPointersOf(facts: Facts): Local[] {
  return facts.fn.params.filter((local) => {
    const { type } = local;
    if (local.role !== 'param' || local.addressed || type.kind !== 'pointer') return false;
    if (!REFERENCE_KINDS.includes(kindOf(type.element)) || coreType(type.element).kind === 'unknown') {
      return false;
    }
    const { root } = facts.space.variable(local);
    const target = facts.space.pointeeOf(root);
    const uses = facts.byKind.read.filter(({ cell }) => cell === root);
    const isAssigned = facts.byKind.write.some(({ cell }) => cell === root || cell === target);
    return (
      uses.length > 0 &&
      !isAssigned &&
      uses.every((use) => use.use !== 'copy' && isFollowed(facts, use, target))
    );
  });
}

/** Such a call reads through the pointer later than it is passed, which is what the pointer is for. */
export function isCalledLater(cache: FactCache, { func, parent }: IrFunction): boolean {
  const callers = func ? functionsNaming(cache, func) : [parent ?? []].flat();
  return callers
    .flatMap(operationsOf)
    .some((call) => call.kind === 'call' && call.mode !== 'call' && calledFunc(call) === func);
}

/** As against being compared, or having the address of its target taken again. */
function isFollowed(facts: Facts, use: FlowEvent, target: Cell): boolean {
  const next = eventsOfOperation(facts, use).find(
    ({ index, kind }) => index > use.index && kind !== 'signal',
  );
  return next?.kind === 'read' && next.cell === target;
}
