/** A `strings.Builder` is drawn as its text. As in Go, it remembers which variable it was first written through. */
import { type Model, NO_RESULTS } from '../machine/callable';
import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { Boxed, Unknown, UNTOUCHED, type Val } from '../memory/value';
import { bytesOf } from '../ops/convert';
import { grownCapacity, roundedCapacity } from '../ops/growth';
import { isInt } from '../ops/integers';
import { unknownCount } from '../ops/symbolic';
import { encodeRune } from '../ops/utf8';
import { type Models, named, panicWith, receiverArg } from './arguments';

/** What a builder holds once it has been used. Until then it holds the empty string. */
export class BuiltText extends Boxed {
  constructor(
    machine: Machine,
    readonly text: string,
    /** Undefined after it has grown by an unknown amount. */
    readonly capacity: number | undefined,
    readonly owner: Cell,
  ) {
    super(machine.shapes.basic('string'), text);
  }
}

/** Undefined when the text is unknown. */
function contentOf(machine: Machine, builder: Cell): BuiltText | undefined {
  const held = builder.read();
  if (held instanceof BuiltText) return held;
  const isUnused = held === '' || (held instanceof Unknown && held.source === UNTOUCHED);
  return isUnused ? new BuiltText(machine, '', 0, builder) : undefined;
}

function contentToChange(machine: Machine, builder: Cell): BuiltText | undefined {
  const content = contentOf(machine, builder);
  if (content && content.owner !== builder) {
    throw panicWith(machine, 'strings: illegal use of non-zero Builder copied by value');
  }
  return content;
}

function extended(machine: Machine, { text, capacity, owner }: BuiltText, added: string): BuiltText {
  const length = text.length + added.length;
  const fits = capacity === undefined || length <= capacity;
  const room = fits ? capacity : grownCapacity(machine.shapes.basic('uint8'), capacity, length);
  return new BuiltText(machine, text + added, room, owner);
}

/** `encode` gives undefined for what is unknown. */
function writer(encode: (machine: Machine, value: Val) => string | undefined, counts = true): Model {
  return (machine, [self, value = null]) => {
    const builder = receiverArg(machine, self);
    const [before, added] = [contentToChange(machine, builder), encode(machine, value)];
    machine.budget.reserve(64 + (added?.length ?? 0));
    const after = before && added !== undefined ? extended(machine, before, added) : undefined;
    builder.write(after ?? machine.unknown(machine.shapes.basic('string')), machine.now);
    return counts ? [added?.length ?? unknownCount(machine), null] : [null];
  };
}

const grow: Model = (machine, [self, size]) => {
  const builder = receiverArg(machine, self);
  const before = contentToChange(machine, builder);
  if (isInt(size) && size < 0) throw panicWith(machine, 'strings.Builder.Grow: negative count');
  if (!before) return NO_RESULTS;
  let { capacity } = before;
  if (!isInt(size)) {
    capacity = undefined;
  } else if (capacity !== undefined && capacity - before.text.length < size) {
    machine.budget.admit(Number(size));
    capacity = roundedCapacity(machine.shapes.basic('uint8'), 2 * capacity + Number(size));
  }
  builder.write(new BuiltText(machine, before.text, capacity, builder), machine.now);
  return NO_RESULTS;
};

function counter(count: (content: BuiltText) => number | undefined): Model {
  return (machine, [self]) => {
    const content = contentOf(machine, receiverArg(machine, self));
    return [(content && count(content)) ?? unknownCount(machine)];
  };
}

export const BUILDER_MODELS: Models = {
  ...named('strings.Builder', 'Write WriteString', writer(bytesOf)),
  'strings.Builder.WriteByte': writer(
    (_, byte) => (isInt(byte) ? String.fromCharCode(Number(byte)) : undefined),
    false,
  ),
  'strings.Builder.WriteRune': writer((_, rune) => (isInt(rune) ? encodeRune(Number(rune)) : undefined)),
  'strings.Builder.String': (machine, [self]) => {
    const builder = receiverArg(machine, self);
    return [contentOf(machine, builder)?.text ?? builder.read()];
  },
  'strings.Builder.Len': counter(({ text }) => text.length),
  'strings.Builder.Cap': counter(({ capacity }) => capacity),
  'strings.Builder.Grow': grow,
  'strings.Builder.Reset': (machine, [self]) => {
    receiverArg(machine, self).write('', machine.now);
    return NO_RESULTS;
  },
};
