/** Maps as a `reflect.Value`, and their iterators. */
import type { Model } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import type { Cell } from '../../memory/cell';
import { GoMap, type MapEntry } from '../../memory/containers';
import { Reflected } from '../../memory/reflected';
import { Aggregate, type Val } from '../../memory/value';
import { clearMap, deleteEntry, entriesInOrder, findEntry, makeMap, storeEntry } from '../../ops/maps';
import { clearSlice } from '../../ops/slices';
import { type Models, named, receiverArg } from '../arguments';
import { kindOf } from './kinds';
import { misuse, reflectShape } from './package';
import { windowOf } from './slices';
import { typeArg } from './type-values';
import { valueArg, valueList, valueMethods } from './values';

/** How far an iterator has come. Its map is the first field of its struct. */
interface Progress {
  readonly pending: MapEntry[];
  current: MapEntry | undefined;
}

function mapIn(value: Reflected): GoMap | null {
  const map = value.read();
  if (map === null || (map instanceof GoMap && map.unseen.value === undefined)) return map;
  throw new Undecided('an unknown map');
}

function entriesOf(machine: Machine, value: Reflected): MapEntry[] {
  const map = mapIn(value);
  return map ? entriesInOrder(machine, map) : [];
}

function keyOf({ type, inherited }: Reflected, { key }: MapEntry): Reflected {
  return Reflected.of(type.key, key, inherited);
}

function valueOf({ type, inherited }: Reflected, { cell }: MapEntry): Reflected {
  return Reflected.of(type.element, cell.read(), inherited);
}

function progressOf(machine: Machine, iterator: Cell): Progress | undefined {
  return machine.notes.get(iterator) as Progress | undefined;
}

const next: Model = (machine, [self]) => {
  const iterator = receiverArg(machine, self);
  const map = valueArg(iterator.readPart(0));
  if (!map) {
    throw misuse(machine, 'MapIter.Next called on an iterator that does not have an associated map Value');
  }
  const started = progressOf(machine, iterator);
  if (started && !started.current) throw misuse(machine, 'MapIter.Next called on exhausted iterator');
  const progress = started ?? { pending: entriesOf(machine, map).reverse(), current: undefined };
  machine.notes.set(iterator, progress);
  do progress.current = progress.pending.pop();
  while (progress.current && progress.current.removedAt !== Infinity);
  return [progress.current !== undefined];
};

function ofCurrent(name: string, part: (map: Reflected, entry: MapEntry) => Val): Model {
  return (machine, [self]) => {
    const iterator = receiverArg(machine, self);
    const map = valueArg(iterator.readPart(0));
    const progress = progressOf(machine, iterator);
    if (!map || !progress) throw misuse(machine, `MapIter.${name} called before Next`);
    if (!progress.current) throw misuse(machine, `MapIter.${name} called on exhausted iterator`);
    return [part(map, progress.current)];
  };
}

export const MAP_MODELS: Models = {
  ...named('reflect', 'MakeMap MakeMapWithSize', (machine, [type]) => {
    const shape = typeArg(machine, type);
    if (kindOf(shape) !== 'map') throw misuse(machine, 'reflect.MakeMapWithSize of non-map type');
    return [Reflected.of(shape, makeMap(machine, shape, LIBRARY_SITE))];
  }),
  'reflect.MapIter.Next': next,
  'reflect.MapIter.Reset': (machine, [self, map = null]) => {
    const iterator = receiverArg(machine, self);
    iterator.write(new Aggregate([map]), machine.now);
    machine.notes.delete(iterator);
    return [];
  },
  'reflect.MapIter.Key': ofCurrent('Key', keyOf),
  'reflect.MapIter.Value': ofCurrent('Value', valueOf),
  ...valueMethods({
    MapRange: (check, self) => {
      const { machine } = check;
      const iterator = new Aggregate([check.valid(self, ['map'])]);
      return [machine.allocate(reflectShape(machine, 'MapIter'), LIBRARY_SITE, iterator)];
    },
    MapKeys: (check, self) => {
      const map = check.valid(self, ['map']);
      const keys = entriesOf(check.machine, map).map((entry) => keyOf(map, entry));
      return [valueList(check.machine, keys)];
    },
    MapIndex: (check, self, [given]) => {
      const map = check.valid(self, ['map']);
      const key = valueArg(given);
      if (key?.access !== 'exported' && map.access === 'exported') return undefined;
      const wanted = check.assigned(check.valid(key), map.type.key);
      const entry = findEntry(check.machine, map.type, mapIn(map), wanted);
      if (entry?.present) throw new Undecided('an unknown key');
      return [entry ? valueOf(map, entry) : null];
    },
    SetMapIndex: (check, self, [givenKey, element]) => {
      const { machine } = check;
      const map = check.exported(check.valid(self, ['map']));
      const { type } = map;
      const key = check.assigned(check.exported(givenKey), type.key);
      if (valueArg(element) === null) deleteEntry(machine, type, mapIn(map), key);
      else storeEntry(machine, mapIn(map), key, check.assigned(check.exported(element), type.element));
      return [];
    },
    Clear: (check, self) => {
      const value = check.valid(self, ['map', 'slice']);
      const contents = value.type.kind === 'map' ? mapIn(value) : windowOf(check.machine, value);
      if (contents instanceof GoMap) clearMap(check.machine, contents);
      else if (contents) clearSlice(check.machine, contents);
      return [];
    },
  }),
};
