import { implementsInterface } from '../../types/members';
import { identical } from '../../types/identity';
import { basic, errorType, pointerTo } from '../../types/universe';
import { boxedStruct, structOf } from '../machine/stand-ins';
import { StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Boxed, type Val } from '../memory/value';
import { ERROR_STRING } from '../models/errors';
import { type Spot, type Workshop } from './spot';

const PERSON = structOf({ Name: basic('string'), Age: basic('int') });
/** Code that looks at an `any` with `reflect` wants a struct, or a pointer to one. */
const PLAIN_TYPES = [basic('string'), basic('int'), PERSON, pointerTo(PERSON)];
const MOST_TYPES = 4;
/** A method that returns its own interface, such as `Left`, gives nil from this depth. */
const MOST_NESTED = 2;

/** It holds a type that the code asks for, or else a plain value or a stand-in. */
export function inventInterface(shop: Workshop, shape: Shape, spot: Spot): Val | undefined {
  const { machine, choices, clues } = shop;
  // An `atomic.Value` is modelled as an `any`.
  const iface = shape.model ? shape.core : shape.type;
  const within = [...spot.within, shape];
  if (spot.within.filter(({ identity }) => identity === shape.identity).length >= MOST_NESTED) return null;
  const holding = (held: Shape) => (): Val | undefined => {
    const value = shop.invent(held, { ...spot, key: `${spot.key} ${held.name}`, within });
    return value === undefined ? undefined : new Boxed(held, value);
  };
  const asserted = clues
    .assertedIn(machine, iface)
    .map((type) => machine.shapes.of(type))
    .filter((held) => held.isResolved && held.kind !== 'interface' && implementsInterface(held.type, iface))
    .slice(0, MOST_TYPES)
    .map(holding);
  if (identical(shape.type, errorType)) {
    const failure = (): Val => boxedStruct(machine, ERROR_STRING, ['it failed']);
    const none = (): Val => null;
    const usual = spot.role === 'field' ? [none, failure] : [failure, none];
    return choices.make(spot.key, [...usual, ...asserted, ...shop.sentinels(shape)]);
  }
  if (shape.model) return choices.make(spot.key, [...asserted, (): Val => null]);
  const isEmpty = shape.core.kind === 'interface' && shape.core.methods.length === 0;
  const usual = isEmpty
    ? PLAIN_TYPES.map((type) => holding(machine.shapes.of(type)))
    : [(): Val => new StandIn(shape, within)];
  return choices.make(spot.key, [...asserted, ...usual]);
}
