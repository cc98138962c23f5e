/** The first use of one of the user's package-level variables may initialise many packages, which needs pauses. */
import type { Instruction, Terminator } from '../../ir/ir';
import { forEachValue, rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import type { Operation } from '../machine/frame';
import type { Instance } from '../machine/program';

/** Has the first of an instruction's operations wait until its variables are set up, and then start again. */
export function awaitingGlobals(
  { program }: Instance,
  instruction: Instruction | Terminator,
  operations: Operation[],
): Operation[] {
  const variables = globalsIn(instruction).filter(({ home }) => home && program.isOwn(home.pkg));
  const [first] = operations;
  if (!first || variables.length === 0) return operations;
  return operations.with(0, (frame) => {
    if (frame.machine.globals.areReady(variables)) return first(frame);
    frame.next--;
    return true;
  });
}

function globalsIn(instruction: Instruction | Terminator): Variable[] {
  const places = instruction.kind === 'assign' ? instruction.stores.map(({ target }) => target) : [];
  forEachValue(instruction, (value) => {
    if (value.kind === 'load' || value.kind === 'address') places.push(value.place);
  });
  return [...new Set(places.map(rootOf).flatMap((root) => (root.kind === 'global' ? root.variable : [])))];
}
