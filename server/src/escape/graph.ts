/** Where the values of one function, and of the literals inside it, are copied to. Order is ignored, as in gc. */
import type { MemoKey } from '../base/memo';
import type { FunctionValue, IrFunction, Local, Place, Value } from '../ir/ir';
import type { Node } from '../syntax/ast';
import type { Func, Variable } from '../types/entity';

export interface FlowGraph {
  readonly fn: IrFunction;
  readonly variables: Map<VariableKey, Site>;
  readonly allocations: Map<Value, Site>;
  /** The func value that the compiler makes of the body of each loop over a function. */
  readonly loopBodies: Map<Node, Site>;
  /** The slices that it makes with a capacity that the compiler knows. */
  readonly fixedMakes: Set<Value>;
  /** The declared functions that it calls or mentions. */
  readonly mentioned: Set<Func>;
}

/** A captured variable has a `Local` in each function that uses it, but one `Variable`. */
export type VariableKey = Variable | Local;

/** A function's stack frame. The body of a loop over a function has its own: it is compiled as a literal. */
export interface Frame {
  readonly fn: IrFunction;
  readonly parent: Frame | undefined;
  /** The func value that runs it. */
  readonly closure: Site | undefined;
  readonly captured: Set<Site>;
}

/** A variable, a temporary, or what an expression allocates. */
export interface Site extends MemoKey {
  readonly kind: 'site';
  readonly graph: FlowGraph;
  readonly frame: Frame;
  readonly node: Node;
  readonly local: Local | undefined;
  readonly allocation: Value | undefined;
  /** How many loops of its frame make a new instance of it. */
  loopDepth: number;
  /** The same for what it holds, which a `for` loop's variable hands on to the next iteration. */
  contentLoopDepth: number;
  readonly flows: Flow[];
}

export type Sink =
  | Site
  | Argument
  /** `called` is the callee of a call that the compiler cannot follow. */
  | { readonly kind: 'heap' | 'unknown' | 'called' };

/** A parameter of a declared function. What the function does with it is looked up only if it matters. */
export interface Argument {
  readonly kind: 'argument';
  readonly func: Func;
  /** A receiver is parameter 0. */
  readonly index: number;
  readonly results: readonly Sink[];
  readonly callback?: Callback;
}

/** A declared function that a call passes as an argument. */
export interface Callback {
  readonly index: number;
  readonly value: FunctionValue;
}

export interface Flow {
  readonly sink: Sink;
  /** How many pointers are followed on the way: -1 for the address, 0 for the value. */
  readonly derefs: number;
  /** Undefined for a step that the source does not show. */
  readonly cause: Cause | undefined;
}

export interface Cause {
  readonly kind: CauseKind;
  readonly node: Node;
  readonly place?: Place;
  readonly func?: Func;
}

export type CauseKind =
  | 'store'
  | 'return'
  | 'part'
  | 'capture'
  | 'loopCapture'
  | 'argument'
  | 'dynamicCall'
  | 'indirectCall'
  | 'iterator'
  | 'go'
  | 'defer'
  | 'send'
  | 'panic'
  | 'append'
  | 'regrow'
  | 'copy'
  | 'map'
  | 'unresolved'
  | 'tooLarge'
  | 'channel'
  | 'result'
  | 'outlivesLoop'
  | 'outlivesCall'
  | 'recursion'
  | 'keptByDirective';

export const heap: Sink = { kind: 'heap' };
export const unknownSink: Sink = { kind: 'unknown' };
export const called: Sink = { kind: 'called' };

export function keyOf(local: Local): VariableKey {
  return local.variable ?? local;
}

export function into(sink: Sink, cause?: Cause): Flow {
  return { sink, derefs: 0, cause };
}

export function shifted(flow: Flow | undefined, derefs: number): Flow | undefined {
  return flow && { sink: flow.sink, derefs: flow.derefs + derefs, cause: flow.cause };
}

/** Whether `inner` is nested in `outer`, at any depth. */
export function encloses(outer: Frame, inner: Frame): boolean {
  return inner.parent !== undefined && (inner.parent === outer || encloses(outer, inner.parent));
}
