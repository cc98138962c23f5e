/** What a variable now holds, and whom it shares that with. */
import { FuncValue } from '../machine/callable';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Boxed, type Origin, settled, SliceValue, Unknown } from '../memory/value';
import type { Sentence } from '../snapshot';
import type { Name } from './names';
import { originText } from './origins';
import { isPlainFunction } from './values';
import { code, listed, plural, say, type Wording } from './wording';

export interface Holder {
  /** As the user wrote it. */
  readonly text: string;
  readonly cell: Cell;
  /** What it is a copy of. */
  readonly original: Sentence | undefined;
  /** It held something else before this step. */
  readonly changes: boolean;
}

/** A clause such as "`p` points to `cfg`". */
export function describeHolding(words: Wording, holder: Holder): Sentence {
  const { cell, original, changes } = holder;
  const subject = code(holder.text);
  const now = changes ? 'now ' : '';
  const value = settled(cell.readAt(words.step), words.step);
  const isOther = ({ text, frame }: Name): boolean =>
    (frame !== undefined && frame !== words.frame) ||
    !startsWithExpression(text.replace(/^\(?\*+/, ''), holder.text);
  if (value instanceof Cell) {
    const name = words.names.of(value).find(isOther);
    if (name?.text.startsWith('*'))
      return say`${subject} ${now}points to the same ${words.type(value.shape)} as ${words.name({ ...name, text: name.text.slice(1) })}`;
    return say`${subject} ${now}points to ${name ? words.name(name) : anonymous(words, value.origin, words.type(value.shape))}`;
  }
  if (value instanceof SliceValue) return say`${subject} ${describeSlice(words, value, isOther, now)}`;
  if (value instanceof GoMap || value instanceof Channel) {
    const noun = value instanceof GoMap ? 'map' : 'channel';
    const name = words.names.ofContainer(value).find(isOther);
    return say`${subject} is ${now}${name ? say`the same ${noun} as ${words.name(name)}` : anonymous(words, value.origin, [noun])}`;
  }
  if (value instanceof FuncValue && !isPlainFunction(value))
    return say`${subject} is ${now}${describeFunction(words, value)}`;
  if (value instanceof Boxed) return say`${subject} ${now}holds ${describeBox(words, value)}`;
  const text = value instanceof Unknown ? undefined : words.value(value, cell.shape);
  if (original && !cell.shape.isAggregate)
    return say`${subject} gets a copy of ${original}${text && say`, ${text}`}`;
  if (original) return say`${subject} is ${now}a copy of ${original}${sharedParts(words, holder)}`;
  if (!text) return say`${subject} is ${now}unknown`;
  const before = changes && settled(cell.readAt(words.step - 1), words.step);
  const isNews = changes && before !== value && !cell.shape.isAggregate && !(before instanceof Unknown);
  return isNews
    ? say`${subject} goes from ${words.value(before, cell.shape, words.step - 1)} to ${text}`
    : say`${subject} is ${now}${text}`;
}

function startsWithExpression(text: string, prefix: string): boolean {
  return text.startsWith(prefix) && !/^\w/.test(text.slice(prefix.length));
}

function anonymous(words: Wording, origin: Origin, noun: Sentence): Sentence {
  const { site, born } = origin;
  if (site.source?.endsWith("'s")) return say`${site.source} ${noun}`;
  if (site.kind === 'foreign') return say`some ${noun}`;
  if (site.variable?.name) return say`the ${code(site.variable.name)} ${originText(words.machine, origin)}`;
  const line = words.lineOfStep(born);
  if (born === words.step) return say`a new ${noun}`;
  return line === undefined ? say`a ${noun}` : say`the ${noun} made on line ${line}`;
}

function describeSlice(
  words: Wording,
  slice: SliceValue,
  isOther: (name: Name) => boolean,
  now: string,
): Sentence {
  const { array, length, capacity } = slice;
  const sizes = `length ${length}, capacity ${capacity}`;
  const owner = words.names.of(array).find(isOther);
  if (owner) return say`is ${now}a window on ${words.name(owner)}: ${sizes}`;
  const sharer = words.names.slicesOf(array).find(isOther);
  if (sharer) return say`${now}shares the array of ${words.name(sharer)}: ${sizes}`;
  const isNew = array.origin.born === words.step && array.origin.site.kind !== 'foreign';
  if (isNew)
    return say`${now}has a new array of its own, with ${length === capacity ? plural(length, 'element') : sizes}`;
  return say`${now}has length ${length} and capacity ${capacity}`;
}

function describeFunction(words: Wording, { target, name }: FuncValue): Sentence {
  if (target.kind === 'closure') {
    const shared = target.instance.fn.captures.slice(0, 4).map(({ variable }) => code(variable?.name ?? ''));
    return say`a closure that shares ${listed(shared)}`;
  }
  if (target.kind !== 'bound') return code(name);
  if (!(target.receiver instanceof Cell)) return say`${code(name)}, bound to a copy of its receiver`;
  const [receiver] = words.names.of(target.receiver);
  return say`${code(name)}, bound to ${receiver ? words.name(receiver) : 'a pointer'}`;
}

function describeBox(words: Wording, box: Boxed): Sentence {
  const { shape } = box;
  const value = settled(box.value, words.step);
  if (value === null) return say`a nil ${words.type(shape)}, so it is not nil itself`;
  if (!(value instanceof Cell)) {
    return say`${shape.isAggregate ? 'its own copy of a ' : 'the '}${words.type(shape)}${shape.isAggregate ? ',' : ''} ${words.value(value, shape)}`;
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
