import type { BranchStmt, Node, ReturnStmt } from '../syntax/ast';
import { walk } from '../syntax/walk';
import { emitStores, lowerValues } from './assignments';
import type { Builder, JumpScope } from './builder';
import { lowerIllTyped } from './ill-typed';
import type { BasicBlock } from './ir';
import { localPlace } from './make';

export function lowerReturn(b: Builder, node: ReturnStmt): void {
  const isIllTyped = b.faults.has(node);
  if (isIllTyped || node.results.length > 0) {
    const values = isIllTyped ? [lowerIllTyped(b, node)] : lowerValues(b, node.results, b.fn.results.length);
    const targets = b.fn.results.map((result, index) => ({
      target: localPlace(result, values[index]?.node ?? node),
      declares: false,
    }));
    emitStores(b, node, 'return', targets, values);
  }
  leave(b, node, b.jumpScopes);
  b.terminate({ kind: 'return', node });
}

export function lowerBranch(b: Builder, node: BranchStmt): void {
  const target = targetOf(b, node);
  if (target) b.jump(target);
  else b.terminate({ kind: 'unreachable' });
}

/** Also leaves the loops that the jump goes out of. */
function targetOf(b: Builder, node: BranchStmt): BasicBlock | undefined {
  const label = node.label?.name;
  if (node.keyword === 'fallthrough') return b.fallthroughTo;
  if (node.keyword === 'goto') {
    if (label === undefined) return undefined;
    const left = b.jumpScopes.filter(
      ({ iteration }) => iteration?.over === 'function' && !declaresLabel(iteration.node, label),
    );
    leave(b, node, left);
    return b.labelBlock(label);
  }
  const breaks = node.keyword === 'break';
  const depth = b.jumpScopes.findLastIndex((scope) =>
    label === undefined ? breaks || scope.continueTo : scope.label === label,
  );
  const scope = b.jumpScopes[depth];
  if (!scope) return undefined;
  leave(b, node, b.jumpScopes.slice(breaks ? depth : depth + 1));
  return breaks ? scope.breakTo : scope.continueTo;
}

function leave(b: Builder, node: Node, scopes: readonly JumpScope[]): void {
  for (const { iteration } of scopes.toReversed()) {
    if (iteration?.over === 'function') b.emit({ kind: 'leave', node, iteration });
  }
}

function declaresLabel(root: Node, name: string): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.kind === 'LabeledStmt' && node.label.name === name;
    return node.kind !== 'FuncLit';
  });
  return found;
}
