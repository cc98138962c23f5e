/** With no Go installed, a call into the standard library is unresolved. Its model is found by how it is written. */
import type { Call, Place, Value } from '../../ir/ir';
import type { Expr, Node } from '../../syntax/ast';
import { pathTo, unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { typeInfoOf } from '../../types/package';
import { isInterface } from '../../types/shape';
import { anyType, pointerTo, sliceOf } from '../../types/universe';
import { type FuncValue, modelValue } from '../machine/callable';
import type { Instance } from '../machine/program';
import { MODELS } from './table';

interface Modelled {
  readonly callee: FuncValue;
  readonly args: readonly Value[];
}

const FORMATS = /^(?:fmt\.(F?)(?:[Pp]rint|Sprint|Error)|log\.(?:Print|Fatal|Panic))(?:ln|(f))?$/;

export function withoutGo(code: Instance, { callee, node, args }: Call): Modelled | undefined {
  const written = unparen(node.callee);
  if (callee.kind !== 'indirect' || callee.value.kind !== 'unknown' || written.kind !== 'SelectorExpr') {
    return undefined;
  }
  const [selector] = callee.value.operands;
  const [operand] = selector?.kind === 'unknown' ? selector.operands : [];
  const receiver =
    operand?.kind === 'address' || operand?.kind === 'load' ? receiverOf(operand.place) : undefined;
  const name = receiver ? `${receiver.typeName}.${written.name.name}` : missingName(code.fn.home, written);
  const model = name === undefined ? undefined : MODELS.get(name);
  if (!model || name === undefined) return undefined;
  const fitted = node.spread ? args : fitArguments(name, args, node);
  return { callee: modelValue(name, model), args: receiver ? [receiver.pointer, ...fitted] : fitted };
}

/** `sync.Mutex`, if the expression names something in a package that could not be found. */
function missingName(home: Home, expr: Expr): string | undefined {
  if (expr.kind !== 'SelectorExpr' || expr.operand.kind !== 'Ident') return undefined;
  const entity = typeInfoOf(home).entityOf(expr.operand);
  return entity?.kind === 'package' && !entity.pkg ? `${entity.importPath}.${expr.name.name}` : undefined;
}

function receiverOf(place: Place): { typeName: string; pointer: Value } | undefined {
  const variable = variableOf(place);
  const declared = variable && declaredType(variable);
  if (!declared || !variable.home) return undefined;
  const isPointer = declared.kind === 'StarExpr';
  const typeName = missingName(variable.home, isPointer ? declared.operand : declared);
  const { node, type } = place;
  const pointer: Value = isPointer
    ? { kind: 'load', type, node, place }
    : { kind: 'address', type: pointerTo(type), node, place, implicit: true };
  return typeName === undefined ? undefined : { typeName, pointer };
}

function variableOf(place: Place): Variable | undefined {
  if (place.kind === 'local') return place.local.variable;
  if (place.kind === 'global') return place.variable;
  return place.kind === 'field' ? place.field : undefined;
}

function declaredType({ home, ident }: Variable): Expr | undefined {
  if (!home || !ident) return undefined;
  const declaring = pathTo(home.declaration, ident.start).findLast(
    ({ kind }) => kind === 'ValueSpec' || kind === 'Field',
  );
  const names = declaring?.kind === 'ValueSpec' || declaring?.kind === 'Field' ? declaring : undefined;
  return names?.names.includes(ident) ? names.type : undefined;
}

/** Boxes and packs the arguments, as the function's signature would have asked for. */
function fitArguments(name: string, args: readonly Value[], node: Node): readonly Value[] {
  const takesInterfaces = /^(errors\.(Is|As|Unwrap)|sort\.Slice\w*)$/.test(name);
  if (takesInterfaces) return args.map((arg) => (arg.type.kind === 'func' ? arg : boxed(arg)));
  const match = FORMATS.exec(name);
  if (!match) return args;
  const [, writer, template] = match;
  const fixed = args.slice(0, (writer ? 1 : 0) + (template ? 1 : 0));
  const parts = args.slice(fixed.length).map((arg, index) => ({ index, value: boxed(arg) }));
  const packed: Value = {
    kind: 'sliceLiteral',
    type: sliceOf(anyType),
    node,
    length: parts.length,
    parts,
    implicit: true,
  };
  return [...fixed.map((arg, index) => (writer && index === 0 ? boxed(arg) : arg)), packed];
}

function boxed(operand: Value): Value {
  const isNil = operand.type.kind === 'basic' && operand.type.name === 'untyped nil';
  return isNil || isInterface(operand.type)
    ? operand
    : { kind: 'box', type: anyType, node: operand.node, operand, implicit: true };
}
