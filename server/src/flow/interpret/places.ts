import type { Place, Store, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import type { Use } from '../events';
import { type Cell, ELEMENT } from '../memory/cell';
import { type Contents, isAlwaysNil, NOTHING, only, targetsOf, withoutNil } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { WRITABLE } from '../memory/state';
import type { WriteKind } from '../summary/summary';
import { evaluate } from './evaluate';
import type { Machine } from './machine';

/** The cells that a place may be. */
export interface Location {
  readonly cells: readonly Cell[];
  /** The reference that leads there, unless the place names a variable. */
  readonly through: Contents | undefined;
}

/** `use` is what happens to the references on the way. */
export function locate(m: Machine, place: Place, use: Use): Location {
  switch (place.kind) {
    case 'local':
      return { cells: m.space.variable(place.local).root.alone, through: undefined };
    case 'global':
      return { cells: m.space.global(place.variable).root.alone, through: undefined };
    case 'field':
      return inside(locate(m, place.base, use), place.index);
    case 'element': {
      const base = locate(m, place.base, use);
      evaluate(m, place.index, 'inspect');
      return inside(base, ELEMENT);
    }
    case 'deref':
      return pointeeOf(m, requireSet(m, place, place.pointer, evaluate(m, place.pointer, use)));
    case 'sliceElement': {
      const slice = evaluate(m, place.slice, use);
      evaluate(m, place.index, 'inspect');
      return inside(pointeeOf(m, slice), ELEMENT);
    }
    case 'mapEntry': {
      const map = evaluate(m, place.map, use);
      evaluate(m, place.key, use === 'locate' ? 'copy' : 'inspect');
      return inside(pointeeOf(m, map), ELEMENT);
    }
  }
}

export function pointeeOf(m: Machine, reference: Contents): Location {
  return { cells: targetsOf(m.space, reference), through: reference };
}

export function inside({ cells, through }: Location, step: number): Location {
  return { cells: childrenOf(cells, step), through };
}

export function childrenOf(cells: readonly Cell[], step: number): readonly Cell[] {
  return cells.length === 1 ? (cells[0] as Cell).child(step).alone : cells.map((cell) => cell.child(step));
}

/** Past this use the reference is not nil, or the program has panicked. */
export function requireSet(m: Machine, place: Place, reference: Value, found: Contents): Contents {
  if (found.set) return found;
  const test = m.justFoundNil;
  const contents = test && sameValue(test.tested, reference) ? only(m.space.nil(test.condition)) : found;
  const isNil = isAlwaysNil(contents);
  if (isNil) m.events.push({ kind: 'nil', at: m.at, node: place.node, index: 0, place, reference, contents });
  else if (m.at.block.id === 0 && isParameter(contents)) {
    const signal = place.kind === 'mapEntry' ? 'store' : 'follow';
    m.events.push({ kind: 'signal', at: m.at, node: place.node, index: 0, signal, contents });
  }
  const cell = reference.kind === 'load' ? namedCell(m, reference.place) : undefined;
  if (cell && (isNil || !cell.parent)) m.strongUpdate(cell, isNil ? NOTHING : withoutNil(contents));
  return contents;
}

function isParameter({ atoms: [atom, other] }: Contents): boolean {
  return atom?.kind === 'symbol' && !other && !atom.cell.parent && !atom.cell.object.external;
}

/** The one cell that a place is, found without evaluating anything again. */
export function namedCell(m: Machine, place: Place): Cell | undefined {
  switch (place.kind) {
    case 'local':
      return m.space.variable(place.local).root;
    case 'global':
      return m.space.global(place.variable).root;
    case 'field':
      return namedCell(m, place.base)?.child(place.index);
    case 'deref': {
      const cells = targetsOf(m.space, m.contents.get(place.pointer) ?? NOTHING);
      return cells.length === 1 && cells[0]?.isSingle() ? cells[0] : undefined;
    }
    default:
      return undefined;
  }
}

export function load(m: Machine, place: Place, { cells, through }: Location, use: Use): Contents {
  let contents = NOTHING;
  if (holdsReferences(place.type)) {
    contents = through || !cells[0] ? m.readAny(cells) : m.read(cells[0]);
    if (contents === NOTHING) contents = m.unknown;
  }
  const certain = cells.length === 1;
  for (const cell of cells) {
    if (cell.object.local?.role === 'temporary' && !through) continue;
    const { at } = m;
    m.events.push({
      kind: 'read',
      at,
      node: place.node,
      index: 0,
      cell,
      place,
      through,
      certain,
      imprecise: false,
      use,
      contents,
    });
  }
  return contents;
}

export function write(
  m: Machine,
  store: Store,
  location: Location,
  contents: Contents,
  how: WriteKind,
): void {
  const { cells, through } = location;
  const certain = cells.length === 1;
  for (const cell of cells) {
    const { object } = cell;
    if (store.declares) m.create(object, contents);
    else if (holdsReferences(store.target.type)) update(m, cell, contents, certain, through !== undefined);
    if (object.local?.role === 'temporary' && !through) continue;
    m.events.push({
      kind: 'write',
      at: m.at,
      node: store.target.node,
      index: 0,
      cell,
      place: store.target,
      through,
      certain,
      imprecise: false,
      how,
      store,
      inner: undefined,
      must: true,
      isSideEffect: false,
    });
  }
}

/** A builtin's access to all the elements of a slice or map. */
export function accessElements(
  m: Machine,
  container: Contents,
  value: Value,
  how: WriteKind | 'read',
): Contents {
  const { cells, through } = inside(pointeeOf(m, container), ELEMENT);
  const contents = m.readAny(cells);
  for (const cell of cells) {
    const access = {
      at: m.at,
      node: value.node,
      index: 0,
      cell,
      place: undefined,
      through,
      certain: cells.length === 1,
      imprecise: false,
    };
    if (how === 'read') m.events.push({ kind: 'read', ...access, use: 'copy', contents });
    else {
      m.events.push({
        kind: 'write',
        ...access,
        how,
        store: undefined,
        inner: undefined,
        must: true,
        isSideEffect: false,
      });
    }
  }
  return contents;
}

function update(m: Machine, cell: Cell, contents: Contents, certain: boolean, indirect: boolean): void {
  const exact = certain && (indirect ? cell.isSingle() : !cell.isRepeated());
  if (exact) m.strongUpdate(cell, contents);
  else m.weakUpdate(cell, contents);
  const mayBeAnotherObject = cell.object.external || m.state.slot(cell.object).exposure === WRITABLE;
  if (mayBeAnotherObject) m.havocShared(cell.object);
}
