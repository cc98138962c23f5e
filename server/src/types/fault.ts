import type {
  AssignStmt,
  BinaryExpr,
  CallExpr,
  CompositeLit,
  Expr,
  Ident,
  IncDecStmt,
  Node,
  ReturnStmt,
  SelectorExpr,
  TypeAssertExpr,
  ValueSpec,
} from '../syntax/ast';
import type { Func } from './entity';
import type { Type } from './type';

/** Something that the compiler is certain to reject. Its `node` is never in parentheses. */
export type TypeFault =
  | Misfit
  | WrongCount
  | WrongOperand
  | Mismatch
  | WrongConversion
  | ImpossibleAssertion
  | MissingMember
  | MissingAddress
  | UntypedNil
  | UnusedAppend;

/** A value that is not assignable to where it goes. */
export interface Misfit {
  readonly kind: 'misfit';
  readonly node: Expr;
  /** For a call with several results, that of the one which does not fit. */
  readonly type: Type;
  readonly wanted: Type;
  /** Where an interface is wanted: a method of it that `type` does not have as it should. */
  readonly method: Func | undefined;
  /** The left side, in an assignment. */
  readonly target: Expr | undefined;
}

/** Too few or too many. An expression is the node when its `results` stand where one value is wanted. */
export interface WrongCount {
  readonly kind: 'count';
  readonly node: CallExpr | CompositeLit | AssignStmt | ValueSpec | ReturnStmt | Expr;
  readonly of: 'arguments' | 'fields' | 'values' | 'returned' | 'results';
  readonly given: number;
  /** For a variadic function, the least. */
  readonly wanted: number;
}

export type Operation =
  | 'dereference'
  | 'index'
  | 'slice'
  | 'call'
  | 'assert'
  | 'range'
  | 'range with values'
  | 'send'
  | 'receive'
  | 'arithmetic'
  | 'logic'
  | 'order'
  | 'equality'
  | 'append'
  | 'cap'
  | 'clear'
  | 'close'
  | 'copy'
  | 'delete'
  | 'len'
  | 'make';

/** An operation on a type that does not have it. In the header of a statement, the node is the operand. */
export interface WrongOperand {
  readonly kind: 'operand';
  readonly node: Node;
  readonly operation: Operation;
  readonly operand: Expr;
  readonly type: Type;
}

/** Two operands that must have one type, and do not. For a `case`, the node is its value. */
export interface Mismatch {
  readonly kind: 'mismatch';
  readonly node: BinaryExpr | AssignStmt | IncDecStmt | Expr;
  readonly left: Typed;
  readonly right: Typed;
}

export interface Typed {
  readonly node: Expr;
  readonly type: Type;
}

export interface WrongConversion {
  readonly kind: 'conversion';
  readonly node: CallExpr;
  readonly operand: Expr;
  readonly type: Type;
  readonly wanted: Type;
}

/** The asserted type, `wanted`, does not implement the operand's interface, `type`. */
export interface ImpossibleAssertion {
  readonly kind: 'assertion';
  readonly node: TypeAssertExpr;
  readonly type: Type;
  readonly wanted: Type;
  readonly method: Func;
}

/** A selector, or a key of a struct literal, that names nothing. */
export interface MissingMember {
  readonly kind: 'member';
  readonly node: SelectorExpr | Ident;
  readonly type: Type;
}

export interface MissingAddress {
  readonly kind: 'address';
  /** The `&` expression, the method's selector, the slice expression or the assignment's target. */
  readonly node: Expr;
  readonly use: 'address' | 'method' | 'slice' | 'store';
  /** What would need an address. */
  readonly place: Expr;
  /** The place itself, or the value that it is a field or element of. */
  readonly holder: Expr;
  readonly within: 'map' | 'string' | 'value';
}

/** `x := nil`. */
export interface UntypedNil {
  readonly kind: 'nil';
  readonly node: Expr;
}

export interface UnusedAppend {
  readonly kind: 'unused';
  readonly node: CallExpr;
}
