/** Signs that code compares addresses knowingly. */
import { isComparedWithNil } from '../../edit/retype';
import { siteOf } from '../../edit/site';
import type { Facts } from '../../flow/interpret/analyse';
import type { Binary, Value } from '../../ir/ir';
import { operationOf, rootOf } from '../../ir/visit';
import { contains } from '../../syntax/walk';
import { accessPathOf, comparisonsIn, partCompared } from '../shared/comparisons';
import { expressionOf } from '../shared/fixing';

/** A check that two pointers differ is there to keep them so, and a global is a sentinel. */
export function meansIdentity(facts: Facts, comparison: Binary): boolean {
  const { left, right } = comparison;
  return isGlobal(left) || isGlobal(right) || isAssertion(facts, comparison);
}

/** A test may well make sure that two pointers differ, or look for what is not there. */
export function isInTest({ fn }: Facts): boolean {
  return fn.home.declaration.file.path.endsWith('_test.go');
}

/** `a == b || *a == *b`, or `a == b` once one of them is known to be nil. */
export function isBesideValues({ fn }: Facts, { node, left, right }: Binary): boolean {
  const site = siteOf(fn.home);
  const [first, second] = [left, right].map((side) => {
    const expr = expressionOf(side.node);
    return expr && accessPathOf(site, expr);
  });
  const comparesValues = comparisonsIn(site, site.home.declaration).some((other) => {
    const steps = other.node === node ? undefined : partCompared(site, other, first, second);
    const isStarred = other.node.kind === 'CallExpr' || other.left.kind === 'StarExpr';
    // Two structs may well have one field compared before the whole.
    return steps !== undefined && (steps.length > 0 ? left.type.kind === 'pointer' : isStarred);
  });
  if (comparesValues) return true;
  const branch = site.enclosing(node, 'IfStmt');
  if (!branch || !contains(branch.body, node)) return false;
  const names = [left, right].map((side) => site.text(side.node));
  return site.find(branch.condition, 'Ident', 'SelectorExpr').some((tested) => {
    const test = site.parentOf(tested);
    const isEquality = test?.kind === 'BinaryExpr' && test.operator === '==';
    return isEquality && isComparedWithNil(site, tested) && names.includes(site.text(tested));
  });
}

function isGlobal(value: Value): boolean {
  return (value.kind === 'load' || value.kind === 'address') && rootOf(value.place).kind === 'global';
}

/** The program stops if they are equal. */
function isAssertion(facts: Facts, comparison: Binary): boolean {
  const branch = operationOf(facts.fn, comparison)?.operation;
  if (branch?.kind !== 'branch') return false;
  const whenEqual = comparison.operator === '==' ? branch.whenTrue : branch.whenFalse;
  return whenEqual.terminator.kind === 'unreachable' || facts.blocks[whenEqual.id]?.ended === true;
}
