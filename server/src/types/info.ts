import type { MemoKey } from '../base/memo';
import type { BadExpr, BadStmt, CaseClause, Expr, FuncLit, Ident, SelectorExpr } from '../syntax/ast';
import type { ConstantValue, Entity, Func, Variable } from './entity';
import type { TypeFault } from './fault';
import type { Signature, Type } from './type';

/** What the checker found in one top-level declaration, its body and func literals included. */
export interface TypeInfo extends MemoKey {
  /**
   * The type of a value, or the type that a type expression denotes. An untyped constant or operation has
   * the type that its context gives it, or its default type where the context is an interface; `nil`
   * stays untyped. A comma-ok expression has the type of its first value. A generic function's name has
   * its instantiated signature. A literal that elides `&T` has the type `*T`.
   */
  typeOf(expr: Expr): Type;
  isType(expr: Expr): boolean;
  /** Converted, and rounded, to the expression's type. */
  constantOf(expr: Expr): ConstantValue | undefined;
  /** What a name declares or refers to. Also set for a selector's name and a struct literal's keys. */
  entityOf(ident: Ident): Entity | undefined;
  /** Undefined for `package.Name`, and when unresolved. */
  selectionOf(selector: SelectorExpr): Selection | undefined;
  /** The type arguments, written or inferred, at a use of a generic function's or method's name. */
  typeArgsOf(ident: Ident): readonly Type[] | undefined;
  /** The variable that a type switch declares in one clause. */
  clauseVariable(clause: CaseClause): Variable | undefined;
  /** Its variables are those that the literal's body refers to. */
  signatureOf(literal: FuncLit): Signature;
  /** Every named variable that it declares outside fields and bodiless signatures, in source order. */
  readonly variables: readonly Variable[];
  /** The variables, globals aside, that code which did not parse could name. */
  variablesInScopeOf(unparsed: BadStmt | BadExpr): readonly Variable[];
  /** What the compiler is certain to reject, in source order. Code without any may still not compile. */
  readonly faults: readonly TypeFault[];
}

export type Selection = FieldSelection | MethodSelection;

/** One field on the way from the operand. Go dereferences a pointer to the struct implicitly. */
export interface FieldStep {
  readonly index: number;
  readonly field: Variable;
}

export interface FieldSelection {
  readonly kind: 'field';
  /** The embedded fields that are passed through, then the field itself. */
  readonly path: readonly FieldStep[];
}

export interface MethodSelection {
  readonly kind: 'method';
  /** The embedded fields that lead to the receiver. */
  readonly path: readonly FieldStep[];
  /** As declared, for a concrete method. */
  readonly method: Func;
  /** For the method's `receiverTypeParams`. */
  readonly receiverTypeArgs: readonly Type[];
  /** Without the receiver, and with its type arguments substituted. */
  readonly signature: Signature;
}
