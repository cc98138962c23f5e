/** The standard logger prints to standard error, until it is given another output. Other loggers run from their source. */
import { type Model, NO_RESULTS } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Panic } from '../machine/signals';
import { Cell } from '../memory/cell';
import { Boxed } from '../memory/value';
import { callMethod, callOf, fieldNamed, libraryFunction, type Models, named, numberArg } from './arguments';
import { format, inEachStyle, type Style, textOf } from './fmt';
import { exit, streamOf, write } from './os';
import type { Printer } from './printer';

const REDIRECTED = {};
/** The flags from `Ldate` to `Lshortfile`. */
const TIME_AND_PLACE = 0b11111;

function logging(style: Style, then?: (machine: Machine, printer: Printer) => never): Model {
  const toStandardError: Model = function* (machine, args) {
    const printer = yield* format(machine, style, args);
    const text = printer.text.endsWith('\n') ? printer.text : `${printer.text}\n`;
    write(machine, 'stderr', { text, hasGaps: printer.hasGaps });
    then?.(machine, printer);
    return NO_RESULTS;
  };
  return (machine, args, site) =>
    machine.notes.has(REDIRECTED) ? undefined : toStandardError(machine, args, site);
}

function panicWithText(machine: Machine, printer: Printer): never {
  throw new Panic(new Boxed(machine.shapes.basic('string'), textOf(printer)));
}

/** It ends the program even if its line cannot be followed. */
function fatalOfLogger(style: Style): Model {
  return function* (machine, [self, ...args]) {
    const { text, hasGaps } = yield* format(machine, style, args);
    const out = self instanceof Cell ? fieldNamed(self, 'out') : null;
    if (self instanceof Cell && out instanceof Boxed && streamOf(machine, out.value) && !hasGaps) {
      yield* callMethod(machine, new Boxed(self.shape.pointer, self), 'Output', [2, text]);
    } else {
      machine.distrust('The last line of the log is left out.');
    }
    return exit(1);
  };
}

const formatHeader: Model = (machine, args) => {
  const flags = numberArg(args[3]);
  const header = libraryFunction(machine, 'log', 'formatHeader');
  if (!header || (flags & TIME_AND_PLACE) === 0) return undefined;
  machine.distrust('The time and the place are left out of the lines of the log.');
  return callOf(header, args.with(3, flags & ~TIME_AND_PLACE));
};

export const LOG_MODELS: Models = {
  ...inEachStyle('log.Print', (style) => logging(style)),
  ...inEachStyle('log.Fatal', (style) => logging(style, () => exit(1))),
  ...inEachStyle('log.Panic', (style) => logging(style, panicWithText)),
  ...inEachStyle('log.Logger.Fatal', fatalOfLogger),
  ...named('log', 'SetFlags SetPrefix', (machine) =>
    libraryFunction(machine, 'log', 'New') ? undefined : NO_RESULTS,
  ),
  'log.SetOutput': (machine, [out]) => {
    const isDefault = out instanceof Boxed && streamOf(machine, out.value) === 'stderr';
    if (out instanceof Boxed && !isDefault) machine.notes.set(REDIRECTED, true);
    else machine.notes.delete(REDIRECTED);
    return undefined;
  },
  'log.formatHeader': formatHeader,
};
