/** Values as short text. */
import { namedTypeName } from '../../types/names';
import { FuncValue } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { Channel, GoMap, type MapEntry } from '../memory/containers';
import { StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Aggregate, Boxed, Complex, partOf, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { BuiltText } from '../models/builder';
import { wrongKindMessage } from '../models/reflect/package';
import { LOCKED } from '../models/locks';
import { ONCE_DONE } from '../models/sync';
import { fromBytes, splitRunes } from '../ops/utf8';
import { formatComplex, formatFloat } from '../text/floats';
import { isPrintable, quote, quoteRune } from '../text/quote';

const LONGEST_STRING = 40;
const LONGEST_MESSAGE = 200;
const MOST_PARTS = 6;
const DEEPEST = 2;
const SECONDS_TO_1970 = 62_135_596_800;

/** Undefined for a value that is drawn as more than text. */
export function scalarText(value: Val, shape: Shape, longest = LONGEST_STRING): string | undefined {
  if (value === null && shape.model === 'reflect.Value') return 'zero Value';
  if (value === null) return shape.model === 'sync.Map' ? 'empty' : 'nil';
  if (typeof value === 'string') return quoted(value, longest);
  if (value instanceof BuiltText) return quoted(value.text, longest);
  if (value instanceof StandIn) return 'stand-in';
  if (value instanceof Boxed) return reflectedType(value);
  if (value instanceof Complex) return formatComplex(value, shape.bits);
  if (value instanceof FuncValue && value.target.kind === 'control') return 'the loop body';
  if (value instanceof FuncValue) return isPlainFunction(value) ? value.name : undefined;
  if (typeof value === 'object') return undefined;
  if (typeof value !== 'number') return String(value);
  if (shape.kind === 'float') return formatFloat(value, shape.bits);
  if (shape.model?.startsWith('sync.')) return syncState(shape.model, value);
  const isCharacter = shape.type.kind === 'basic' && shape.type.spelling !== undefined;
  const isLegible = isCharacter && isPrintable(value) && (shape.bits > 8 || value < 0x80);
  return isLegible ? `${value} ${fromBytes(quoteRune(value))}` : String(value);
}

/** The name of the type, if the interface is a `reflect.Type`. */
export function reflectedType({ value }: Boxed): string | undefined {
  const name = value instanceof Cell && value.shape.model === 'reflect.rtype' ? value.read() : undefined;
  return typeof name === 'string' ? fromBytes(name) : undefined;
}

export function isPlainFunction({ target }: FuncValue): boolean {
  return target.kind !== 'bound' && (target.kind !== 'closure' || target.captures.length === 0);
}

/** Any value, much as `Println` would write it. */
export function valueText(given: Val, shape: Shape, step: number, depth = 0): string {
  const value = settled(given, step);
  const scalar = scalarText(value, shape);
  if (scalar !== undefined) return scalar;
  if (value instanceof Boxed) return errorMessage(value) ?? valueText(value.value, value.shape, step, depth);
  if (value instanceof FuncValue) return value.name;
  if (value instanceof Channel) return 'chan';
  if (value instanceof Cell) return pointerText(value, step, depth);
  const inner = (part: Val, partShape: Shape): string => valueText(part, partShape, step, depth + 1);
  const list = (length: number, textAt: (index: number) => string): string => {
    const shown = depth < DEEPEST ? Math.min(length, MOST_PARTS) : 0;
    return [
      ...Array.from({ length: shown }, (_, index) => textAt(index)),
      ...(shown < length ? ['…'] : []),
    ].join(' ');
  };
  if (value instanceof SliceValue) {
    const { array, offset, length } = value;
    return `[${list(length, (index) => inner(array.peek(offset + index).readAt(step), array.shape.element))}]`;
  }
  if (value instanceof GoMap) {
    const entries = value.entriesAt(step);
    const entryText = (entry: MapEntry | undefined): string =>
      entry ? `${inner(entry.key, value.shape.key)}:${inner(entry.cell.readAt(step), entry.cell.shape)}` : '';
    return `map[${list(entries.length, (index) => entryText(entries[index]))}]`;
  }
  if (!(value instanceof Aggregate)) return '?';
  const date = dateText(value, shape);
  if (date !== undefined) return date;
  const parts = list(shape.fields.length + shape.length, (index) => {
    const field = depth === 0 ? shape.fields[index] : undefined;
    return (field ? `${field.name}:` : '') + inner(partOf(value, shape, index), shape.part(index));
  });
  return shape.kind === 'struct' ? `{${parts}}` : `[${parts}]`;
}

/** Whether the text of the value would say nothing. */
export function isUnknownAt(value: Val, step: number): boolean {
  return settled(value, step) instanceof Unknown;
}

export function panicText(machine: Machine, given: Val, step = machine.now): string {
  const value = settled(given, step);
  const held = value instanceof Boxed ? (messageOf(value) ?? settled(value.value, step)) : undefined;
  if (typeof held === 'string') return fromBytes(held.slice(0, LONGEST_MESSAGE));
  return valueText(value, machine.shapes.opaque, step);
}

/** For a `time.Time` of whole seconds in UTC, which has only the seconds from the year 1. */
function dateText(value: Aggregate, shape: Shape): string | undefined {
  if (namedTypeName(shape.type) !== 'time.Time') return undefined;
  const [wall, seconds, location] = shape.fields.map((_, index) => partOf(value, shape, index));
  if (wall !== 0 || location !== null || typeof seconds !== 'number' || seconds === 0) return undefined;
  const date = new Date((seconds - SECONDS_TO_1970) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(/T(.*)\.000Z/, ' $1');
}

function pointerText(target: Cell, step: number, depth: number): string {
  const { variable } = target.origin.site;
  if (variable?.name && !target.parent) return `&${variable.name}`;
  if (isUnknownAt(target.readAt(step), step)) return '?';
  return depth === 0 ? `&${valueText(target.readAt(step), target.shape, step, DEEPEST - 1)}` : '&…';
}

/** Of an error that a model made. Its first field is the message. */
function messageOf(box: Boxed): string | undefined {
  const { shape, value } = box;
  const isStandIn =
    value instanceof Cell && shape.element.type.kind === 'named' && !shape.element.type.entity.home;
  const message = isStandIn && value.shape.kind === 'struct' ? value.readPart(0) : undefined;
  return typeof message === 'string' ? message : wrongKindMessage(box);
}

function errorMessage(box: Boxed): string | undefined {
  const message = messageOf(box);
  return message === undefined ? undefined : `error ${quoted(message, LONGEST_STRING)}`;
}

function quoted(bytes: string, longest: number): string {
  const head = splitRunes(bytes.slice(0, longest * 4))
    .slice(0, longest)
    .join('');
  return fromBytes(quote(head)) + (head.length < bytes.length ? '…' : '');
}

function syncState(model: string, state: number): string {
  if (model === 'sync.WaitGroup') return `count ${state}`;
  if (model === 'sync.Once' && state === LOCKED) return 'running';
  if (model === 'sync.Once') return state === ONCE_DONE ? 'done' : 'not done';
  if (state === LOCKED) return 'locked';
  return state === 0 ? 'unlocked' : `read-locked by ${state}`;
}
