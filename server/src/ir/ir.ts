/**
 * A function as a control-flow graph. Every implicit `&`, `*`, embedded field and conversion to an
 * interface is explicit here. As in the gc compiler, calls, receives and `&&`/`||` are instructions, in
 * source order, and the rest of a statement stays a tree of values that is evaluated after them.
 * A generic function is lowered once, with type parameters in its types.
 */
import type { MemoKey } from '../base/memo';
import type {
  ArithmeticOperator,
  CallExpr,
  ComparisonOperator,
  Expr,
  ForStmt,
  FuncLit,
  Node,
  RangeStmt,
} from '../syntax/ast';
import type { ConstantValue, Func, Home, Variable } from '../types/entity';
import type { TypeInfo } from '../types/info';
import type { Signature, Type } from '../types/type';

export interface IrFunction extends MemoKey {
  /** `f`, `Type.Method`, or `f.func1` for a literal. */
  readonly name: string;
  readonly home: Home;
  readonly info: TypeInfo;
  /** Undefined for a func literal and for a global's initialiser. */
  readonly func: Func | undefined;
  readonly literal: FuncLit | undefined;
  readonly parent: IrFunction | undefined;
  /** The literals directly inside it. */
  readonly closures: IrFunction[];
  /** The receiver, if any, comes first. Unnamed ones are included. */
  readonly params: Local[];
  /** Zero on entry; `return x` assigns them. */
  readonly results: Local[];
  /** The enclosing function's variables that it uses. Each is that variable, not a copy. */
  readonly captures: Local[];
  /** All of the above and the rest, by `id`. */
  readonly locals: Local[];
  /** The reachable blocks by `id`, in reverse postorder: the entry is first. */
  readonly blocks: BasicBlock[];
}

export interface Local {
  readonly id: number;
  readonly type: Type;
  readonly role: 'receiver' | 'param' | 'result' | 'capture' | 'variable' | 'temporary';
  /** Undefined for a temporary. */
  readonly variable: Variable | undefined;
  /** For a temporary, the expression whose value it holds. */
  readonly node: Node | undefined;
  /** The loop whose header declares it. */
  readonly loop: Loop | undefined;
  /** Its address, or a part's, is taken, or a closure captures it. */
  addressed: boolean;
}

export interface Loop {
  readonly node: ForStmt | RangeStmt;
  readonly parent: Loop | undefined;
  /** From Go 1.22, each iteration has its own copy of the header's variables. */
  readonly perIteration: boolean;
}

export interface BasicBlock {
  id: number;
  instructions: Instruction[];
  terminator: Terminator;
  predecessors: BasicBlock[];
  /** The innermost loop statement that it is written in, header included, initialiser not. */
  loop: Loop | undefined;
}

interface Typed {
  readonly type: Type;
  /** The source that it stands for; for something implicit, the nearest expression. */
  readonly node: Node;
}

/** Somewhere a value can be. */
export type Place =
  LocalPlace | GlobalPlace | FieldPlace | ElementPlace | DerefPlace | SliceElement | MapEntry;

export interface LocalPlace extends Typed {
  readonly kind: 'local';
  readonly local: Local;
}

export interface GlobalPlace extends Typed {
  readonly kind: 'global';
  readonly variable: Variable;
}

export interface FieldPlace extends Typed {
  readonly kind: 'field';
  readonly base: Place;
  readonly index: number;
  readonly field: Variable;
}

/** An element of an array, inside `base`. */
export interface ElementPlace extends Typed {
  readonly kind: 'element';
  readonly base: Place;
  readonly index: Value;
}

export interface DerefPlace extends Typed {
  readonly kind: 'deref';
  readonly pointer: Value;
  readonly implicit: boolean;
}

export interface SliceElement extends Typed {
  readonly kind: 'sliceElement';
  readonly slice: Value;
  readonly index: Value;
}

export interface MapEntry extends Typed {
  readonly kind: 'mapEntry';
  readonly map: Value;
  readonly key: Value;
}

/** Evaluating a value calls nothing and never blocks. It may allocate or panic; only `append` writes. */
export type Value =
  | ConstantOperand
  | Zero
  | Load
  | Address
  | Unary
  | Binary
  | Convert
  | Box
  | Assert
  | Slice
  | StringIndex
  | Composite
  | Allocate
  | SliceLiteral
  | MapLiteral
  | Make
  | Append
  | Closure
  | FunctionValue
  | MethodValue
  | MethodExpression
  | Intrinsic
  | Unknown;

export interface ConstantOperand extends Typed {
  readonly kind: 'constant';
  readonly value: ConstantValue;
}

/** The zero value, `nil` included. */
export interface Zero extends Typed {
  readonly kind: 'zero';
}

/** A copy of what is in a place. */
export interface Load extends Typed {
  readonly kind: 'load';
  readonly place: Place;
}

/** The place lies in a temporary or a map entry only where a type that is unknown hides the fault. */
export interface Address extends Typed {
  readonly kind: 'address';
  readonly place: Place;
  readonly implicit: boolean;
}

export interface Unary extends Typed {
  readonly kind: 'unary';
  readonly operator: '-' | '!' | '^';
  readonly operand: Value;
}

/** Where an interface is compared with a concrete value, that value is boxed. */
export interface Binary extends Typed {
  readonly kind: 'binary';
  readonly operator: ArithmeticOperator | ComparisonOperator;
  readonly left: Value;
  readonly right: Value;
}

/** A written conversion that makes no interface. Assignable types need none. */
export interface Convert extends Typed {
  readonly kind: 'convert';
  readonly operand: Value;
}

/** A conversion to an interface from a type that is none, or from a type parameter. */
export interface Box extends Typed {
  readonly kind: 'box';
  readonly operand: Value;
  readonly implicit: boolean;
}

/** `operand.(type)`. It panics on a mismatch, except as the source of a `probe`. */
export interface Assert extends Typed {
  readonly kind: 'assert';
  readonly operand: Value;
}

export interface Slice extends Typed {
  readonly kind: 'slice';
  /** A slice, a string, or the address of an array. */
  readonly operand: Value;
  readonly low: Value | undefined;
  readonly high: Value | undefined;
  readonly max: Value | undefined;
}

/** A byte of a string, or of a type parameter that may be a string. */
export interface StringIndex extends Typed {
  readonly kind: 'stringIndex';
  readonly operand: Value;
  readonly index: Value;
}

/** A field or element of a literal. Those that are left out are zero. */
export interface Part {
  readonly index: number;
  readonly value: Value;
}

/** A struct or array literal. */
export interface Composite extends Typed {
  readonly kind: 'composite';
  readonly parts: readonly Part[];
}

/** `new(T)`, `new(value)` or `&T{…}`: a pointer to a new object. */
export interface Allocate extends Typed {
  readonly kind: 'allocate';
  readonly initial: Value;
}

export interface SliceLiteral extends Typed {
  readonly kind: 'sliceLiteral';
  readonly length: number;
  readonly parts: readonly Part[];
  /** It packs the arguments of a variadic call. */
  readonly implicit: boolean;
}

export interface MapLiteral extends Typed {
  readonly kind: 'mapLiteral';
  readonly entries: readonly { readonly key: Value; readonly value: Value }[];
}

export interface Make extends Typed {
  readonly kind: 'make';
  readonly sizes: readonly Value[];
}

export interface Append extends Typed {
  readonly kind: 'append';
  readonly base: Value;
  readonly elements: readonly Value[];
  /** The slice or string before `...`. */
  readonly spread: Value | undefined;
}

export interface Closure extends Typed {
  readonly kind: 'closure';
  readonly fn: IrFunction;
  /** The variables here that `fn.captures` stand for, in that order. */
  readonly captured: readonly Local[];
}

/** A declared function, or a concrete method that takes its receiver as the first argument. */
export interface FunctionValue extends Typed {
  readonly kind: 'function';
  readonly func: Func;
  /** For `func.receiverTypeParams`, then for its own type parameters. */
  readonly typeArgs: readonly Type[];
}

/** `x.Method`, not called. The receiver is evaluated, and copied, now. */
export interface MethodValue extends Typed {
  readonly kind: 'methodValue';
  readonly method: FunctionValue | DynamicMethod;
  readonly receiver: Value;
}

/** `T.Method`: looks the method up in the method set of `receiverType`, or of an interface's contents. */
export interface MethodExpression extends Typed {
  readonly kind: 'methodExpression';
  readonly receiverType: Type;
  readonly method: Func;
}

/** A builtin that only computes: `len`, `cap`, `min`, `max`, `real`, `imag`, `complex` or one of `unsafe`. */
export interface Intrinsic extends Typed {
  readonly kind: 'intrinsic';
  readonly name: string;
  readonly operands: readonly Value[];
}

/** Something broken, ill-typed or unresolved. Anything may have been done to the operands, and to what they reach. */
export interface Unknown extends Typed {
  readonly kind: 'unknown';
  readonly operands: readonly Value[];
}

export type Instruction = Step | Assign | Evaluate | Probe | Call | Send | Receive | Iterate | Leave;

/** Marks the start of what a reader sees as one step: a simple statement, a condition, a loop's header. */
export interface Step {
  readonly kind: 'step';
  readonly node: Node;
}

/** Evaluates the operands of every target, then every value, then stores from left to right. */
export interface Assign {
  readonly kind: 'assign';
  readonly node: Node;
  readonly stores: readonly Store[];
  /**
   * `update` is `++` or `op=`: the value is a `binary` whose left operand loads the very same place object.
   * `range` sets a range loop's variables. `renew` copies a `for` loop's variables for the next iteration,
   * and is present only for those that are `addressed`.
   */
  readonly form: 'plain' | 'update' | 'return' | 'range' | 'renew' | 'temporary';
}

export interface Store {
  readonly target: Place;
  readonly value: Value;
  /** The target is a local, and this makes a new instance of it. A temporary is simply overwritten. */
  readonly declares: boolean;
}

/** A value that is computed and dropped: `_ = x`. */
export interface Evaluate {
  readonly kind: 'evaluate';
  readonly node: Node;
  readonly value: Value;
}

/** The comma-ok form of a map lookup or a type assertion; also each test of a type switch. */
export interface Probe {
  readonly kind: 'probe';
  readonly node: Node;
  /** A `load` of a map entry, or an `assert`. */
  readonly source: Load | Assert;
  /** Temporaries for the value and for `ok`. */
  readonly results: readonly [Local, Local];
}

export interface Call {
  readonly kind: 'call';
  readonly node: CallExpr;
  readonly mode: 'call' | 'go' | 'defer';
  readonly callee: Callee;
  /** One per parameter, converted to its type: a receiver first, variadic arguments packed in a slice. */
  readonly args: readonly Value[];
  /** Temporaries, one per result; none for `go` and `defer`. */
  readonly results: readonly Local[];
}

export type Callee = FunctionValue | DynamicMethod | IndirectCallee | BuiltinCallee;

/** A method of an interface or a type parameter, chosen by the type of the receiver. */
export interface DynamicMethod {
  readonly kind: 'dynamic';
  readonly method: Func;
  readonly type: Signature;
}

/** Any other func value, a literal that is called at once included. It is `unknown` when unresolved. */
export interface IndirectCallee {
  readonly kind: 'indirect';
  readonly value: Value;
}

export interface BuiltinCallee {
  readonly kind: 'builtin';
  readonly name: 'copy' | 'delete' | 'clear' | 'close' | 'print' | 'println' | 'panic' | 'recover';
}

export interface Send {
  readonly kind: 'send';
  readonly node: Node;
  readonly channel: Value;
  readonly value: Value;
}

export interface Receive {
  readonly kind: 'receive';
  readonly node: Node;
  readonly channel: Value;
  /** Temporaries for the value and for `ok`. */
  readonly results: readonly [Local, Local];
}

/** A range loop. */
export interface Iteration {
  readonly node: RangeStmt;
  readonly over: 'integer' | 'array' | 'slice' | 'string' | 'map' | 'channel' | 'function' | 'unknown';
  /**
   * A temporary with what is ranged over: for `array`, a copy of the array or the pointer to it. A loop
   * that needs only an array's length ranges over that `integer`.
   */
  readonly subject: Local;
  /**
   * Temporaries that each turn sets: the index or key; a string's index and rune; a channel's element; the
   * arguments of `yield`. The body loads the element of an array, slice or map from `subject` itself.
   */
  readonly results: readonly Local[];
}

/** Starts an iteration, once its subject is set. */
export interface Iterate {
  readonly kind: 'iterate';
  readonly node: RangeStmt;
  readonly iteration: Iteration;
}

/** Control leaves a loop over a function early: `yield` returns false, and the function runs to its end. */
export interface Leave {
  readonly kind: 'leave';
  readonly node: Node;
  readonly iteration: Iteration;
}

export type Terminator = Jump | Branch | Next | Select | Return | Unreachable;

export interface Jump {
  readonly kind: 'jump';
  readonly target: BasicBlock;
}

/** Each operand of `&&` and `||`, and each value of a `case`, has its own. A `!` swaps the targets. */
export interface Branch {
  readonly kind: 'branch';
  readonly node: Expr;
  readonly condition: Value;
  readonly whenTrue: BasicBlock;
  readonly whenFalse: BasicBlock;
}

export interface Next {
  readonly kind: 'next';
  readonly node: RangeStmt;
  readonly iteration: Iteration;
  readonly body: BasicBlock;
  readonly done: BasicBlock;
}

export interface Select {
  readonly kind: 'select';
  readonly node: Node;
  readonly cases: readonly { readonly operation: Send | Receive; readonly target: BasicBlock }[];
  readonly otherwise: BasicBlock | undefined;
}

/** Runs the deferred calls, then returns what `results` hold. */
export interface Return {
  readonly kind: 'return';
  /** The statement, or the body when control falls off its end. */
  readonly node: Node;
}

/** Follows a call of `panic`, and a jump to a label that does not exist. */
export interface Unreachable {
  readonly kind: 'unreachable';
}
