import type { CallExpr, CompositeLit, Expr } from '../syntax/ast';
import type { Type } from '../types/type';
import { coreType } from '../types/shape';
import { shapeOf } from './places';
import { callableAround } from './signature/callable';
import type { Site } from './site';

/** The type of the variable, parameter, result or element that receives the expression, if it has one yet. */
export function expectedTypeOf(site: Site, expr: Expr): Type | undefined {
  const { outer, parent } = site.contextOf(expr);
  switch (parent?.kind) {
    case 'AssignStmt': {
      const target = parent.left[parent.right.indexOf(outer)];
      return target && site.variableOf(target)?.ident !== target ? site.info.typeOf(target) : undefined;
    }
    case 'ValueSpec':
      return parent.type && site.info.typeOf(parent.type);
    case 'ReturnStmt':
      return callableAround(site, parent).signature.results[parent.results.indexOf(outer)]?.type;
    case 'SendStmt': {
      const channel = shapeOf(site, parent.channel);
      return channel.kind === 'chan' ? channel.element : undefined;
    }
    case 'CallExpr':
      return parameterType(site, parent, parent.args.indexOf(outer));
    case 'CompositeLit':
      return elementType(site, parent, parent.elements.indexOf(outer));
    case 'KeyValueExpr': {
      const field = site.variableOf(parent.key);
      if (parent.value !== outer) return undefined;
      return field?.role === 'field' ? field.type : expectedTypeOf(site, parent);
    }
    default:
      return undefined;
  }
}

function parameterType(site: Site, call: CallExpr, index: number): Type | undefined {
  if (site.info.isType(call.callee)) return site.info.typeOf(call.callee);
  if (site.builtinOf(call) === 'append') {
    const slice = shapeOf(site, call);
    return slice.kind === 'slice' && index > 0 && !call.spread ? slice.element : undefined;
  }
  const signature = shapeOf(site, call.callee);
  if (signature.kind !== 'func') return undefined;
  const last = signature.params.length - 1;
  const type = signature.params[Math.min(index, last)]?.type;
  const isPacked = signature.variadic && index >= last && !call.spread;
  return isPacked && type?.kind === 'slice' ? type.element : type;
}

function elementType(site: Site, literal: CompositeLit, index: number): Type | undefined {
  const type = shapeOf(site, literal);
  const shape = type.kind === 'pointer' ? coreType(type.element) : type;
  if (shape.kind === 'struct') return shape.fields[index]?.type;
  return 'element' in shape ? shape.element : undefined;
}
