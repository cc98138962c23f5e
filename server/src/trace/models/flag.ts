/** A flag has its default value until the command line, which is unknown, is parsed. */
import { type CallSite, type Model, NO_RESULTS } from '../machine/callable';
import { havoc } from '../machine/havoc';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import type { Val } from '../memory/value';
import { foreignCell } from '../ops/pointers';
import { listOf, type Models, receiverArg } from './arguments';

const KINDS = ['Bool', 'Duration', 'Float64', 'Int', 'Int64', 'String', 'Uint', 'Uint64'];
const COMMAND_LINE = {};

type FlagModel = (machine: Machine, flags: Cell[], args: readonly Val[], site: CallSite) => readonly Val[];

const define: FlagModel = (
  machine,
  flags,
  [, initial = null],
  { resultShapes: [result = machine.shapes.opaque] },
) => {
  const cell = machine.allocate(result.element, LIBRARY_SITE, initial);
  flags.push(cell);
  return [cell];
};

const bind: FlagModel = (machine, flags, [pointer, , initial = null]) => {
  const cell = receiverArg(machine, pointer);
  cell.write(initial, machine.now);
  flags.push(cell);
  return NO_RESULTS;
};

const parse: FlagModel = (machine, flags, _, { resultShapes }) => {
  machine.distrust('The flags are unknown once they are parsed.');
  havoc(machine, flags, 'from the command line');
  return resultShapes.map((shape) => machine.unknown(shape));
};

/** As a function of the package, and as a method of a `FlagSet`. */
function inBothForms(name: string, model: FlagModel): [string, Model][] {
  return [
    [
      `flag.${name}`,
      (machine, args, site) => model(machine, listOf<Cell>(machine, COMMAND_LINE), args, site),
    ],
    [
      `flag.FlagSet.${name}`,
      (machine, [set, ...args], site) =>
        model(machine, listOf<Cell>(machine, receiverArg(machine, set)), args, site),
    ],
  ];
}

export const FLAG_MODELS: Models = {
  ...Object.fromEntries([
    ...KINDS.flatMap((kind) => [...inBothForms(kind, define), ...inBothForms(`${kind}Var`, bind)]),
    ...inBothForms('Parse', parse),
  ]),
  'flag.NewFlagSet': (machine, _, { resultShapes: [result = machine.shapes.opaque] }) => [
    foreignCell(machine, result.element, 'from flag.NewFlagSet'),
  ],
};
