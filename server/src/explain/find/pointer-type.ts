/** The `*` of a type, which learners take for the one that follows a pointer. */
import { summarize } from '../../flow/summary/summarize';
import type { Node, StarExpr } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { funcOf } from '../../types/package';
import type { Context } from '../../wording/context';
import { type ClaimOf, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { factsOfFunc } from './callee';
import { returnsNewClaim } from './function';
import { sourceText } from './source';

/** `outer` is the syntax around the type, innermost last. */
export function explainPointerType(context: Context, star: StarExpr, outer: readonly Node[]): Explanation {
  const [declaration] = outer;
  const firstResult = declaration?.kind === 'FuncDecl' ? declaration.type.results?.fields[0] : undefined;
  const func = firstResult?.type === star ? funcOf(context.home) : undefined;
  const facts = factsOfFunc(context, func);
  return explanation('pointer', [
    must({ kind: 'pointerType', element: sourceText(context, star.operand), role: roleOf(star, outer) }),
    func && facts && returnsNewClaim(context, func.name, func, summarize(facts)),
  ]);
}

function roleOf(star: StarExpr, outer: readonly Node[]): ClaimOf<'pointerType'>['role'] {
  const parent = outer.at(-1);
  const isElement = parent?.kind === 'SliceTypeExpr' || parent?.kind === 'ArrayTypeExpr';
  if (isElement || (parent?.kind === 'MapTypeExpr' && parent.value === star)) return 'element';
  if (parent?.kind !== 'Field') return undefined;
  const owner = outer.slice(0, -1).findLast(({ kind }) => kind !== 'FieldList');
  if (owner?.kind === 'StructTypeExpr') return 'field';
  if (owner?.kind === 'FuncDecl') {
    return owner.receiver && contains(owner.receiver, star) ? 'receiver' : undefined;
  }
  return owner?.kind === 'FuncTypeExpr' && contains(owner.params, star) ? 'param' : undefined;
}
