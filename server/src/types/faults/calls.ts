import type { CallExpr, Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { parameterType } from '../check/calls';
import type { Entity } from '../entity';
import { underlying } from '../shape';
import type { Signature } from '../type';
import { inspectBuiltin } from './builtins';
import { inspectConversion } from './conversions';
import type { Inspection } from './inspection';
import { inspectValue, valuesOf } from './values';

export function inspectCall(on: Inspection, node: CallExpr): void {
  if (on.info.isType(node.callee)) return inspectConversion(on, node);
  const entity = entityNamedBy(on, node.callee);
  if (entity?.kind === 'builtin') return inspectBuiltin(on, node, entity.name);
  const callee = on.typed(node.callee);
  const signature = underlying(callee.type);
  if (signature.kind !== 'func') return on.reject(node, 'call', callee);

  const args = valuesOf(on, node.args);
  if (!args) return;
  const isOpenEnded = signature.variadic && !node.spread;
  const wanted = signature.params.length - (isOpenEnded ? 1 : 0);
  if (args.length === wanted || (isOpenEnded && args.length > wanted)) {
    args.forEach((arg, index) => inspectValue(on, arg, parameterType(node, signature, index)));
  } else if (hasAllParameters(signature)) {
    on.report({ kind: 'count', node, of: 'arguments', given: args.length, wanted });
  }
}

/** `append` changes no variable, so Go insists that its result is used. */
export function inspectDropped(on: Inspection, written: Expr): void {
  const node = unparen(written);
  if (node.kind !== 'CallExpr') return;
  const entity = entityNamedBy(on, node.callee);
  if (entity?.kind === 'builtin' && entity.name === 'append') on.report({ kind: 'unused', node });
}

function entityNamedBy(on: Inspection, written: Expr): Entity | undefined {
  const expr = unparen(written);
  return expr.kind === 'Ident' ? on.info.entityOf(expr) : undefined;
}

/** In a signature that is half typed, one parameter may stand for several. */
function hasAllParameters({ params }: Signature): boolean {
  return params.every(({ type, home }) => type.kind !== 'unknown' && !home?.declaration.hasErrors());
}
