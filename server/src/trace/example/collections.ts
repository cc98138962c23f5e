import type { GoMap } from '../memory/containers';
import { Channel } from '../memory/containers';
import { EXAMPLE } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Aggregate, type Val } from '../memory/value';
import { byteValues } from '../ops/convert';
import { makeMap, storeEntry } from '../ops/maps';
import { newSlice } from '../ops/slices';
import { isAdding } from './linked';
import { inventText, isCharacter } from './scalars';
import { elementSpot, EXAMPLE_SITE, hasWord, SIZE, type Spot, upTo, type Workshop } from './spot';

const ASCENDING = [0, 1, 2];
const SHUFFLED = [2, 0, 1];
const REPEATING = [0, 1, 1];
const PAIR = [0, 1];
const MOST_ENTRIES = 24;
const LONGEST_FILLED_ARRAY = 9;

export function inventSlice(shop: Workshop, shape: Shape, spot: Spot): Val {
  const { element } = shape;
  const isRow = spot.within.at(-1)?.kind === 'slice' || spot.within.at(-1)?.kind === 'array';
  const parts =
    isCharacter(element) && !hasWord(spot.name, 'grid board matrix')
      ? byteValues(inventText(shop, shape, spot))
      : ordinalsFor(shop, shape, spot).map((ordinal) => {
          const position = isRow ? spot.ordinal * SIZE + ordinal : ordinal;
          return shop.inventOrUnknown(element, elementSpot(spot, shape, position));
        });
  const spare = spot.role === 'element' || element.kind === 'slice' ? 0 : 1;
  return newSlice(shop.machine, element, EXAMPLE_SITE, parts, parts.length, parts.length + spare);
}

function ordinalsFor({ choices, clues }: Workshop, { element }: Shape, spot: Spot): readonly number[] {
  const isPlain = ['int', 'float', 'string'].includes(element.kind);
  const isGridRow = isPlain && spot.role === 'element' && spot.within.at(-1)?.kind !== 'map';
  let options = [ASCENDING, SHUFFLED, REPEATING];
  if (hasWord(clues.functionName, 'sort partition heapify max min')) options = [SHUFFLED, ASCENDING];
  if (hasWord(clues.functionName, 'duplicate dup dedup dedupe unique uniq distinct')) {
    options = [REPEATING, ASCENDING];
  }
  if (isGridRow) options = [ASCENDING, PAIR];
  else if (spot.within.some(({ kind }) => kind === 'slice' || kind === 'map')) options = [PAIR];
  return choices.pick(`${spot.key} order`, isPlain ? options : [...options.slice(0, 1), [0]]) ?? ASCENDING;
}

export function inventArray(shop: Workshop, shape: Shape, spot: Spot): Val {
  const first = spot.role === 'element' ? spot.ordinal * shape.length : 0;
  const filled = shape.length > LONGEST_FILLED_ARRAY ? SIZE : shape.length;
  return new Aggregate(
    upTo(filled).map((index) => shop.inventOrUnknown(shape.element, elementSpot(spot, shape, first + index))),
  );
}

/** Its keys are those that an input of the key's type is given, so a lookup finds something. */
export function inventMap(shop: Workshop, shape: Shape, spot: Spot): GoMap | undefined {
  const { machine, choices } = shop;
  const { element } = shape;
  const map = makeMap(machine, shape, EXAMPLE_SITE);
  const isInner = spot.within.some(({ kind }) => kind === 'slice' || kind === 'map');
  const isSmall = isInner || element.kind === 'slice';
  const size = choices.pick(`${spot.key} size`, [isSmall ? 2 : SIZE, 0]) ?? 0;
  for (const ordinal of upTo(size)) {
    const key = shop.invent(shape.key, {
      ...elementSpot(spot, shape, ordinal, ' key'),
      name: 'key',
      series: 0,
    });
    if (key === undefined) return undefined;
    const value = shop.inventOrUnknown(element, { ...elementSpot(spot, shape, ordinal), name: 'value' });
    storeEntry(machine, map, key, value);
  }
  map.supply = (key) => {
    const isTally = element.kind === 'bool' || element.kind === 'int' || element.size === 0;
    const isUsual = !isTally && !isAdding(shop.clues.functionName);
    if (size === 0 || map.live.size >= MOST_ENTRIES) return undefined;
    if (!choices.pick(`${spot.key} has key`, [isUsual, !isUsual])) return undefined;
    const name = typeof key === 'string' ? key : 'value';
    const own = { ...elementSpot(spot, shape, 1, `[${name}]`), name, role: 'field' } as const;
    return shop.fromTheStart(() =>
      machine.allocate(element, EXAMPLE_SITE, shop.inventOrUnknown(element, own)),
    );
  };
  return map;
}

/** One that is read has values waiting, and is then closed. A signal, such as `done`, is not given at first. */
export function inventChannel(shop: Workshop, shape: Shape, spot: Spot): Channel | undefined {
  const { machine, choices } = shop;
  const make = (waiting: number, isClosed: boolean): Channel => {
    const channel = new Channel(shape, machine.origin(EXAMPLE_SITE), SIZE + 1);
    for (const ordinal of upTo(waiting)) {
      const value = shop.inventOrUnknown(shape.element, elementSpot(spot, shape, ordinal));
      channel.push(machine.allocate(shape.element, EXAMPLE_SITE, value));
    }
    if (isClosed) channel.closedAt = machine.now;
    return channel;
  };
  const direction = shape.core.kind === 'chan' ? shape.core.direction : 'both';
  const empty = (): Channel => make(0, false);
  const fed = (): Channel => make(SIZE, true);
  const servedElsewhere = (): Channel => Object.assign(empty(), { outside: EXAMPLE });
  const isSignal = shape.element.kind === 'struct' && shape.element.fields.length === 0;
  if (isSignal) return choices.make(spot.key, [empty, () => make(0, true), servedElsewhere]);
  if (direction === 'send') return choices.make(spot.key, [empty, servedElsewhere]);
  return choices.make(spot.key, direction === 'receive' ? [fed, empty] : [empty, fed, servedElsewhere]);
}
