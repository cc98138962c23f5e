import { errorType } from '../../types/universe';
import type { Model, Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { nilFault, Undecided } from '../machine/signals';
import { boxedStruct } from '../machine/stand-ins';
import { Boxed, Unknown, type Val } from '../memory/value';
import { byteValues } from '../ops/convert';
import { append, newSlice, sliceOf } from '../ops/slices';
import { byteSlice, callMethod, listArg, methodIn, type Models } from './arguments';
import { ERROR_STRING, WRAP_ERROR, WRAP_ERRORS } from './errors';
import { streamOf, write } from './os';
import { Printer } from './printer';
import { printAll, printf } from './printf';

/** By the suffix of the function's name. */
const STYLES = ['', 'ln', 'f'] as const;
export type Style = (typeof STYLES)[number];

export function* format(machine: Machine, style: Style, args: readonly Val[]): Task<Printer> {
  const printer = new Printer(machine);
  const [first, second] = args;
  if (style !== 'f') yield* printAll(printer, listArg(machine, first), style === 'ln' ? 'println' : 'print');
  else if (typeof first === 'string') yield* printf(printer, first, listArg(machine, second));
  else printer.gap();
  machine.budget.reserve(printer.text.length);
  return printer;
}

/** `fmt.Print`, `fmt.Println` and `fmt.Printf` for the name `fmt.Print`. */
export function inEachStyle(name: string, modelFor: (style: Style) => Model): Models {
  return Object.fromEntries(STYLES.map((style) => [name + style, modelFor(style)]));
}

export function textOf({ machine, hasGaps, text }: Printer): Val {
  return hasGaps ? machine.unknown(machine.shapes.basic('string')) : text;
}

function* writeTo(machine: Machine, writer: Val | undefined, printer: Printer): Task {
  if (writer === null) throw nilFault();
  const stream = writer instanceof Boxed ? streamOf(machine, writer.value) : undefined;
  if (stream) return write(machine, stream, printer);
  if (!(writer instanceof Boxed)) {
    machine.distrust('It writes to an unknown writer.');
    return [];
  }
  if (!printer.hasGaps) {
    return yield* callMethod(machine, writer, 'Write', [byteSlice(machine, printer.text)]);
  }
  machine.distrust('Something unknown was written.');
  if (methodIn(machine, writer, 'WriteString')) {
    return yield* callMethod(machine, writer, 'WriteString', [textOf(printer)]);
  }
  const bytes = machine.unknown(
    machine.shapes.of({ kind: 'slice', element: machine.shapes.basic('uint8').type }),
  );
  return yield* callMethod(machine, writer, 'Write', [bytes]);
}

function* errorf(machine: Machine, [template, list]: readonly Val[]): Task {
  const printer = new Printer(machine);
  if (typeof template !== 'string') {
    const error = new Unknown(machine.shapes.of(errorType), 'from fmt.Errorf');
    error.nonNil = true;
    return [error];
  }
  const wrapped = yield* printf(printer, template, listArg(machine, list), true);
  const message = textOf(printer);
  const [only] = wrapped;
  if (only === undefined) return [boxedStruct(machine, ERROR_STRING, [message])];
  if (wrapped.length === 1) return [boxedStruct(machine, WRAP_ERROR, [message, only])];
  return [
    boxedStruct(machine, WRAP_ERRORS, [
      message,
      newSlice(machine, machine.shapes.of(errorType), LIBRARY_SITE, wrapped),
    ]),
  ];
}

export const FMT_MODELS: Models = {
  ...inEachStyle(
    'fmt.Print',
    (style) =>
      function* (machine, args) {
        return write(machine, 'stdout', yield* format(machine, style, args));
      },
  ),
  ...inEachStyle(
    'fmt.Sprint',
    (style) =>
      function* (machine, args) {
        return [textOf(yield* format(machine, style, args))];
      },
  ),
  ...inEachStyle(
    'fmt.Fprint',
    (style) =>
      function* (machine, [writer, ...args]) {
        return yield* writeTo(machine, writer, yield* format(machine, style, args));
      },
  ),
  ...inEachStyle(
    'fmt.Append',
    (style) =>
      function* (machine, [base = null, ...args]) {
        const { text, hasGaps } = yield* format(machine, style, args);
        if (hasGaps) throw new Undecided('unknown text');
        const byte = machine.shapes.basic('uint8');
        return [append(machine, byte, LIBRARY_SITE, sliceOf(machine, base, undefined), byteValues(text))];
      },
  ),
  'fmt.Errorf': errorf,
};
