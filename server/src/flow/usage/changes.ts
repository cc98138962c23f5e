/**
 * Where a function changes a value of the type. It goes by the types of the places that are written, so no alias
 * can hide a write. What could, such as reflection, a conversion or generic code, is reported as `unseen`.
 */
import type { Address, Call, IrFunction, Local, Place, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { operandsOfValue, operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { underlying } from '../../types/shape';
import type { Type } from '../../types/type';
import { copyWritesOf } from '../copy-writes';
import { quickFactsOf } from '../facts';
import { calledFunc } from '../summary/library';
import { isOwnBefore, localOf, storesOf, type Treatment, treatmentOf } from './pointers';
import {
  holds,
  type Inquiry,
  isEmptyInterface,
  isPointerTo,
  isSubject,
  leadsTo,
  subjectAround,
  type Use,
} from './use';

interface Argument {
  readonly call: Call;
  readonly input: number;
}

export function changesIn(inquiry: Inquiry): Use[] {
  const { fn } = inquiry;
  const assigned = operationsOf(fn).flatMap((operation) => {
    if (operation.kind === 'call') return lostInCall(inquiry, operation);
    if (operation.kind !== 'assign') return [];
    return operation.stores.flatMap(({ target }) => writeTo(inquiry, target));
  });
  return [...lostWrites(inquiry), ...assigned, ...valuesOf(fn).flatMap((value) => changesBy(inquiry, value))];
}

function lostWrites({ cache, fn, subject }: Inquiry): Use[] {
  const copies = fn.params.filter(({ type }) => isSubject(subject, type));
  const isWritten = (copy: Local): boolean =>
    copy.addressed ||
    storesOf(fn).some(({ target }) => {
      const root = rootOf(target);
      return root.kind === 'local' && root.local === copy;
    });
  if (!copies.some(isWritten)) return [];
  return copyWritesOf(quickFactsOf(cache, fn))
    .filter(({ lost, local }) => lost && copies.includes(local))
    .map(({ write, local }) => ({ kind: 'lost', node: write.node, variable: local.variable }));
}

/** To give a variable, a field or an element another value changes no value. To do so through a pointer does. */
function writeTo(inquiry: Inquiry, target: Place): Use[] {
  const { subject } = inquiry;
  const isWhole = target.kind === 'deref' && isSubject(subject, target.type);
  const whole = isWhole ? target : subjectAround(subject, target);
  return whole ? [changeOf(inquiry, whole, target.node)] : [];
}

function changeOf(inquiry: Inquiry, whole: Place, node: Node): Use {
  if (whole.kind === 'deref') return changeThrough(inquiry, whole.pointer, node);
  const root = rootOf(whole);
  if (root.kind !== 'local') return { kind: 'held', node };
  return { kind: 'setUp', node, variable: root.local.variable };
}

function changeThrough(inquiry: Inquiry, pointer: Value, node: Node): Use {
  const source = sourceOf(inquiry.fn, pointer);
  if (source.kind === 'address') return changeOf(inquiry, source.place, node);
  if (isOwnBefore(inquiry, pointer, node.start)) return { kind: 'setUp', node };
  const local = localOf(inquiry.fn, pointer);
  return {
    kind: local?.loop?.node.kind === 'RangeStmt' ? 'ranged' : 'changed',
    node,
    variable: local?.variable,
  };
}

function changesBy(inquiry: Inquiry, value: Value): Use[] {
  const { subject } = inquiry;
  const unseen: Use[] = [{ kind: 'unseen', node: value.node }];
  switch (value.kind) {
    case 'address':
      return changesByAddress(inquiry, value);
    case 'box':
      return isEmptyInterface(value.type) && leadsTo(subject, value.operand.type)
        ? changesByReflection(inquiry, value, value.operand)
        : [];
    case 'convert':
      // After `(*Other)(p)`, or the reverse, the same memory goes by two types.
      return isPointerTo(subject, value.type) !== isPointerTo(subject, value.operand.type) &&
        value.operand.kind !== 'zero'
        ? unseen
        : [];
    case 'unknown':
      return mayBeField(inquiry, value.node) ||
        operandsOfValue(value).some(({ type }) => leadsTo(subject, type))
        ? unseen
        : [];
    default:
      return [];
  }
}

function changesByAddress(inquiry: Inquiry, address: Address): Use[] {
  const whole = subjectAround(inquiry.subject, address.place);
  if (!whole) return [];
  const treatment = treatmentAt(inquiry, argumentOf(inquiry.fn, address));
  if (treatment === 'reads') return [];
  const change = changeOf(inquiry, whole, address.node);
  const isOnlyLent = treatment !== 'writes' && (change.kind === 'changed' || change.kind === 'ranged');
  return [isOnlyLent ? { ...change, kind: 'lent' } : change];
}

function changesByReflection(inquiry: Inquiry, box: Value, operand: Value): Use[] {
  const { node } = box;
  const argument = argumentOf(inquiry.fn, box);
  if (treatmentAt(inquiry, argument) === 'reads') return [];
  const isDecoded = argument !== undefined && behaviourOf(calledFunc(argument.call))?.fills !== undefined;
  if (!isDecoded) return [{ kind: 'unseen', node, variable: localOf(inquiry.fn, operand)?.variable }];
  const change = isPointerTo(inquiry.subject, operand.type)
    ? changeThrough(inquiry, operand, node)
    : undefined;
  return [change && change.kind !== 'setUp' ? change : { kind: 'decoded', node }];
}

/** Generic code and unresolved code do not have the type in their places. */
function lostInCall({ cache, subject }: Inquiry, call: Call): Use[] {
  const { callee, args, node } = call;
  const isGeneric =
    callee.kind === 'function' &&
    !(
      callee.func.receiver && holds(pointeeOf(callee.func.receiver.type), (part) => isSubject(subject, part))
    ) &&
    callee.typeArgs.some((type) => holds(type, (part) => isSubject(subject, part)) || leadsTo(subject, type));
  const isUnresolved = callee.kind === 'indirect' && underlying(callee.value.type).kind === 'unknown';
  // What the standard library does to a slice or a map is to move its elements about.
  const isLibrary = callee.kind === 'function' && callee.func.home?.pkg.origin === 'standard';
  if (isLibrary || (!isGeneric && !isUnresolved)) return [];
  const isLost = args.some(
    (arg, input) => leadsTo(subject, arg.type) && treatmentOf(cache, call, input) !== 'reads',
  );
  return isLost ? [{ kind: 'unseen', node }] : [];
}

function treatmentAt({ cache }: Inquiry, argument: Argument | undefined): Treatment {
  return argument ? treatmentOf(cache, argument.call, argument.input) : 'unknown';
}

/** The call that gets the value: as it is, in an interface, as a slice, or among variadic arguments. */
function argumentOf(fn: IrFunction, value: Value): Argument | undefined {
  const carries = (held: Value): boolean => {
    const source = sourceOf(fn, held);
    if (source === value) return true;
    if (source.kind === 'box' || source.kind === 'slice') return carries(source.operand);
    return source.kind === 'sliceLiteral' && source.implicit && operandsOfValue(source).some(carries);
  };
  for (const call of operationsOf(fn)) {
    const input = call.kind === 'call' ? call.args.findIndex(carries) : -1;
    if (call.kind === 'call' && input >= 0) return { call, input };
  }
  return undefined;
}

/** A selector on something unresolved, with the name of one of the fields. */
function mayBeField({ subject: { underlying: shape }, fn }: Inquiry, node: Node): boolean {
  if (node.kind !== 'SelectorExpr' || shape.kind !== 'struct') return false;
  const isImport = node.operand.kind === 'Ident' && fn.info.entityOf(node.operand)?.kind === 'package';
  return !isImport && shape.fields.some(({ name }) => name === node.name.name);
}

function pointeeOf(type: Type): Type {
  return type.kind === 'pointer' ? type.element : type;
}
