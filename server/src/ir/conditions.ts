import type { BinaryExpr, Expr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { isInterface } from '../types/shape';
import { basic } from '../types/universe';
import type { Builder } from './builder';
import { lowerValue } from './expressions';
import { lowerIllTyped } from './ill-typed';
import type { BasicBlock, Value } from './ir';
import { boolean, comparison, loadLocal } from './make';

/** Ends the current block with the branches that decide a condition. */
export function lowerCondition(b: Builder, written: Expr, whenTrue: BasicBlock, whenFalse: BasicBlock): void {
  const node = unparen(written);
  if (b.faults.has(node)) {
    const condition = lowerIllTyped(b, node, basic('bool'));
    b.terminate({ kind: 'branch', node, condition, whenTrue, whenFalse });
  } else if (node.kind === 'UnaryExpr' && node.operator === '!') {
    lowerCondition(b, node.operand, whenFalse, whenTrue);
  } else if (node.kind === 'BinaryExpr' && (node.operator === '&&' || node.operator === '||')) {
    const second = b.newBlock();
    if (node.operator === '&&') lowerCondition(b, node.left, second, whenFalse);
    else lowerCondition(b, node.left, whenTrue, second);
    b.start(second);
    lowerCondition(b, node.right, whenTrue, whenFalse);
  } else {
    const value = lowerValue(b, node);
    // A `switch` with no tag compares each case with `true`, so a case may be an interface.
    const condition = isInterface(value.type)
      ? comparison('==', value, boolean(true, basic('bool'), node), node)
      : value;
    b.terminate({ kind: 'branch', node, condition, whenTrue, whenFalse });
  }
}

/** `&&` or `||` where a value is wanted. The right operand is only evaluated, not branched on. */
export function lowerLogical(b: Builder, node: BinaryExpr): Value {
  const result = b.temporary(b.info.typeOf(node), node);
  const [undecided, decided, done] = [b.newBlock(), b.newBlock(), b.newBlock()];
  const isOr = node.operator === '||';
  lowerCondition(b, node.left, isOr ? decided : undecided, isOr ? undecided : decided);
  b.start(undecided);
  b.setTemporary(result, lowerValue(b, node.right));
  b.jump(done);
  b.start(decided);
  b.setTemporary(result, boolean(isOr, result.type, node));
  b.continueAt(done);
  return loadLocal(result, node);
}
