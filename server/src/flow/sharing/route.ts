/** Ways from a variable to a value, as the code could write them: `srv.config`, `rows[…].cells`. */
import type { Place, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { namedTypeName } from '../../types/names';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import type { Facts } from '../interpret/analyse';
import { type Cell, ELEMENT, type MemoryObject } from '../memory/cell';
import { targetsOf } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { DEREF } from '../summary/summary';
import { contentsIn, type Point, pointeeContents } from './point';

export interface Route {
  /** A variable or a global. */
  readonly root: MemoryObject;
  /** Indices of fields, `ELEMENT` and `DEREF`. */
  readonly steps: readonly number[];
}

/** A pointer, slice, map, channel, func or interface inside a value. */
export interface ReferencePart {
  readonly steps: readonly number[];
  readonly type: Type;
}

/** Nested structs can multiply their fields without bound. */
const MAX_PARTS = 64;

/** Undefined for a place that is reached from a value with no name, such as a call's result. */
export function routeOf(facts: Facts, place: Place): Route | undefined {
  switch (place.kind) {
    case 'local':
      if (place.local.role === 'temporary') return undefined;
      return { root: facts.space.variable(place.local), steps: [] };
    case 'global':
      return { root: facts.space.global(place.variable), steps: [] };
    case 'field':
      return extended(routeOf(facts, place.base), [place.index]);
    case 'element':
      return extended(routeOf(facts, place.base), [ELEMENT]);
    case 'deref':
      return extended(routeOfValue(facts, place.pointer), [DEREF]);
    case 'sliceElement':
      return extended(routeOfValue(facts, place.slice), [DEREF, ELEMENT]);
    case 'mapEntry':
      return extended(routeOfValue(facts, place.map), [DEREF, ELEMENT]);
  }
}

export function routeOfValue(facts: Facts, value: Value): Route | undefined {
  const source = sourceOf(facts.fn, value);
  return source.kind === 'load' ? routeOf(facts, source.place) : undefined;
}

/** The way by which the function found a cell. What lay along it may have changed since. */
export function routeTo({ object, steps }: Cell): Route | undefined {
  const { origin } = object;
  if (origin.kind === 'pointee') return extended(routeTo(origin.holder), [DEREF, ...steps]);
  const isNamed = origin.kind === 'global' || (origin.kind === 'variable' && origin.local.variable?.name);
  return isNamed ? { root: object, steps } : undefined;
}

export function extend(route: Route, steps: readonly number[]): Route {
  return { root: route.root, steps: [...route.steps, ...steps] };
}

export function sameRoute(a: Route, b: Route): boolean {
  return a.steps.length === b.steps.length && startsWith(a, b);
}

export function startsWith(route: Route, start: Route): boolean {
  return route.root === start.root && start.steps.every((step, depth) => step === route.steps[depth]);
}

/** The cells that a route may end in, and those whose references it follows on the way. */
export function follow(point: Point, { root, steps }: Route): { ends: readonly Cell[]; way: Cell[] } {
  let ends = root.root.alone;
  const way: Cell[] = [];
  for (const step of steps) {
    if (step === DEREF) {
      const [first] = ends;
      const contents = first && way.length === 0 ? contentsIn(point, first) : pointeeContents(point, ends);
      way.push(...ends);
      ends = targetsOf(point.facts.space, contents);
    } else {
      ends = ends.map((cell) => cell.child(step));
    }
  }
  return { ends, way };
}

/** The value itself, if it is a reference. Strings and times are left out: what they share never changes. */
export function referencePartsOf(type: Type): ReferencePart[] {
  const parts: ReferencePart[] = [];
  const visit = (part: Type, steps: readonly number[]): void => {
    if (parts.length === MAX_PARTS || !holdsReferences(part) || namedTypeName(part) === 'time.Time') return;
    const shape = coreType(part);
    if (shape.kind === 'struct') shape.fields.forEach((field, index) => visit(field.type, [...steps, index]));
    else if (shape.kind === 'array') visit(shape.element, [...steps, ELEMENT]);
    else if (shape.kind !== 'unknown') parts.push({ steps, type: part });
  };
  visit(type, []);
  return parts;
}

function extended(route: Route | undefined, steps: readonly number[]): Route | undefined {
  return route && extend(route, steps);
}
