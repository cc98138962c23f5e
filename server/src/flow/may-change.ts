/**
 * What may change a value that lives outside a block. Two references from elsewhere may be the same without the
 * analysis knowing, so a write counts if the types allow it. This over-approximates: "nothing" can be relied on.
 */
import { functionAt } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import { operationsOf } from '../ir/visit';
import { packageFactsOf } from '../library/lookup';
import type { Block, Node } from '../syntax/ast';
import type { Home } from '../types/entity';
import { canHold, canReach, elementsOverlap } from '../types/overlap';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import type { FactCache } from './cache';
import type { CallEvent, FlowEvent, WriteEvent } from './events';
import { factsOf } from './facts';
import type { Cell } from './memory/cell';
import { calledFunc } from './summary/library';
import { typeOfCell } from './typing';

/** The writes, calls and waits in the block that may change a value of the type. The block itself if not known. */
export function mayChangeIn(cache: FactCache, { pkg, declaration }: Home, block: Block, type: Type): Node[] {
  const fn = functionAt(pkg, declaration.file, block.start);
  const facts = fn && factsOf(cache, fn);
  if (!facts?.complete) return [block];
  const changes = facts.events.filter((event) => mayChange(facts.fn, event, type));
  const waits = operationsOf(facts.fn).filter(
    (operation) => operation.kind === 'send' || operation.kind === 'select',
  );
  return [...changes.map(codeOf), ...waits.map(({ node }) => node)].filter(
    ({ start, end }) => block.start <= start && end <= block.end,
  );
}

/** A store happens after all of its statement has been evaluated. */
function codeOf({ kind, at: { cause, operation }, node }: FlowEvent): Node {
  if (cause) return cause.call?.node ?? node;
  return kind === 'write' && (operation.kind === 'assign' || operation.kind === 'call')
    ? operation.node
    : node;
}

function mayChange(fn: IrFunction, event: FlowEvent, type: Type): boolean {
  switch (event.kind) {
    case 'write':
      return writeMayChange(event, type);
    case 'append': {
      const slice = coreType(event.value.type);
      return slice.kind !== 'slice' || elementsOverlap(slice.element, type);
    }
    case 'call':
      return callMayChange(fn, event, type);
    case 'join':
      // A callee's wait is judged with its call.
      return !event.at.cause;
    default:
      return false;
  }
}

export function writeMayChange({ cell, store, imprecise }: WriteEvent, type: Type): boolean {
  const { local, external } = cell.object;
  if (store?.declares || (local && !local.addressed && !external)) return false;
  return mayOverlap(cell, type) || (imprecise && canReach(typeOfCell(cell), type));
}

function mayOverlap(cell: Cell, type: Type): boolean {
  const { origin, root } = cell.object;
  const whole = typeOfCell(root);
  if (origin.kind === 'variable' || origin.kind === 'global') return canHold(whole, type);
  const container = cell.parent && coreType(whole);
  // Nothing can point into a map's entry.
  if (container?.kind === 'map') return false;
  if (container?.kind === 'slice') return elementsOverlap(container.element, type);
  return canHold(typeOfCell(cell), type) || canHold(type, whole) || isInside(cell, type);
}

function isInside({ parent }: Cell, type: Type): boolean {
  if (!parent) return false;
  const around = typeOfCell(parent);
  return (canHold(around, type) && canHold(type, around)) || isInside(parent, type);
}

/** For what the call does beside the writes that its summary lists, which have events of their own. */
function callMayChange(fn: IrFunction, { call, summary }: CallEvent, type: Type): boolean {
  const isContained = summary !== undefined && !summary.isImpure && !summary.joins && call.mode !== 'go';
  if (isContained && summary.effects.every(({ kind }) => kind === 'read' || kind === 'write')) return false;
  const func = calledFunc(call);
  if (!func || func.abstract || call.mode === 'go') return true;
  // The standard library may print or panic, but most of it reaches the user's memory only through its arguments.
  const pkg = func.home?.pkg;
  const usesOnlyArguments = pkg?.origin === 'standard' && !packageFactsOf(pkg).writesIndirectly;
  if (!isContained && !usesOnlyArguments) return true;
  const inputs = call.node.args.map((argument) => fn.info.typeOf(argument));
  return [...inputs, ...(func.receiver ? [func.receiver.type] : [])].some((input) => canReach(input, type));
}
