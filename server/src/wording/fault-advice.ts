/** What to write instead of code that does not compile, where that is plain. */
import type { Expr } from '../syntax/ast';
import { textOf } from '../syntax/walk';
import { assignable } from '../types/assignable';
import { isUntypedNil } from '../types/basics';
import { constantAs } from '../types/check/untyped';
import type { Home } from '../types/entity';
import type { Misfit, Mismatch, MissingMember, TypeFault, Typed, WrongOperand } from '../types/fault';
import { acceptsAddress } from '../types/faults/addresses';
import { fitsPointee, isMeantForPointee, pointeeOf } from '../types/faults/meant';
import { isNumeric } from '../types/faults/operators';
import { identical } from '../types/identity';
import { lookupMember } from '../types/members';
import { typeInfoOf } from '../types/package';
import { isInterface, kindOf, underlying } from '../types/shape';
import { typeText } from '../types/text';
import type { Type } from '../types/type';
import { code, quote, typeCode } from './code';
import type { Remark } from './context';

const FIRST_GO_WITH_PACKAGE_SLICES = 21;
const FIRST_GO_WITH_NEW_OF_VALUE = 26;

export function adviceOn(home: Home, fault: TypeFault): Remark {
  switch (fault.kind) {
    case 'misfit':
      return onMisfit(home, fault);
    case 'operand':
      return onOperand(home, fault);
    case 'mismatch':
      return onMismatch(home, fault);
    case 'member':
      return onMember(home, fault);
    case 'address':
      return fault.within === 'string' ? 'convert the string to a `[]byte`, and change that' : undefined;
    case 'nil':
      return 'declare the variable with a type, as in `var p *int`';
    case 'unused': {
      const [base] = fault.node.args;
      return base && `write ${quote(`${source(home, base)} = append(${source(home, base)}, …)`)}`;
    }
    default:
      return undefined;
  }
}

function onMisfit(home: Home, fault: Misfit): Remark {
  const { node, type, wanted, target, method } = fault;
  const info = typeInfoOf(home);
  if (info.typeOf(node).kind === 'tuple') return undefined;
  if (target?.kind === 'StarExpr' && assignable(type, info.typeOf(target.operand))) {
    return `${quote(`${source(home, target.operand)} = ${source(home, node)}`)} sets the pointer itself`;
  }
  const pointee = pointeeOf(type);
  if (pointee && assignable(pointee, wanted)) return toFollow(home, node);
  if (method) return undefined;
  if (fitsPointee(info, fault)) return toPointTo(home, fault);
  if (isNumeric(type) && isNumeric(wanted) && !info.constantOf(node)) {
    return `${quote(`${typeText(wanted, home.pkg)}(${source(home, node)})`)} converts it`;
  }
  if (isInterface(type) && assignable(wanted, type)) {
    return `${quote(`${source(home, node)}.(${typeText(wanted, home.pkg)})`)} takes one out of it`;
  }
  const [from, to] = [underlying(type), underlying(wanted)];
  const isSliceable = from.kind === 'array' && to.kind === 'slice' && identical(from.element, to.element);
  return isSliceable && node.kind === 'Ident' ? `${quote(`${node.name}[:]`)} is a slice of it` : undefined;
}

function toFollow(home: Home, pointer: Expr): string {
  const isAddress = pointer.kind === 'UnaryExpr' && pointer.operator === '&';
  return isAddress ? 'leave out the `&`' : `${quote(`*${source(home, pointer)}`)} is what it points to`;
}

function toPointTo(home: Home, { node, type, wanted, target }: Misfit): Remark {
  const text = source(home, node);
  if (node.kind === 'StarExpr') return 'leave out the `*`';
  const store = target?.kind === 'Ident' ? quote(`*${target.name} = ${text}`) : undefined;
  const through = store ? `, and ${store} writes through the pointer` : '';
  if (acceptsAddress(typeInfoOf(home), node)) return `${quote(`&${text}`)} points to it${through}`;
  if (goVersionOf(home) < FIRST_GO_WITH_NEW_OF_VALUE) {
    return `put it in a variable and take that variable's address${through}`;
  }
  const pointee = pointeeOf(wanted) ?? type;
  const value = identical(type, pointee) ? text : `${typeText(pointee, home.pkg)}(${text})`;
  return `${quote(`new(${value})`)} makes one${through}`;
}

function onOperand(home: Home, fault: WrongOperand): Remark {
  const { node, operation, operand, type } = fault;
  if (operation === 'make') return `${quote(`new(${source(home, operand)})`)} gives a pointer to a new one`;
  if (operation === 'equality') return onEquality(home, type);
  if (operation === 'dereference') return onDereference(home, operand);
  if (operation === 'append' && kindOf(type) === 'array') return "an array's length is fixed";
  const pointee = pointeeOf(type);
  if (!pointee || !isMeantForPointee(fault)) return undefined;
  const followed = `*${source(home, operand)}`;
  const rest = textOf(home.declaration.file, { start: operand.end, end: node.end });
  const isLeading = node.start === operand.start;
  if (isLeading && (node.kind === 'IncDecStmt' || node.kind === 'AssignStmt')) {
    return `${quote(followed + rest)} changes the ${typeCode(home, pointee)} that it points to`;
  }
  if (isLeading && (operation === 'index' || operation === 'slice')) {
    return `write ${quote(`(${followed})${rest}`)}`;
  }
  return toFollow(home, operand);
}

function onEquality(home: Home, type: Type): Remark {
  if (goVersionOf(home) < FIRST_GO_WITH_PACKAGE_SLICES) return undefined;
  if (kindOf(type) === 'slice') return '`slices.Equal` compares the elements';
  return kindOf(type) === 'map' ? '`maps.Equal` compares the entries' : undefined;
}

/** In `*p.x` and `*p[i]`, the `*` applies last. */
function onDereference(home: Home, operand: Expr): Remark {
  if (operand.kind !== 'SelectorExpr' && operand.kind !== 'IndexExpr') return undefined;
  if (!pointeeOf(typeInfoOf(home).typeOf(operand.operand))) return undefined;
  return `${code(home, operand)} already follows ${code(home, operand.operand)}, so leave out the \`*\``;
}

function onMismatch(home: Home, { left, right }: Mismatch): Remark {
  return towards(home, left, right) ?? towards(home, right, left);
}

/** How `one` comes to have the type of `other`. */
function towards(home: Home, one: Typed, other: Typed): Remark {
  if (isUntypedNil(other.type)) {
    return one.node.kind === 'StarExpr'
      ? `compare the pointer, ${code(home, one.node.operand)}, instead`
      : undefined;
  }
  const pointee = pointeeOf(one.type);
  if (!pointee) return undefined;
  const constant = typeInfoOf(home).constantOf(other.node);
  const fits = constant ? constantAs(constant, pointee) !== undefined : identical(pointee, other.type);
  return fits ? toFollow(home, one.node) : undefined;
}

function onMember(home: Home, { node, type }: MissingMember): Remark {
  const name = node.kind === 'Ident' ? node.name : node.name.name;
  const pointee = pointeeOf(type);
  if (node.kind === 'SelectorExpr' && pointee && lookupMember(pointee, name, home.pkg)) {
    return `write ${quote(`(*${source(home, node.operand)}).${name}`)}`;
  }
  const initial = name.charAt(0);
  const otherCase =
    (initial === initial.toUpperCase() ? initial.toLowerCase() : initial.toUpperCase()) + name.slice(1);
  return lookupMember(type, otherCase, home.pkg) && `it has ${quote(otherCase)}`;
}

function goVersionOf({ pkg, declaration }: Home): number {
  return pkg.goVersionOf(declaration.file);
}

function source(home: Home, expr: Expr): string {
  return textOf(home.declaration.file, expr);
}
