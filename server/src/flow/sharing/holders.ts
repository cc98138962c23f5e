/** The names that lead to a piece of memory at a point. */
import type { Value } from '../../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import type { WriteEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import { type Cell, ELEMENT, type MemoryObject } from '../memory/cell';
import { type Contents, partOf, targetsOf } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { eventsOfOperation } from '../operation-effects';
import { DEREF } from '../summary/summary';
import { typeOfCell } from '../typing';
import { historyOf, mayChange, soleDefinition } from './history';
import { contentsIn, type Point, pointeeContents } from './point';
import { isUnknown } from './referents';
import { extend, follow, type Route, routeOfValue, sameRoute } from './route';

/** A reference that may lead to the memory, or into it. */
export interface Holder {
  readonly route: Route;
  readonly type: Type;
  readonly contents: Contents;
  readonly referents: readonly Cell[];
}

const MAX_HOPS = 2;
const MAX_HOLDERS = 16;

/** Searches from the given variables, and from those by which the function found the cells. */
export function holdersOf(point: Point, roots: readonly MemoryObject[], wanted: readonly Cell[]): Holder[] {
  const { facts } = point;
  const cells = wanted.filter((cell) => !isUnknown(cell));
  const finders = cells.flatMap(findersOf);
  const holders: Holder[] = [];

  const visit = (route: Route, type: Type, contents: Contents): void => {
    if (holders.length === MAX_HOLDERS || !holdsReferences(type) || !mayLeadThere(contents, finders)) return;
    const descend = (step: number, part: Type): void =>
      visit(extend(route, [step]), part, partOf(facts.space, contents, step));
    const shape = coreType(type);
    if (shape.kind === 'struct') shape.fields.forEach((field, index) => descend(index, field.type));
    else if (shape.kind === 'array') descend(ELEMENT, shape.element);
    else visitReference(route, type, contents);
  };

  const visitReference = (route: Route, type: Type, contents: Contents): void => {
    const referents = targetsOf(facts.space, contents);
    if (referents.some((referent) => cells.some((cell) => cell.overlaps(referent)))) {
      holders.push({ route, type, contents, referents });
      return;
    }
    if (route.steps.filter((step) => step === DEREF).length === MAX_HOPS) return;
    const shape = coreType(type);
    if (shape.kind === 'pointer') {
      visit(extend(route, [DEREF]), shape.element, pointeeContents(point, referents));
    } else if (shape.kind === 'slice' || shape.kind === 'map') {
      const elements = referents.map((referent) => referent.child(ELEMENT));
      visit(extend(route, [DEREF, ELEMENT]), shape.element, pointeeContents(point, elements));
    }
  };

  const globals = finders.map(({ object }) => object).filter(({ origin }) => origin.kind === 'global');
  for (const root of new Set([...roots, ...globals])) {
    visit({ root, steps: [] }, typeOfCell(root.root), contentsIn(point, root.root));
  }
  return holders.sort((a, b) => a.route.steps.length - b.route.steps.length);
}

/** Whether one reference was last set from the other, or from a window on it, and neither has changed since. */
export function isTakenFrom(point: Point, copy: Route, original: Route): boolean {
  if ([copy, original].some(({ steps }) => steps.includes(ELEMENT))) return false;
  const { ends, way } = follow(point, copy);
  const [cell] = ends;
  if (!cell || ends.length > 1) return false;
  const history = historyOf(point, cell);
  const write = soleDefinition(history);
  const source = write && sourceRoute(point.facts, write, cell);
  if (!write || !source || !sameRoute(source, original)) return false;
  if ([cell, ...way].some((passed) => mayChange(point, history.since, passed))) return false;
  const events = [...history.since, ...eventsOfOperation(point.facts, write)];
  const toOriginal = follow(point, original);
  return ![...toOriginal.ends, ...toOriginal.way].some((passed) => mayChange(point, events, passed));
}

/** Whether one reference leads to an object that was made after the other was last set, so that they differ. */
export function isNewerThan(point: Point, fresh: Route, older: Route): boolean {
  const { ends, way } = follow(point, fresh);
  const [cell] = ends;
  if (!cell || ends.length > 1 || cell.isRepeated()) return false;
  const history = historyOf(point, cell);
  const write = soleDefinition(history);
  if (!write?.store || write.cell !== cell || !isFresh(point.facts, write.store.value)) return false;
  if ([cell, ...way].some((passed) => mayChange(point, history.since, passed))) return false;
  const events = [...history.since, ...eventsOfOperation(point.facts, write)];
  const toOlder = follow(point, older);
  return ![...toOlder.ends, ...toOlder.way].some((passed) => mayChange(point, events, passed));
}

/** The value is made where it stands, or by a callee that hands out the only reference. */
function isFresh(facts: Facts, held: Value): boolean {
  const value = sourceOf(facts.fn, held);
  const temporary = temporaryOf(value);
  const site = temporary ? definitionOf(facts.fn, temporary) : value;
  const { atoms } = facts.contentsOf(value);
  const isMadeThere = ({ object: { origin } }: Cell): boolean =>
    origin.kind === 'made' && origin.site === site;
  const mayReuse =
    value.kind === 'append' &&
    !facts.byKind.append.some((event) => event.value === value && event.fits === false);
  return (
    !mayReuse &&
    atoms.length > 0 &&
    atoms.every((atom) => atom.kind === 'nil' || (atom.kind === 'ref' && isMadeThere(atom.cell)))
  );
}

function sourceRoute(facts: Facts, write: WriteEvent, cell: Cell): Route | undefined {
  const unwrap = (held: Value): Value => {
    const value = sourceOf(facts.fn, held);
    return value.kind === 'slice' || value.kind === 'box' ? unwrap(value.operand) : value;
  };
  const whole = write.store && routeOfValue(facts, unwrap(write.store.value));
  return whole && extend(whole, cell.steps.slice(write.cell.steps.length));
}

/** The cells whose references the function followed to find this one. */
function findersOf({ object: { origin } }: Cell): Cell[] {
  return origin.kind === 'pointee' ? [origin.holder, ...findersOf(origin.holder)] : [];
}

/** A value that came from elsewhere, and was not changed, leads only to what was found through it. */
function mayLeadThere({ atoms, parts }: Contents, finders: readonly Cell[]): boolean {
  if (parts) return true;
  return atoms.some(
    (atom) =>
      atom.kind === 'ref' || (atom.kind === 'symbol' && finders.some((cell) => atom.cell.contains(cell))),
  );
}
