import type { MemoKey } from '../base/memo';
import type { Ident, Span, ValueSpec } from '../syntax/ast';
import type { Declaration } from '../syntax/source';
import type { SourcePackage } from '../workspace/package';
import type { Signature, Type, TypeParam } from './type';

/** What a name stands for. Each declared thing has one entity, so `===` compares them. */
export type Entity = Variable | Constant | TypeName | Func | PackageName | Builtin | Nil;

/** A top-level declaration within the package that it is analysed in. */
export interface Home {
  readonly pkg: SourcePackage;
  readonly declaration: Declaration;
}

interface Declared {
  /** Empty for an unnamed parameter or result. */
  readonly name: string;
  /** Undefined for what is predeclared or unnamed. An embedded field has its type's name. */
  readonly ident: Ident | undefined;
  /** Undefined for what is predeclared. */
  readonly home: Home | undefined;
}

export interface Variable extends Declared, MemoKey {
  readonly kind: 'variable';
  readonly role: 'global' | 'local' | 'receiver' | 'param' | 'result' | 'field';
  readonly type: Type;
  /** For a local, receiver, parameter or result: the node at whose end its scope ends. */
  readonly scope?: Span;
  /** For a global. */
  readonly spec?: ValueSpec;
  readonly embedded?: boolean;
  readonly tag?: string;
  /** For a field or parameter of an instantiated type: the one that was declared. */
  readonly origin?: Variable;
}

export interface Constant extends Declared {
  readonly kind: 'constant';
  readonly type: Type;
  readonly value: ConstantValue | undefined;
}

export interface TypeName extends Declared {
  readonly kind: 'type';
  readonly type: Type;
  readonly alias: boolean;
  /** For a generic alias: the parameters that `type` mentions. */
  readonly aliasParams?: readonly TypeParam[];
}

/** A function, a concrete method or an interface's method. */
export interface Func extends Declared, MemoKey {
  readonly kind: 'func';
  /** Without the receiver. Its variables are those that the body refers to. */
  readonly type: Signature;
  /** For a concrete method. */
  readonly receiver: Variable | undefined;
  /** The type parameters that a method's receiver declares. */
  readonly receiverTypeParams: readonly TypeParam[];
  /** An interface's method. */
  readonly abstract: boolean;
}

export interface PackageName {
  readonly kind: 'package';
  readonly name: string;
  readonly importPath: string;
  readonly pkg: SourcePackage | undefined;
}

export interface Builtin {
  readonly kind: 'builtin';
  /** `append`, or `unsafe.Sizeof`. */
  readonly name: string;
}

export interface Nil {
  readonly kind: 'nil';
  readonly name: 'nil';
}

export type ConstantValue =
  | { readonly kind: 'bool'; readonly value: boolean }
  /** One character per byte of the string, each below 256. */
  | { readonly kind: 'string'; readonly bytes: string }
  | { readonly kind: 'int'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: Rational }
  | { readonly kind: 'complex'; readonly real: Rational; readonly imaginary: Rational };

/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}
