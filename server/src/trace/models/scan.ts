/** Scanning runs from fmt's source, unless it reads the standard input: that is unknown, and changes only the targets. */
import type { CallSite, Model } from '../machine/callable';
import { havoc } from '../machine/havoc';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { Boxed, type Val } from '../memory/value';
import { listArg, methodIn, type Models, named } from './arguments';
import { isStdin } from './os';

const SOURCE = 'from the input';

function readInput(machine: Machine, args: readonly Val[], { resultShapes }: CallSite): Val[] {
  machine.distrust('What is read from the standard input is unknown.');
  for (const target of listArg(machine, args.at(-1))) {
    const isPlain = target instanceof Boxed && !methodIn(machine, target, 'Scan');
    if (!isPlain) havoc(machine, [target], SOURCE);
    else if (target.value instanceof Cell && !target.value.shape.isAggregate) fill(machine, target.value);
  }
  return resultShapes.map((shape) => machine.unknown(shape, SOURCE));
}

function fill(machine: Machine, cell: Cell): void {
  const isScannable = ['bool', 'int', 'float', 'complex', 'string', 'slice'].includes(cell.shape.kind);
  if (isScannable) cell.write(machine.unknown(cell.shape, SOURCE), machine.now);
}

const readFrom: Model = (machine, args, site) => {
  const [reader] = args;
  return reader instanceof Boxed && isStdin(machine, reader.value)
    ? readInput(machine, args, site)
    : undefined;
};

export const SCAN_MODELS: Models = {
  ...named('fmt', 'Scan Scanln Scanf', readInput),
  ...named('fmt', 'Fscan Fscanln Fscanf', readFrom),
};
