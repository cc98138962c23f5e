import type { BasicBlock, Instruction, Local, Store, Terminator } from './ir';

/**
 * The assignments to the whole of a variable whose value it may have at an operation. Undefined stands for the value
 * that it has on entry. This says nothing of a variable that is `addressed`.
 */
export function storesReaching(
  local: Local,
  block: BasicBlock,
  operation: Instruction | Terminator,
): Set<Store | undefined> {
  const found = new Set<Store | undefined>();
  const earlier = new Set<BasicBlock>();
  const scan = ({ predecessors, id }: BasicBlock, instructions: readonly Instruction[]): void => {
    const store = instructions
      .flatMap((each) => (each.kind === 'assign' ? each.stores : []))
      .findLast(({ target }) => target.kind === 'local' && target.local === local);
    if (store || id === 0) found.add(store);
    if (!store) for (const predecessor of predecessors) earlier.add(predecessor);
  };
  const index = block.instructions.findIndex((each) => each === operation);
  scan(block, index < 0 ? block.instructions : block.instructions.slice(0, index));
  for (const each of earlier) scan(each, each.instructions);
  return found;
}
