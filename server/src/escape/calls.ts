import type { BuiltinCallee, Call, IrFunction, Iteration, Value } from '../ir/ir';
import { operandsOfValue } from '../ir/visit';
import type { Node } from '../syntax/ast';
import type { Func } from '../types/entity';
import { lookupMember } from '../types/members';
import { holdsPointers } from '../types/shape';
import type { Type } from '../types/type';
import type { GraphBuilder } from './builder';
import { hasDirective } from './directives';
import {
  type Callback,
  called,
  type Cause,
  type Flow,
  heap,
  into,
  shifted,
  type Site,
  unknownSink,
} from './graph';
import { derefsToUnbox, flowElementsToHeap, flowPointerArithmetic, flowValue } from './values';

/** Where each argument of a call goes. */
type Passing = (index: number) => Flow | undefined;

interface CallSite {
  readonly node: Node;
  readonly results: readonly Site[];
  readonly callback?: Callback;
}

export function flowCall(b: GraphBuilder, call: Call): void {
  const { node, callee, args, mode } = call;
  const results = call.results.map((result) => b.siteOf(result, node));
  if (callee.kind === 'function') b.graph.mentioned.add(callee.func);
  if (mode === 'go' || (mode === 'defer' && b.repeats(node))) {
    // The operands wait on the heap. The call, with the packing of variadic arguments, is then an ordinary one.
    const kept = into(heap, { kind: mode, node });
    if (callee.kind === 'indirect') flowValue(b, callee.value, kept);
    for (const arg of writtenArguments(call)) flowValue(b, arg, kept);
  }
  if (callee.kind === 'builtin') return flowBuiltin(b, call, callee);
  if (callee.kind === 'indirect') {
    const isFollowed = isStaticCallee(b.definitions.staticValue(callee.value));
    flowValue(b, callee.value, isFollowed || results.length === 0 ? undefined : into(called));
  }
  const passing = passingOf(b, call, { node, results, callback: callbackIn(args) });
  args.forEach((arg, index) => flowValue(b, arg, passing(index)));
  if (callee.kind === 'function') flowEscapingUintptrs(b, call, callee.func);
}

/** The loop's body becomes a func literal that is passed to the subject. */
export function flowIteration(b: GraphBuilder, { node, subject }: Iteration): void {
  const body = b.addLoopBody(node);
  const [iterator] = b.definitions.historyOf(subject).values;
  if (!iterator) return;
  const site = { node: node.subject, results: [] };
  const flow =
    iterator.kind === 'methodValue' && iterator.method.kind === 'function'
      ? toFunction(b, iterator.method.func, site)(1)
      : toFuncValue(b, iterator, site, 'iterator')(0);
  b.connect(body, shifted(flow, -1));
}

function flowBuiltin(b: GraphBuilder, { node, args }: Call, { name }: BuiltinCallee): void {
  args.forEach((arg, index) => {
    if (name === 'copy' && index === 1) flowElementsToHeap(b, arg, { kind: 'copy', node });
    else flowValue(b, arg, name === 'panic' ? into(heap, { kind: 'panic', node }) : undefined);
  });
}

function callbackIn(args: readonly Value[]): Callback | undefined {
  const index = args.findIndex((arg) => arg.kind === 'function');
  const value = args[index];
  return value?.kind === 'function' ? { index, value } : undefined;
}

function writtenArguments({ args }: Call): Value[] {
  return args.flatMap((arg) => (arg.kind === 'sliceLiteral' && arg.implicit ? operandsOfValue(arg) : arg));
}

function flowEscapingUintptrs(b: GraphBuilder, call: Call, func: Func): void {
  const { node } = call;
  const converted = writtenArguments(call).filter(
    (value) => value.kind === 'convert' && !holdsPointers(value.type),
  );
  if (converted.length === 0 || !hasDirective(func, 'uintptrescapes')) return;
  for (const value of converted) {
    flowPointerArithmetic(b, value, into(heap, { kind: 'keptByDirective', node, func }));
  }
}

function passingOf(b: GraphBuilder, { callee, args, mode }: Call, site: CallSite): Passing {
  if (callee.kind === 'function') return toFunction(b, callee.func, site);
  if (callee.kind === 'indirect') return toFuncValue(b, callee.value, site, 'indirectCall');
  if (callee.kind !== 'dynamic') return () => undefined;
  const concrete = mode === 'call' && args[0] ? b.definitions.concreteType(args[0]) : undefined;
  if (concrete) return toMethod(b, concrete, callee.method, site, derefsToUnbox(b, concrete));
  return toHeap({ kind: 'dynamicCall', node: site.node, func: callee.method });
}

function isStaticCallee(value: Value): boolean {
  return value.kind === 'closure' || value.kind === 'function' || value.kind === 'methodExpression';
}

function toFuncValue(
  b: GraphBuilder,
  value: Value,
  site: CallSite,
  opaque: 'indirectCall' | 'iterator',
): Passing {
  const { node } = site;
  const callee = b.definitions.staticValue(value);
  if (callee.kind === 'closure') return toOwnFunction(b, callee.fn, site);
  if (callee.kind === 'function') return toFunction(b, callee.func, site);
  if (callee.kind === 'methodExpression') return toMethod(b, callee.receiverType, callee.method, site, 0);
  if (callee.kind === 'unknown' || callee.type.kind === 'unknown') {
    return () => into(unknownSink, { kind: 'unresolved', node });
  }
  return toHeap({ kind: opaque, node });
}

function toHeap(cause: Cause): Passing {
  return () => into(heap, cause);
}

function toFunction(b: GraphBuilder, func: Func, site: CallSite): Passing {
  if (func === b.graph.fn.func) return toOwnFunction(b, b.graph.fn, site);
  const { node, results, callback } = site;
  return (index) =>
    into({ kind: 'argument', func, index, results, callback }, { kind: 'argument', node, func });
}

/** A literal, or the function itself: its parameters and results are part of this graph. */
function toOwnFunction(b: GraphBuilder, fn: IrFunction, { node, results }: CallSite): Passing {
  fn.results.forEach((result, index) => {
    const receiver = results[index];
    if (receiver) b.connect(b.siteOf(result, node), into(receiver));
  });
  return (index) => {
    const param = fn.params[index];
    return param && into(b.siteOf(param, node), { kind: 'argument', node, func: fn.func });
  };
}

/** A call on a known type, whose value lies `derefs` pointers behind the first argument. */
function toMethod(b: GraphBuilder, type: Type, method: Func, site: CallSite, derefs: number): Passing {
  const selection = lookupMember(type, method.name, method.home?.pkg);
  if (selection?.kind !== 'method') return () => into(unknownSink, { kind: 'unresolved', node: site.node });
  const held = [type, ...selection.path.map((step) => step.field.type)];
  const pointersFollowed = held.filter((holder) => holder.kind === 'pointer').length;
  const addressTaken = selection.method.receiver?.type.kind === 'pointer' ? 1 : 0;
  const passing = selection.method.abstract
    ? toHeap({ kind: 'dynamicCall', node: site.node, func: method })
    : toFunction(b, selection.method, site);
  b.graph.mentioned.add(selection.method);
  return (index) =>
    index === 0 ? shifted(passing(0), derefs + pointersFollowed - addressTaken) : passing(index);
}
