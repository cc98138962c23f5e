import type { IrFunction, Loop } from '../../ir/ir';
import type { ForStmt, Node } from '../../syntax/ast';
import { contains, walk } from '../../syntax/walk';
import { coreType } from '../../types/shape';
import type { GoFrame } from './frame';

/** Whether the outermost loop that is running has a count, so that a long path is likely to end. */
export function isInCountedLoop(innermost: GoFrame): boolean {
  let isCounted = false;
  for (let frame: GoFrame | undefined = innermost; frame; frame = frame.shownCaller) {
    const { fn } = frame.instance;
    const position = frame.position.value;
    const loop = position && outermostLoopAround(fn, position);
    if (loop) isCounted = hasCount(fn, loop);
  }
  return isCounted;
}

function outermostLoopAround({ blocks }: IrFunction, node: Node): Loop | undefined {
  let loop = blocks.find((block) => block.loop && contains(block.loop.node, node))?.loop;
  while (loop?.parent) loop = loop.parent;
  return loop;
}

function hasCount({ info }: IrFunction, { node }: Loop): boolean {
  if (node.kind === 'ForStmt') return countsToBound(node);
  const { kind } = coreType(info.typeOf(node.subject));
  return kind !== 'chan' && kind !== 'func' && kind !== 'unknown';
}

/** As `for i := 0; i < n; i++` does, if its body leaves `i` alone. */
function countsToBound({ condition, post, body }: ForStmt): boolean {
  if (condition?.kind !== 'BinaryExpr' || condition.left.kind !== 'Ident' || !post) return false;
  const { name } = condition.left;
  const direction = post.kind === 'IncDecStmt' || post.kind === 'AssignStmt' ? post.operator[0] : undefined;
  const bound = condition.operator[0];
  const nears = (direction === '+' && bound === '<') || (direction === '-' && bound === '>');
  return nears && assigns(post, name) && !assigns(body, name);
}

function assigns(root: Node, name: string): boolean {
  let found = false;
  walk(root, (node) => {
    const targets = node.kind === 'AssignStmt' ? node.left : [];
    const all = node.kind === 'IncDecStmt' ? [node.operand] : targets;
    found ||= all.some((target) => target.kind === 'Ident' && target.name === name);
    return !found;
  });
  return found;
}
