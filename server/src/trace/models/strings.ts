import type { Model } from '../machine/callable';
import { LIBRARY_SITE } from '../machine/machine';
import type { Val } from '../memory/value';
import { isInt } from '../ops/integers';
import { newSlice } from '../ops/slices';
import { isAscii } from '../ops/utf8';
import { formatFloat } from '../text/floats';
import { quote } from '../text/quote';
import { listArg, type Models, named, numberArg, textArg } from './arguments';
import { BUILDER_MODELS } from './builder';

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

function countOf(text: string, byte: string): number {
  let count = 0;
  for (let at = text.indexOf(byte); at >= 0; at = text.indexOf(byte, at + 1)) count++;
  return count;
}

function compare(a: string, b: string): number {
  return a === b ? 0 : Number(a > b) - Number(a < b);
}

/** What the library has in assembly. */
const ASSEMBLY_MODELS: Models = {
  ...named(
    'internal/bytealg',
    'IndexByte IndexByteString Index IndexString',
    ofText((text, part) => text.indexOf(part)),
  ),
  ...named('internal/bytealg', 'Count CountString', ofText(countOf)),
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
    const [texts, between] = [
      listArg(machine, list).map((text) => textArg(machine, text)),
      textArg(machine, separator),
    ];
    machine.budget.reserve(texts.reduce((sum, text) => sum + text.length + between.length, 0));
    return [texts.join(between)];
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
