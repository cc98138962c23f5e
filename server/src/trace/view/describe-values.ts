/** What a variable now holds, and whom it shares that with. */
import type { Sentence } from '../../protocol/snapshot';
import { FuncValue } from '../machine/callable';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { EXAMPLE, StandIn } from '../memory/invented';
import { Reflected } from '../memory/reflected';
import type { ShapeKind } from '../memory/shape';
import { Boxed, type Origin, settled, SliceValue, Unknown, type Val, zeroOf } from '../memory/value';
import { titleOf } from '../models/testing';
import { staysTheSame } from './changes';
import { goesThrough, type Name } from './names';
import { isCopiedIntoClosures } from './things';
import { isPlainFunction, reflectedType, scalarText } from './values';
import { code, listed, plural, say, type Wording } from './wording';

const REFERENCES: Partial<Record<ShapeKind, string>> = { pointer: 'the pointer ', slice: 'the header of ' };

export interface Holder {
  /** As the user wrote it. */
  readonly text: string;
  readonly cell: Cell;
  /** What it is a copy of. */
  readonly original: Sentence | undefined;
  /** The original's name, if that still holds the same value. */
  readonly source: Name | undefined;
  /** It held something else before this step. */
  readonly changes: boolean;
  /** Another name for the same cell, as a clause. */
  readonly aside?: Sentence;
}

/** A clause such as "`p` points to `cfg`". */
export function describeHolding(words: Wording, holder: Holder): Sentence {
  return say`${code(holder.text)}${holder.aside && say`, ${holder.aside},`} ${predicate(words, holder)}`;
}

function predicate(words: Wording, holder: Holder): Sentence {
  const changed = holder.changes ? 'now ' : '';
  const now = holder.changes && staysTheSame(holder.cell, words.step) ? 'still ' : changed;
  const value = settled(holder.cell.readAt(words.step), words.step);
  const isOther = (name: Name): boolean => !goesThrough(name, holder.cell);
  const source = holder.source && isOther(holder.source) ? holder.source : undefined;
  if (value instanceof Cell) return say`${now}points to ${describeTarget(words, value, isOther, source)}`;
  if (value instanceof SliceValue) return describeSlice(words, value, isOther, now, source);
  if (value instanceof GoMap || value instanceof Channel) {
    const noun = value instanceof GoMap ? 'map' : 'channel';
    const name = source ?? words.names.ofContainer(value).find(isOther);
    if (name) return say`is ${now}the same ${noun} as ${words.name(name)}`;
    const isNewChannel = value instanceof Channel && value.origin.born === words.step;
    return say`is ${now}${anonymous(words, value.origin, [noun])}${isNewChannel && bufferOf(value)}`;
  }
  if (value instanceof FuncValue && !isPlainFunction(value)) {
    return say`is ${now}${describeFunction(words, value)}`;
  }
  if (value instanceof Reflected) return say`${now}${describeReflected(words, value)}`;
  if (value instanceof Boxed) return say`${now}holds ${describeBox(words, value)}`;
  return describePlain(words, holder, value, now);
}

function bufferOf({ capacity }: Channel): string | undefined {
  if (capacity === undefined) return undefined;
  return capacity === 0 ? ' with no buffer' : ` with a buffer for ${plural(capacity, 'value')}`;
}

/** What follows the name of a lock, a `WaitGroup` or a `Once`. */
export function describeSyncState(words: Wording, cell: Cell, now: string): Sentence | undefined {
  const { shape } = cell;
  const state = settled(cell.readAt(words.step), words.step);
  if (typeof state !== 'number' || !shape.model?.startsWith('sync.')) return undefined;
  return shape.model === 'sync.WaitGroup'
    ? say`${now}counts ${state}`
    : say`is ${now}${scalarText(state, shape)}`;
}

function describePlain(words: Wording, holder: Holder, value: Val, now: string): Sentence {
  const { cell, original, changes } = holder;
  const { shape } = cell;
  if (original && (shape.isAggregate || value instanceof Unknown)) {
    return say`is ${now}a copy of ${REFERENCES[shape.kind]}${original}${sharedParts(words, holder)}`;
  }
  if (value instanceof Unknown) return say`is ${now}${value instanceof StandIn ? 'a stand-in' : 'unknown'}`;
  const state = describeSyncState(words, cell, now);
  if (state && !original) return state;
  const text = words.value(value, shape);
  if (now !== 'still ' && original) return say`is ${now}${text}, copied from ${original}`;
  const before = changes ? settled(cell.readAt(words.step - 1), words.step) : value;
  if (before === value || typeof before === 'object') return say`is ${now}${text}`;
  return say`goes from ${words.value(before, shape, words.step - 1)} to ${text}`;
}

function describeTarget(
  words: Wording,
  target: Cell,
  isOther: (name: Name) => boolean,
  source?: Name,
): Sentence {
  const name = words.names.of(target).find(isOther);
  const type = words.type(target.shape);
  if (source && !name?.isDirect) return say`the same ${type} as ${words.name(source)}`;
  if (!name) return byContents(words, target) ?? anonymous(words, target.origin, type);
  if (!name.text.startsWith('*')) return words.name(name);
  return say`the same ${type} as ${words.name({ ...name, text: name.text.slice(1) })}`;
}

/** One line often makes many structs, so a field that is set tells them apart better than the line does. */
function byContents(words: Wording, target: Cell): Sentence | undefined {
  const { shape, origin } = target;
  if (origin.born === words.step || origin.site.kind !== 'made') return undefined;
  for (const [index, { name }] of shape.fields.entries()) {
    const value = settled(target.peek(index).ownAt(words.step), words.step);
    if (typeof value === 'object' || typeof value === 'boolean' || value === zeroOf(shape.part(index))) {
      continue;
    }
    const field = say`whose ${code(name)} is ${words.value(value, shape.part(index))}`;
    return say`${isNew(words, origin) ? 'a new' : 'the'} ${words.type(shape)} ${field}`;
  }
  return undefined;
}

/** This step made it, or a call in the statement that the step finishes did. */
function isNew({ frame, step }: Wording, { site, born }: Origin): boolean {
  return site.kind !== 'foreign' && born >= 0 && (frame.position.nextWrite(born) ?? Infinity) > step;
}

function anonymous(words: Wording, origin: Origin, noun: Sentence): Sentence {
  const { site, born } = origin;
  if (site.source?.endsWith("'s")) return say`${site.source} ${noun}`;
  if (site.source === EXAMPLE) return say`an example ${noun}`;
  if (site.kind === 'foreign') return say`some ${noun}`;
  if (site.variable?.name) {
    return say`${code(site.variable.name)}${site.fn && say` of ${code(titleOfOwner(words, origin) ?? site.fn.name)}`}`;
  }
  const line = words.lineOfStep(born);
  if (isNew(words, origin)) return say`a new ${noun}`;
  return line === undefined ? say`a ${noun}` : say`the ${noun} made on line ${line}`;
}

/** That of the call whose step declared the variable. */
function titleOfOwner({ machine }: Wording, { site, born }: Origin): string | undefined {
  const frame = machine.steps[born]?.frame;
  return frame && frame.instance.fn === site.fn ? titleOf(frame) : undefined;
}

function describeSlice(
  words: Wording,
  slice: SliceValue,
  isOther: (name: Name) => boolean,
  now: string,
  source: Name | undefined,
): Sentence {
  const { array, length, capacity } = slice;
  const sizes = `length ${length}, capacity ${capacity}`;
  const owner = words.names.of(array).find(isOther);
  if (owner) return say`is ${now}a window on ${words.name(owner)}: ${sizes}`;
  const sharer = source ?? words.names.slicesOf(array).find(isOther);
  if (sharer) return say`${now}shares the array of ${words.name(sharer)}: ${sizes}`;
  if (isNew(words, array.origin)) return say`is ${now}a slice of a new array: ${sizes}`;
  return say`${now}has length ${length} and capacity ${capacity}`;
}

function describeFunction(words: Wording, { target, name }: FuncValue): Sentence {
  if (target.kind === 'closure') {
    const { pkg } = target.instance.fn.home;
    if (!words.machine.program.isOwn(pkg)) return say`a closure from package ${code(pkg.name)}`;
    const names = target.instance.fn.captures.slice(0, 4).map(({ variable }) => code(variable?.name ?? ''));
    const isCopy = target.captures.every(isCopiedIntoClosures);
    return say`a closure that ${isCopy ? 'has captured' : 'shares'} ${listed(names)}`;
  }
  if (target.kind !== 'bound') return code(name);
  if (!(target.receiver instanceof Cell)) return say`${code(name)}, bound to a copy of its receiver`;
  const [receiver] = words.names.of(target.receiver);
  return say`${code(name)}, bound to ${receiver ? words.name(receiver) : 'a pointer'}`;
}

function describeReflected(words: Wording, value: Reflected): Sentence {
  const { cell, type, access } = value;
  if (!cell && value.value === null) return say`reflects a nil ${words.type(type)}`;
  if (!cell && value.value instanceof Cell) return say`reflects ${describeBox(words, value)}`;
  if (!cell) return say`reflects a copy of the ${words.type(type)} ${words.value(value.value, type)}`;
  const target = describeTarget(words, cell, ({ isDirect }) => isDirect);
  return say`reflects ${target} itself, ${access === 'exported' ? 'and can set it' : 'which is unexported'}`;
}

function describeBox(words: Wording, box: Boxed): Sentence {
  const described = reflectedType(box);
  if (described !== undefined) return say`the type ${code(described)}`;
  const { shape } = box;
  const value = settled(box.value, words.step);
  if (value === null) return say`a nil ${words.type(shape)}, so it is not nil itself`;
  if (!(value instanceof Cell)) {
    return say`${shape.isAggregate && 'its own copy of '}the ${words.type(shape)} ${words.value(value, shape)}`;
  }
  const name = words.names.of(value).find(({ isDirect }) => isDirect);
  if (name) return say`a pointer to ${words.name(name)}`;
  const isModelled = value.shape.type.kind === 'named' && !value.shape.type.entity.home;
  return isModelled ? say`the ${words.value(box, shape)}` : say`a ${words.type(shape)}`;
}

/** The fields of a copied struct that still lead to the same memory. */
function sharedParts(words: Wording, { cell, text }: Holder): Sentence | undefined {
  const shared = cell.shape.fields.filter((_, index) => {
    const value = settled(cell.peek(index).ownAt(words.step), words.step);
    return (
      value instanceof Cell ||
      value instanceof SliceValue ||
      value instanceof GoMap ||
      value instanceof Channel
    );
  });
  if (shared.length === 0) return undefined;
  const fields = listed(shared.slice(0, 3).map(({ name }) => code(`${text}.${name}`)));
  return say`, but ${fields} still ${shared.length === 1 ? 'leads' : 'lead'} to shared memory`;
}
