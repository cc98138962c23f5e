/** Which of a path's assumptions to make the other way, to bring it to the places that a warning names. */
import { functionAt } from '../ir/functions';
import type { BasicBlock, IrFunction } from '../ir/ir';
import { successorsOf } from '../ir/visit';
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Assumption } from '../trace/trace';
import { headerOf } from '../trace/view/positions';

/** Tells whether an assumption is made at a condition that decides whether one of the places is reached. */
export function turningsOf(fn: IrFunction, finding: Finding): (assumption: Assumption) => boolean {
  const { file } = finding;
  const conditions: Span[] = [];
  for (const place of [finding, ...finding.related].filter((each) => each.file === file)) {
    conditions.push(place.node);
    let target: Span | undefined = place.node;
    for (let inner = functionAt(fn.home.pkg, file, target.start); inner && target; inner = inner.parent) {
      conditions.push(...conditionsBefore(inner, target));
      target = inner.literal;
    }
  }
  return ({ path, line, character }) => {
    if (path !== file.path) return false;
    const start = file.lines.startOf(line) + character;
    return conditions.some((condition) => contains(condition, { start, end: start }));
  };
}

/** Those from which one way leads to the target in the same turn of a loop, and another does not. */
function conditionsBefore({ blocks }: IrFunction, { start }: Span): Span[] {
  const leading = new Set<BasicBlock>();
  const conditions: Span[] = [];
  for (const block of blocks.toReversed()) {
    const ways = successorsOf(block);
    const open = ways.filter((next) => next.id > block.id && leading.has(next));
    const holdsTarget = block.instructions.some(
      ({ kind, node }) => kind === 'step' && contains(headerOf(node), { start, end: start }),
    );
    if (holdsTarget || open.length > 0) leading.add(block);
    if (open.length > 0 && open.length < ways.length && 'node' in block.terminator) {
      const { node } = block.terminator;
      conditions.push(node.kind === 'SelectStmt' ? node : headerOf(node));
    }
  }
  return conditions;
}
