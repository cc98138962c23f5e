import { type Model, NO_RESULTS } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Panic } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Unknown, UNTOUCHED, type Val } from '../memory/value';
import { bytesOf } from '../ops/convert';
import { isInt } from '../ops/integers';
import { newSlice } from '../ops/slices';
import { unknownCount } from '../ops/symbolic';
import { encodeRune, isAscii } from '../ops/utf8';
import { formatFloat } from '../text/floats';
import { quote } from '../text/quote';
import { boxedString, listArg, type Models, named, numberArg, receiverArg, textArg } from './arguments';

function built(builder: Cell): Val {
  const text = builder.read();
  return text instanceof Unknown && text.source === UNTOUCHED ? '' : text;
}

/** A builder that has text, but was never written in this cell, is a copy. Its note is the room reserved in it. */
function claim(machine: Machine, builder: Cell, text: Val): void {
  if (machine.notes.has(builder)) return;
  if (typeof text === 'string' && text !== '' && builder.origin.site.kind !== 'foreign') {
    throw new Panic(boxedString(machine, 'strings: illegal use of non-zero Builder copied by value'));
  }
  machine.notes.set(builder, 0);
}

/** `encode` gives undefined for what is unknown. */
function writer(encode: (machine: Machine, value: Val) => string | undefined, counts = true): Model {
  return (machine, [self, value = null]) => {
    const builder = receiverArg(machine, self);
    const [before, added] = [built(builder), encode(machine, value)];
    claim(machine, builder, before);
    const isKnown = typeof before === 'string' && added !== undefined;
    machine.budget.reserve(32 + (added?.length ?? 0));
    builder.write(isKnown ? before + added : machine.unknown(machine.shapes.basic('string')), machine.now);
    return counts ? [added?.length ?? unknownCount(machine), null] : [null];
  };
}

/** A function of strings or slices of bytes. One that gives undefined leaves the call to the real source. */
function ofText(compute: (...texts: string[]) => Val | undefined): Model {
  return (machine, args) => {
    const texts = args.map((arg) => (isInt(arg) ? String.fromCharCode(Number(arg)) : textArg(machine, arg)));
    machine.budget.spend(texts.reduce((sum, text) => sum + (text.length >> 6), 0));
    const result = compute(...texts);
    return result === undefined ? undefined : [result];
  };
}

function ofAscii(compute: (text: string) => Val): Model {
  return ofText((text) => (isAscii(text) ? compute(text) : undefined));
}

function compare(a: string, b: string): number {
  return a === b ? 0 : Number(a > b) - Number(a < b);
}

const BUILDER_MODELS: Models = {
  ...named('strings.Builder', 'Write WriteString', writer(bytesOf)),
  'strings.Builder.WriteByte': writer(
    (_, byte) => (isInt(byte) ? String.fromCharCode(Number(byte)) : undefined),
    false,
  ),
  'strings.Builder.WriteRune': writer((_, rune) => (isInt(rune) ? encodeRune(Number(rune)) : undefined)),
  'strings.Builder.String': (machine, [self]) => [built(receiverArg(machine, self))],
  'strings.Builder.Len': (machine, [self]) => {
    const text = built(receiverArg(machine, self));
    return [typeof text === 'string' ? text.length : unknownCount(machine)];
  },
  'strings.Builder.Cap': (machine, [self]) => {
    const builder = receiverArg(machine, self);
    const text = built(builder);
    const capacity = unknownCount(machine);
    capacity.min = Math.max(
      Number(machine.notes.get(builder) ?? 0),
      typeof text === 'string' ? text.length : 0,
    );
    return [text === '' && capacity.min === 0 ? 0 : capacity];
  },
  'strings.Builder.Grow': (machine, [self, size]) => {
    if (typeof size === 'number') machine.notes.set(receiverArg(machine, self), size);
    return NO_RESULTS;
  },
  'strings.Builder.Reset': (machine, [self]) => {
    const builder = receiverArg(machine, self);
    machine.notes.delete(builder);
    builder.write('', machine.now);
    return NO_RESULTS;
  },
};

/** What the library has in assembly. */
const ASSEMBLY_MODELS: Models = {
  ...named(
    'internal/bytealg',
    'IndexByte IndexByteString Index IndexString',
    ofText((text, part) => text.indexOf(part)),
  ),
  ...named(
    'internal/bytealg',
    'Count CountString',
    ofText((text, byte) => text.split(byte).length - 1),
  ),
  ...named('internal/bytealg', 'Compare CompareString', ofText(compare)),
  'internal/bytealg.MakeNoZero': (machine, [size]) => {
    const length = numberArg(size);
    machine.budget.admit(length);
    return [newSlice(machine, machine.shapes.basic('uint8'), LIBRARY_SITE, [], length)];
  },
  ...named(
    'internal/stringslite',
    'Clone',
    ofText((text) => text),
  ),
  ...named('internal/abi', 'NoEscape Escape', (_, args) => args),
};

/** These are plain Go, but common in first programs, which should work with no Go installed. */
const COMMON_MODELS: Models = {
  'strings.Index': ofText((text, part) => text.indexOf(part)),
  'internal/stringslite.Index': ofText((text, part) => text.indexOf(part)),
  'bytes.Index': ofText((text, part) => text.indexOf(part)),
  'strings.Contains': ofText((text, part) => text.includes(part)),
  'strings.HasPrefix': ofText((text, part) => text.startsWith(part)),
  'strings.HasSuffix': ofText((text, part) => text.endsWith(part)),
  'strings.ToUpper': ofAscii((text) => text.toUpperCase()),
  'strings.ToLower': ofAscii((text) => text.toLowerCase()),
  'strings.TrimSpace': ofAscii((text) => text.trim()),
  'strings.Repeat': (machine, [text, times]) => {
    const [piece, count] = [textArg(machine, text), numberArg(times)];
    if (count < 0) return undefined;
    machine.budget.reserve(piece.length * count);
    return [piece.repeat(count)];
  },
  'strings.Join': (machine, [list, separator]) => {
    const joined = listArg(machine, list)
      .map((text) => textArg(machine, text))
      .join(textArg(machine, separator));
    machine.budget.reserve(joined.length);
    return [joined];
  },
  'strconv.Itoa': (_, [value]) => (isInt(value) ? [String(value)] : undefined),
  'strconv.Quote': ofText((text) => quote(text)),
  'strconv.FormatFloat': (_, [value, verb, precision, bits]) => {
    const [style, digits] = [String.fromCharCode(numberArg(verb)), numberArg(precision)];
    if ((style !== 'e' && style !== 'f' && style !== 'g') || digits > 100) return undefined;
    const number = bits === 32 ? Math.fround(numberArg(value)) : numberArg(value);
    return [formatFloat(number, numberArg(bits), style, digits < 0 ? undefined : digits)];
  },
};

export const STRINGS_MODELS: Models = { ...BUILDER_MODELS, ...ASSEMBLY_MODELS, ...COMMON_MODELS };
