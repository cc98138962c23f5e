/** The operations that panic when a pointer, interface or func value is nil. */
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import type { BasicBlock, Call, IrFunction, Local, Place, Value } from '../../ir/ir';
import { load, loadLocal } from '../../ir/make';
import { settingsOf } from '../../ir/settings';
import { forEachValue, rootOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import type { FactCache } from '../cache';
import { firstOf } from '../carrying';
import type { Operation } from '../events';
import { calledFunc } from '../summary/library';
import { bodyCalledBy, mayStop } from './callees';

export interface Following {
  readonly reference: Value;
  readonly node: Node;
  /** Set when it is the callee that follows it. */
  readonly call: Call | undefined;
}

type ValueTest = (value: Value) => boolean;

const MAX_DEPTH = 3;

/** How the operation, or its callee before that tests anything, follows the reference that `isSubject` picks. */
export function followingIn(
  cache: FactCache,
  fn: IrFunction,
  operation: Operation,
  isSubject: ValueTest,
  depth = 0,
): Following | undefined {
  const reference = referencesFollowedBy(operation).find(isSubject);
  if (reference) return { reference, node: reference.node, call: undefined };
  if (operation.kind !== 'call' || depth >= MAX_DEPTH) return undefined;
  const position = operation.args.findIndex(isSubject);
  const argument = operation.args[position];
  if (!argument) return followingInLiteral(cache, fn, operation, isSubject, depth);

  const behaviour = behaviourOf(calledFunc(operation));
  const body = behaviour ? undefined : bodyCalledBy(cache, fn, operation);
  const param = body?.params[position];
  const isFollowed = param
    ? followingAtOnce(cache, body, param, depth + 1) !== undefined
    : (behaviour?.follows ?? behaviour?.updates)?.includes(position);
  return isFollowed ? { reference: argument, node: argument.node, call: operation } : undefined;
}

/** For an interface that holds a nil pointer, and so is not itself nil: a call of a method that follows its receiver. */
export function followingOfHeld(
  cache: FactCache,
  fn: IrFunction,
  operation: Operation,
  isSubject: ValueTest,
  held: Type,
): Following | undefined {
  if (operation.kind !== 'call' || operation.callee.kind !== 'dynamic') return undefined;
  const [reference] = operation.args;
  if (!reference || !isSubject(reference)) return undefined;
  const member = lookupMember(held, operation.callee.method.name, fn.home.pkg);
  const body = member?.kind === 'method' ? cache.irOf(member.method) : undefined;
  const receiver = body?.params[0];
  const isFollowed = receiver && followingAtOnce(cache, body, receiver, 1);
  return isFollowed ? { reference, node: reference.node, call: operation } : undefined;
}

/** `defer func() { reply.Body.Close() }()` */
function followingInLiteral(
  cache: FactCache,
  fn: IrFunction,
  { callee, mode, node }: Call,
  isSubject: ValueTest,
  depth: number,
): Following | undefined {
  if (callee.kind !== 'indirect' || callee.value.kind !== 'closure') return undefined;
  const { captured, fn: literal } = callee.value;
  const position = captured.findIndex((local) => isSubject(loadLocal(local, node)));
  const capture = literal.captures[position];
  if (!capture?.variable) return undefined;
  const isSetLater = settingsOf(fn, capture.variable).stores.some(
    ({ store }) => store.target.node.start > node.end,
  );
  return mode !== 'call' && isSetLater ? undefined : followingAtOnce(cache, literal, capture, depth + 1);
}

function followingAtOnce(
  cache: FactCache,
  fn: IrFunction,
  local: Local,
  depth: number,
): Following | undefined {
  const isLocal = (place: Place): boolean => place.kind === 'local' && place.local === local;
  const isSubject: ValueTest = (value) => value.kind === 'load' && isLocal(value.place);
  const operations = openingOf(fn);
  const end = operations.findIndex((operation) =>
    operation.kind === 'assign'
      ? operation.stores.some(({ target }) => isLocal(target))
      : operation.kind === 'call' && mayStop(cache, fn, operation, false),
  );
  return firstOf(end < 0 ? operations : operations.slice(0, end + 1), (operation) =>
    followingIn(cache, fn, operation, isSubject, depth),
  );
}

/** What runs up to the function's first choice. */
function openingOf(fn: IrFunction): Operation[] {
  const blocks = new Set<BasicBlock>(fn.blocks.slice(0, 1));
  for (const { terminator } of blocks) if (terminator.kind === 'jump') blocks.add(terminator.target);
  return [...blocks].flatMap(({ instructions, terminator }) => [...instructions, terminator]);
}

function referencesFollowedBy(operation: Operation): Value[] {
  const references: Value[] = [];
  const notePlace = (place: Place): void => {
    const root = rootOf(place);
    if (root.kind === 'deref') references.push(root.pointer);
  };
  if (operation.kind === 'assign') for (const { target } of operation.stores) notePlace(target);
  if (operation.kind === 'call') references.push(...calleeReferenceOf(operation));
  const called = operation.kind === 'call' ? unparen(operation.node.callee) : undefined;
  forEachValue(operation, (value) => {
    if (value.kind === 'load' || value.kind === 'address') notePlace(value.place);
    else if (value.kind === 'methodValue' && value.method.kind === 'dynamic') references.push(value.receiver);
    // Of an unresolved type, a name that is not called is a field. A method may cope with nil.
    const holder = value.node === called ? undefined : unresolvedHolderOf(value);
    if (holder && ['pointer', 'unknown'].includes(kindOf(holder.type))) references.push(holder);
  });
  return references;
}

function calleeReferenceOf(call: Call): Value[] {
  const { callee, args } = call;
  if (callee.kind === 'dynamic') return args.slice(0, 1);
  if (callee.kind !== 'indirect') return [];
  return isUnresolved(call) ? closedBy(call, callee.value) : [callee.value];
}

/** The `x` of `defer x.Close()`, where nothing is known of it: what can be closed is a reference. */
function closedBy(call: Call, callee: Value): Value[] {
  const isClosing = call.mode === 'defer' && calleeNameOf(call) === 'Close';
  const method = isClosing && callee.kind === 'unknown' ? callee.operands[0] : undefined;
  const closed = method && unresolvedHolderOf(method);
  return closed?.type.kind === 'unknown' ? [closed] : [];
}

/** The `x` of an `x.name` that could not be resolved. */
function unresolvedHolderOf(value: Value): Value | undefined {
  const operand =
    value.kind === 'unknown' && value.node.kind === 'SelectorExpr' ? value.operands[0] : undefined;
  if (operand?.node === value.node) return undefined;
  return operand?.kind === 'address' ? load(operand.place) : operand;
}
