import type { Input } from '../../base/inputs';
import type { Block, Expr, Ident, Span } from '../../syntax/ast';
import type { SourcePackage } from '../../workspace/package';
import type { Entity, Func, Home, PackageName, Variable } from '../entity';
import type { Lazy } from '../lazy';
import type { Lookup } from '../lookups';
import type { Signature, Type, TypeParam } from '../type';
import type { Operand } from './operand';
import type { Records } from './records';
import type { Scope } from './scope';

/** What a file sees outside the declaration that is being checked. */
export interface Surroundings {
  readonly isTestFile: boolean;
  /** All that has been asked of it. */
  readonly lookups: readonly Lookup[];
  /** A name of the package, the file or the universe. */
  lookup(name: string): Entity | undefined;
  lookupImported(imported: PackageName, name: string): Entity | undefined;
  methodOf(typeName: string, name: string, tester: SourcePackage | undefined): Func | undefined;
  methodsOf(typeName: string): readonly Func[];
  /** What is being worked out rests on the file's other declarations, whichever they are. */
  noteWholeFile(): void;
  /** The same, with lookups of its own, which that input rests on. */
  fork(input: Input): Surroundings;
}

/** What varies from place to place within a declaration. */
export interface Setting {
  readonly surroundings: Surroundings;
  readonly records: Records;
  readonly scope: Scope;
  readonly iota: number | undefined;
  /** Those of the innermost function. */
  readonly results: readonly Variable[];
  /** Those of the enclosing generic function, its receiver's first. */
  readonly typeParams: readonly TypeParam[];
  /** Where work goes that no name's type depends on. Undefined in a body, where all is done at once. */
  readonly postponed: (() => unknown)[] | undefined;
}

/** The checker at one place. Expressions, types and statements contain each other, and meet through it. */
export interface Checker extends Setting {
  readonly home: Home;
  with(changes: Partial<Setting>): Checker;
  /** In a new scope that ends where `span` does. */
  inside(span: Span): Checker;
  declare(ident: Ident, entity: Entity): void;
  postpone(work: () => unknown): void;
  /** Computed on first use, or else with the postponed work. */
  lazy<T>(compute: () => T, fallback: T): Lazy<T>;
  /** A value, several values or a type. `implied` is the type of a composite literal that names none. */
  operand(expr: Expr, implied?: Type): Operand;
  /** A single value; anything else has an unknown type. */
  value(expr: Expr, implied?: Type): Operand;
  /** The type that the expression denotes. */
  type(expr: Expr): Type;
  checkBody(body: Block, signature: Signature, receiver?: Variable): void;
}
