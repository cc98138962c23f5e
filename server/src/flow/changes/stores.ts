/** What an assignment changes, and which ties it makes and breaks. */
import type { Assign, Local, Place, Store, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { operandsOfPlace, rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import type { Type } from '../../types/type';
import { ELEMENT } from '../memory/cell';
import { DEREF } from '../summary/summary';
import { fieldAt, pointeeType, typeOfPart } from '../typing';
import type { Change } from './outcome';
import { hasField } from './subject';
import {
  behind,
  both,
  copied,
  doubted,
  firstHand,
  isOverwritten,
  secondHand,
  SUBJECT,
  type Tie,
  type Ties,
  under,
} from './ties';
import { elementsOf, evaluate, locate, typed } from './values';
import type { Walker } from './walker';

/** The way to a place from the variable that its expression starts with. */
interface Route {
  readonly start: Local | Variable;
  readonly steps: readonly number[];
}

export function assign(w: Walker, operation: Assign): void {
  const evaluated = operation.stores.map((store) => {
    const place = locate(w, store.target);
    if (store.target.kind === 'mapEntry' && !place.some(isOverwritten)) {
      w.handOver('stored', store.target.node, evaluate(w, store.target.key));
    }
    return { store, place, value: evaluate(w, store.value) };
  });
  for (const { store, place, value } of evaluated) {
    const { target, declares } = store;
    const isInside = (declares ? w.isSubject(target) : true) && place.some(isOverwritten);
    if (isChange(operation, store)) noteChange(w, operation, store, place);
    if (w.isSubject(target) && value.length === 0 && operation.form !== 'update') loosenTies(w);
    if (declares && target.kind === 'local') w.set(target.local, []);
    if (isInside && value.length === 0) tieBack(w, store.value, copied(place.filter(isOverwritten)));
    if (!isInside) put(w, target, value, store.value.node);
  }
}

/** Puts a value with these ties in a place that is not the subject's. */
export function put(w: Walker, target: Place, value: Ties, node: Node): void {
  const route = routeTo(target);
  if (route) {
    const { start, steps } = route;
    const isOneOfMany = steps.includes(ELEMENT);
    const kept = w.tiesOf(start).filter((tie) => isOneOfMany || !isReplaced(tie, steps));
    const stored = staysHere(route) ? value : secondHand(value);
    w.set(start, both(kept, under(steps, isOneOfMany ? doubted(stored) : stored)));
  }
  const lasting = firstHand(value);
  if (lasting.length === 0 || (route && staysHere(route))) return;
  w.handOver('stored', node, lasting);
  const holder = holderOf(target);
  const direct = leaveInObjects(w, target.type, lasting);
  if (holder) w.around.noteStored(holder.variable, under(holder.steps, direct));
}

/**
 * A struct that is reached by a pointer goes on to have a life of its own, so what is in its fields is from now on
 * looked for by their names. Gives the other ties.
 */
export function leaveInObjects(w: Walker, type: Type, ties: Ties): Ties {
  return ties.filter((tie) => {
    const last = lastFieldOn(tie.held ?? type, tie.path);
    if (!last || !tie.path.slice(0, last.position).includes(DEREF)) return true;
    const inField = { ...tie, path: tie.path.slice(last.position + 1), held: undefined };
    w.around.noteStored(last.field, firstHand([inField]));
    return false;
  });
}

function lastFieldOn(
  start: Type,
  path: readonly number[],
): { field: Variable; position: number } | undefined {
  let type = start;
  let last: { field: Variable; position: number } | undefined;
  for (const [position, step] of path.entries()) {
    const field = fieldAt(type, step);
    if (field?.home?.pkg.origin === 'workspace') last = { field, position };
    type = step === DEREF ? pointeeType(type) : typeOfPart(type, step);
  }
  return last;
}

/** The value has gone into the subject, so what it was made from now has these ties. */
export function tieBack(w: Walker, value: Value, ties: Ties): void {
  if (typed(ties, value.type).length === 0) return;
  switch (value.kind) {
    case 'load':
      return tiePlace(w, value.place, ties);
    case 'address':
      return tiePlace(w, value.place, behind(ties, true));
    case 'slice':
      return tieBack(w, value.operand, value.low || value.high ? doubted(ties) : ties);
    case 'convert':
    case 'box':
    case 'assert':
      return tieBack(w, value.operand, ties);
    case 'append':
      return tieBack(w, value.base, doubted(ties));
  }
}

function tiePlace(w: Walker, place: Place, ties: Ties): void {
  const route = routeTo(place);
  if (!route) return;
  const { start, steps } = route;
  const found = under(steps, steps.includes(ELEMENT) ? doubted(ties) : ties);
  w.add(start, found);
  if (start.role === 'global') w.around.noteStored(start, firstHand(found));
}

/** Giving a variable its first value is no change, nor is `return`. */
function isChange({ form, node }: Assign, { declares }: Store): boolean {
  return !declares && node.kind !== 'ValueSpec' && ['plain', 'update', 'range'].includes(form);
}

function noteChange(w: Walker, operation: Assign, store: Store, place: Ties): void {
  const { target, value } = store;
  const remarks = {
    alias: w.aliasAt(target),
    copy: w.around.subject.role === 'field' ? copyAround(target) : undefined,
  };
  const isNoted = w.write(changeOf(w, operation, store, place), target.node, place, remarks);
  if (isNoted && value.kind === 'append') {
    w.sightings = w.sightings.filter(({ node }) => node !== value.node);
    for (const element of value.elements) tieBack(w, element, copied(elementsOf(copied(place))));
  }
  // A map's entry is replaced, and not overwritten: nothing can point into it.
  if (!isNoted && w.byName && target.kind !== 'mapEntry' && hasField(target.type, w.around.subject)) {
    w.write('overwritesStruct', target.node, [SUBJECT]);
  } else if (!isNoted && isHeldGenerically(w, target)) {
    w.write('overwritesStruct', target.node, doubted([SUBJECT]));
  }
}

function isHeldGenerically(w: Walker, target: Place): boolean {
  if (target.type.kind !== 'typeparam' || (target.kind !== 'deref' && target.kind !== 'sliceElement')) {
    return false;
  }
  const reference = w.values.get(target.kind === 'deref' ? target.pointer : target.slice);
  return reference?.some(({ part, path }) => part === 'holder' && path.length === 0) ?? false;
}

function copyAround(target: Place): string | undefined {
  const root = rootOf(target);
  if (root.kind !== 'local' || root === target) return undefined;
  const { role, loop, variable } = root.local;
  return role === 'receiver' || role === 'param' || loop?.node.kind === 'RangeStmt'
    ? variable?.name
    : undefined;
}

function changeOf(w: Walker, { form }: Assign, { target, value }: Store, place: Ties): Change {
  if (target.kind === 'mapEntry') return 'setsEntry';
  if (target.kind === 'sliceElement' || target.kind === 'element') return 'setsElement';
  const isWhole =
    w.isSubject(target) || (target.kind === 'deref' && place.some(({ part }) => part === 'own'));
  if (!isWhole) return 'setsPart';
  const grows = value.kind === 'append' && value.base.kind === 'load' && samePlace(value.base.place, target);
  if (grows) return 'appends';
  return form === 'update' ? 'updates' : 'assigns';
}

/** The subject now refers to other memory. A field may be that of another struct than the one that was read. */
function loosenTies(w: Walker): void {
  for (const [variable, ties] of w.state) {
    const former = ties.filter(({ part }) => part === 'behind');
    const others = ties.filter(({ part }) => part !== 'behind');
    w.set(variable, w.around.subject.role === 'field' ? both(others, doubted(former)) : others);
  }
}

/** Memory that is the subject's stays so, whatever is put in it. */
function isReplaced(tie: Tie, steps: readonly number[]): boolean {
  const isBelow = steps.every((step, index) => tie.path[index] === step);
  return isBelow && !isOverwritten({ ...tie, path: tie.path.slice(steps.length) });
}

/** In a local, or in a slice or map that a local holds, which is followed from there. */
function staysHere({ start, steps }: Route): boolean {
  if (start.role === 'global') return false;
  const isOwnContainer = start.role === 'variable' && steps.lastIndexOf(DEREF) === 0 && steps[1] === ELEMENT;
  return !steps.includes(DEREF) || isOwnContainer;
}

function routeTo(place: Place): Route | undefined {
  if (place.kind === 'local') return { start: place.local, steps: [] };
  if (place.kind === 'global') return { start: place.variable, steps: [] };
  const outer = outerOf(place);
  const route = outer && routeTo(outer.place);
  return route && { start: route.start, steps: [...route.steps, ...outer.steps] };
}

/** The last field or global on the way to a place, and the steps from there. */
function holderOf(place: Place): { variable: Variable; steps: readonly number[] } | undefined {
  if (place.kind === 'field') return { variable: place.field, steps: [] };
  if (place.kind === 'global') return { variable: place.variable, steps: [] };
  const outer = outerOf(place);
  const holder = outer && holderOf(outer.place);
  return holder && { variable: holder.variable, steps: [...holder.steps, ...outer.steps] };
}

function outerOf(place: Place): { place: Place; steps: readonly number[] } | undefined {
  if (place.kind === 'field') return { place: place.base, steps: [place.index] };
  if (place.kind === 'element') return { place: place.base, steps: [ELEMENT] };
  const [reference] = operandsOfPlace(place);
  if (reference?.kind !== 'load') return undefined;
  return { place: reference.place, steps: place.kind === 'deref' ? [DEREF] : [DEREF, ELEMENT] };
}
