import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Fault, runtimeFault, Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { GoMap, type MapEntry } from '../memory/containers';
import type { Shape } from '../memory/shape';
import {
  Aggregate,
  Boxed,
  Complex,
  partOf,
  settled,
  type Site,
  Unknown,
  type Val,
  zeroOf,
} from '../memory/value';
import { unknownCount } from './symbolic';

export function makeMap(machine: Machine, shape: Shape, site: Site): GoMap {
  return new GoMap(shape, machine.origin(site));
}

/** `shape` is the map's type, for when it is nil. */
export function findEntry(machine: Machine, shape: Shape, map: GoMap | null, key: Val): MapEntry | undefined {
  const { hash, isOpen } = hashKey(machine, shape.key, key);
  const entry = map?.live.get(hash);
  if (entry || !map) return entry;
  const source = map.unseen.value;
  const supplied = isOpen || source !== undefined ? undefined : map.supply?.(key);
  if (supplied) return map.add(hash, key, supplied);
  const mayExist = source === undefined ? isOpen && map.live.size > 0 : !map.absent.has(hash);
  if (!mayExist) return undefined;
  if (!machine.isShown) throw new Undecided('an unknown key');
  const value = new Unknown(map.shape.element, source ?? 'from a map');
  const cell = machine.allocateCounted(map.shape.element, LIBRARY_SITE, value);
  const guessed = source === undefined ? { key, cell, removedAt: Infinity } : map.add(hash, key, cell);
  const present = machine.unknown(machine.shapes.basic('bool'));
  present.implies = (outcome) => {
    if (outcome) return;
    value.resolve(zeroOf(value.shape), machine.now, true);
    map.remove(hash, machine.now);
    map.absent.add(hash);
  };
  return Object.assign(guessed, { present });
}

export function storeEntry(machine: Machine, map: GoMap | null, key: Val, value: Val): Cell {
  if (!map) throw new Fault('assignment to entry in nil map', 'plainError');
  const { hash, isOpen } = hashKey(machine, map.shape.key, key);
  if (isOpen && map.unseen.value === undefined && map.live.size > 0) {
    machine.distrust('A key is unknown, and taken to be a new one.');
  }
  const entry = map.live.get(hash);
  map.length = undefined;
  if (!entry) return map.add(hash, key, machine.allocateCounted(map.shape.element, LIBRARY_SITE, value)).cell;
  entry.key = key;
  delete entry.present;
  entry.cell.write(value, machine.now);
  return entry.cell;
}

/** Returns whether the path has seen such an entry. */
export function deleteEntry(machine: Machine, shape: Shape, map: GoMap | null, key: Val): boolean {
  const { hash, isOpen } = hashKey(machine, shape.key, key);
  if (!map) return false;
  const found = map.live.has(hash);
  map.supply = undefined;
  if (isOpen && !found) machine.distrust('A key is unknown, and taken to be a new one.');
  map.remove(hash, machine.now);
  map.length = undefined;
  if (map.unseen.value !== undefined) map.absent.add(hash);
  return found;
}

export function clearMap(machine: Machine, map: GoMap): void {
  machine.budget.spend(map.live.size);
  for (const hash of [...map.live.keys()]) map.remove(hash, machine.now);
  map.supply = undefined;
  map.unseen.set(undefined, machine.now);
}

export function lengthOfMap(machine: Machine, map: GoMap): Val {
  map.supply = undefined;
  if (map.unseen.value === undefined) return map.live.size;
  if (!map.length) {
    map.length = unknownCount(machine);
    map.length.min = [...map.live.values()].filter(
      ({ present }) => !present || present.value === true,
    ).length;
  }
  return settled(map.length);
}

/** In the order of insertion, which is one of those that Go allows. */
export function entriesInOrder(machine: Machine, map: GoMap): MapEntry[] {
  const entries = [...map.live.values()];
  map.supply = undefined;
  machine.budget.spend(entries.length);
  const variant = entries.length > 1 ? machine.choose(Math.min(entries.length - 1, 2), 'map') : 0;
  if (variant === 1) return entries.reverse();
  return variant === 0 ? entries : [...entries.slice(1), ...entries.slice(0, 1)];
}

interface Hashed {
  /** Equal, as the keys of a JavaScript map, for equal Go keys. */
  hash: unknown;
  /** Part of the key is unknown. */
  isOpen: boolean;
}

function hashKey(machine: Machine, shape: Shape, key: Val): Hashed {
  const hashed: Hashed = { hash: key, isOpen: key instanceof Unknown };
  const isComposite = key instanceof Boxed || key instanceof Aggregate || key instanceof Complex;
  if (isComposite || Number.isNaN(key)) hashed.hash = spell(machine, shape, key, hashed);
  return hashed;
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function spell(machine: Machine, shape: Shape, key: Val, hashed: Hashed): string {
  if (Number.isNaN(key)) return `NaN${machine.nextSerial()}`;
  if (typeof key === 'string') return `${key.length}:${key}`;
  if (key === null || typeof key !== 'object') return String(key);
  if (key instanceof Complex) {
    return [key.real, key.imaginary].map((half) => spell(machine, shape, half, hashed)).join('i');
  }
  if (key instanceof Boxed) {
    if (!key.shape.isComparable) throw runtimeFault(`hash of unhashable type ${key.shape.name}`);
    hashed.isOpen ||= !key.shape.isResolved;
    return `${key.shape.identity}(${spell(machine, key.shape, settled(key.value), hashed)})`;
  }
  if (key instanceof Aggregate) return spellParts(machine, shape, key, hashed);
  hashed.isOpen ||= key instanceof Unknown;
  if (!identities.has(key)) identities.set(key, nextIdentity++);
  return `@${identities.get(key)}`;
}

function spellParts(machine: Machine, shape: Shape, key: Aggregate, hashed: Hashed): string {
  const length = shape.kind === 'struct' ? shape.fields.length : shape.length;
  machine.budget.spend(length);
  const parts = Array.from({ length }, (_, index) =>
    shape.fields[index]?.name === '_'
      ? ''
      : spell(machine, shape.part(index), settled(partOf(key, shape, index)), hashed),
  );
  return `{${parts.join()}}`;
}
