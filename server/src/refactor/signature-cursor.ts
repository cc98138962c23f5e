import { callableAround, type Callable } from '../edit/signature/callable';
import { slotsOf } from '../edit/signature/fields';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { kindOf } from '../types/shape';
import type { Type } from '../types/type';
import type { Cursor } from './refactoring';

export interface SignaturePosition {
  readonly callable: Callable;
  readonly index: number;
  readonly variable: Variable;
}

/** The parameter or result under the cursor. On a type that several share, it is the last of them. */
export function positionInSignature(
  { site, node }: Cursor,
  part: 'params' | 'results',
): SignaturePosition | undefined {
  const owner = site.enclosing(node, 'FuncLit', 'FuncDecl');
  const list = owner?.type[part];
  if (!owner || !list || !contains(list, node) || (owner.kind === 'FuncDecl' && !site.body)) return undefined;
  const slots = slotsOf(list);
  const byName = slots.findIndex(({ name }) => name === node);
  const index = byName >= 0 ? byName : slots.findLastIndex(({ field }) => contains(field, node));
  const callable = callableAround(site, owner);
  const variable = callable.signature[part][index];
  return variable && slots[index]?.field.type.kind !== 'Ellipsis' ? { callable, index, variable } : undefined;
}

/** A pointer to a map, a channel, a function or an interface is hardly ever what anyone wants. */
export function isWorthPointingTo(type: Type): boolean {
  return ['struct', 'array', 'slice', 'basic', 'string', 'typeparam'].includes(kindOf(type));
}
