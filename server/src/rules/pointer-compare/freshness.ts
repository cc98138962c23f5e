/** Whether a pointer is so new that another value cannot hold it. */
import { purposeOfCall } from '../../flow/callee-names';
import { refersTo } from '../../flow/carrying';
import { readsOf, writesOf } from '../../flow/event-index';
import type { Moment } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom, RefAtom } from '../../flow/memory/atom';
import { allAtoms, type Contents, isAlwaysNil } from '../../flow/memory/contents';
import { PRIVATE } from '../../flow/memory/state';
import { type EventTest, findBefore } from '../../flow/timeline';
import type { Local, Value } from '../../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { operandsOfPlace, rootOf, valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { contains } from '../../syntax/walk';

export type Point = Pick<Moment, 'block' | 'operation'>;

/** A pointer, and the expression that it is, or is a part of. */
export interface Held {
  readonly value: Value;
  readonly contents: Contents;
}

/** The allocation that the expression itself makes, for the field at `steps`. */
export function madeInPlace(facts: Facts, held: Value, steps: readonly number[]): Node | undefined {
  const { fn } = facts;
  const value = sourceOf(fn, held);
  if (value.kind === 'box' || value.kind === 'convert') return madeInPlace(facts, value.operand, steps);
  if (value.kind === 'composite') {
    const part = value.parts.find(({ index }) => index === steps[0]);
    return part && madeInPlace(facts, part.value, steps.slice(1));
  }
  if (steps.length > 0) return undefined;
  if (value.kind === 'allocate') return value.node;
  const temporary = temporaryOf(value);
  const call = temporary && definitionOf(fn, temporary);
  return call?.kind === 'call' && purposeOfCall(fn.info, call.node) === 'allocates' ? call.node : undefined;
}

/** The pointer is nil or refers to memory of this function's making, and `other` cannot refer to that. */
export function apartFrom(
  facts: Facts,
  at: () => Point | undefined,
  mine: Held,
  other: Contents,
): RefAtom | undefined {
  const targets = ownTargetsOf(mine.contents);
  if (!targets?.[0] || other.atoms.length === 0 || isAlwaysNil(other)) return undefined;
  const objects = targets.map(({ cell }) => cell.object);
  if (other.atoms.some((atom) => atom.kind === 'ref' && objects.includes(atom.cell.object))) return undefined;
  if (ownTargetsOf(other)) return targets[0];
  const point = at();
  if (!point) return undefined;
  const { block, operation } = point;
  const state = facts.stateBefore(
    block,
    block.instructions.find((one) => one === operation),
  );
  const isPrivate = objects.every((object) => state?.slot(object).exposure === PRIVATE);
  return isPrivate ? targets[0] : unsharedSinceMade(facts, point, mine);
}

/** In a loop, the objects of earlier rounds may be anywhere. This round's has gone nowhere yet. */
export function unsharedSinceMade(facts: Facts, at: Point, { value, contents }: Held): RefAtom | undefined {
  const targets = ownTargetsOf(contents);
  if (!targets?.[0]) return undefined;
  const isMadeIn = (node: Node): boolean =>
    targets.every((target) => isFirstPointer(facts, at, target, node));
  const local = startOf(value);
  if (!local || local.role === 'temporary') return isMadeIn(value.node) ? targets[0] : undefined;
  if (local.role !== 'variable' || local.addressed) return undefined;

  const variable = facts.space.variable(local);
  const [making, other] = writesOf(facts, variable);
  const use = readsOf(facts, variable).find((read) => read.at.operation === at.operation);
  const declaration = making?.store?.declares && !other ? making.at.operation : undefined;
  if (!making || !use || declaration?.kind !== 'assign' || !isMadeIn(declaration.node)) return undefined;
  const isTarget = (atom: Atom): boolean => targets.some(({ cell }) => refersTo(cell)(atom));
  const handsOn: EventTest = (event) => {
    if (event.at.operation === declaration) return false;
    if (event.kind === 'keep') return event.carried.some(isTarget);
    const isCopied = event.kind === 'read' && event.use === 'copy' && event.at.operation !== at.operation;
    return isCopied && (event.cell.object === variable || allAtoms(event.contents).some(isTarget));
  };
  return findBefore(facts, use, handsOn, (event) => event === making) ? undefined : targets[0];
}

/** The code makes the object, or is the first to take the address of a variable that is new each time. */
function isFirstPointer({ fn }: Facts, { block, operation }: Point, target: RefAtom, code: Node): boolean {
  const origin = originOf(target);
  if (!origin || !contains(code, origin) || target.cell.parent) return false;
  const { local } = target.cell.object;
  if (!local) return true;
  const name = local.variable?.ident;
  if (!name || (block.loop && !contains(block.loop.node.body, name))) return false;
  const isWayToVariable = (value: Value): boolean => {
    if (value.kind === 'closure') return value.captured.includes(local);
    return value.kind === 'address' && value.place.kind === 'local' && value.place.local === local;
  };
  const end = 'node' in operation ? operation.node.end : Infinity;
  return !valuesOf(fn).some(
    (value) => value !== target.site && isWayToVariable(value) && value.node.start < end,
  );
}

/** Where the memory that a reference leads to comes into being. */
export function originOf({ cell: { object }, site }: RefAtom): Node | undefined {
  return object.origin.kind === 'made' ? object.origin.site.node : site?.node;
}

/** Undefined if it may be a pointer from elsewhere. */
function ownTargetsOf({ atoms }: Contents): RefAtom[] | undefined {
  const set = atoms.filter((atom) => atom.kind !== 'nil');
  const own = set.filter((atom) => atom.kind === 'ref').filter(({ cell }) => !cell.object.external);
  return own.length === set.length ? own : undefined;
}

function startOf(value: Value): Local | undefined {
  if (value.kind !== 'load') return undefined;
  const root = rootOf(value.place);
  if (root.kind === 'local') return root.local;
  const [reference] = operandsOfPlace(root);
  return root.kind === 'deref' && reference ? startOf(reference) : undefined;
}
