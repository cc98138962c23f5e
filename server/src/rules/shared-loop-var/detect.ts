/** Addresses of loop variables, and closures over them, that outlive their iteration. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, captures, keepsCarrying, refersTo } from '../../flow/carrying';
import type { KeepEvent, Operation } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { holdsReferences } from '../../flow/memory/references';
import { eventsOfOperation } from '../../flow/operation-effects';
import { renews } from '../../flow/renewal';
import { isOverwritten } from '../../flow/retention';
import type { EventTest } from '../../flow/timeline';
import { typeOfCell } from '../../flow/typing';
import type { Local, Loop } from '../../ir/ir';
import { rootOf, valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';

export interface SharedLoopVariable {
  readonly local: Local;
  readonly loop: Loop;
  /** The `&v`, or the use in the closure. */
  readonly node: Node;
  readonly captured: boolean;
  readonly keep: KeepEvent;
}

export function sharedLoopVariablesOf(cache: FactCache, facts: Facts): SharedLoopVariable[] {
  return facts.fn.locals.flatMap((local) => {
    const { loop } = local;
    if (!loop || loop.perIteration || !local.addressed) return [];
    const { root } = facts.space.variable(local);
    const turns = facts.byKind.write.filter(
      ({ cell, store, at }) =>
        cell === root && store && at.block.loop === loop && isInHeader(loop, at.operation),
    );
    const isShared: AtomTest = (atom) => refersTo(root)(atom) || captures(local)(atom);
    const isRenewal: EventTest = (event) => renews(event, root.object);
    const found = new Map<Node, SharedLoopVariable>();
    for (const keep of keepsCarrying(facts, isShared)) {
      if (isLinkBack(facts, keep, root)) continue;
      if (!turns.some((turn) => isOverwritten(cache, facts, keep, turn, isRenewal))) continue;
      for (const atom of keep.carried.filter(isShared)) {
        const node =
          atom.kind === 'closure'
            ? firstUse(factsOf(cache, atom.site.fn), local)
            : 'site' in atom && atom.site?.node;
        if (node && !found.has(node)) {
          found.set(node, { local, loop, node, captured: atom.kind === 'closure', keep });
        }
      }
    }
    return [...found.values()];
  });
}

/** It is stored in the variable or in something that this leads to, which the next turn leaves behind. */
function isLinkBack(facts: Facts, keep: KeepEvent, variable: Cell): boolean {
  const leadsThere: EventTest = (event) =>
    event.kind === 'read' &&
    event.use === 'locate' &&
    variable.contains(event.cell) &&
    holdsReferences(typeOfCell(event.cell));
  return (
    keep.sink === 'store' &&
    (keep.cells.some((cell) => variable.contains(cell)) || eventsOfOperation(facts, keep).some(leadsThere))
  );
}

function isInHeader({ node: loop }: Loop, operation: Operation): boolean {
  return operation.kind === 'assign' && operation.node.start < loop.body.start;
}

function firstUse(closure: Facts, { variable }: Local): Node | undefined {
  const uses = valuesOf(closure.fn).flatMap((value): Node[] => {
    if (value.kind === 'closure') {
      return value.captured.some((local) => local.variable === variable) ? [value.node] : [];
    }
    const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
    return root?.kind === 'local' && root.local.variable === variable ? [root.node] : [];
  });
  return uses.sort((a, b) => a.start - b.start)[0];
}
