import { unparen } from '../syntax/walk';
import type { Call } from './ir';

/** The last name of the callee as it is written, which is known even where the callee is unresolved. */
export function calleeNameOf({ node }: Call): string {
  const callee = unparen(node.callee);
  if (callee.kind === 'SelectorExpr') return callee.name.name;
  return callee.kind === 'Ident' ? callee.name : '';
}

/** The callee is of a package that is not there. */
export function isUnresolved({ callee }: Call): boolean {
  return callee.kind === 'indirect' && callee.value.kind === 'unknown';
}
