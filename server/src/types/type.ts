import type { ChanDirection } from '../syntax/ast';
import type { SourcePackage } from '../workspace/package';
import type { Func, TypeName, Variable } from './entity';

/** An alias is the type that it stands for. Compare types with `identical`, never with `===`. */
export type Type = NamedType | TypeParam | UnderlyingType;

export type UnderlyingType =
  | UnknownType
  | BasicType
  | PointerType
  | SliceType
  | ArrayType
  | MapType
  | ChanType
  | StructType
  | Signature
  | InterfaceType
  | Tuple;

/** What could not be resolved. It may stand inside another type: `[]C.int` is still a slice. */
export interface UnknownType {
  readonly kind: 'unknown';
}

export type IntegerName =
  | 'int'
  | 'int8'
  | 'int16'
  | 'int32'
  | 'int64'
  | 'uint'
  | 'uint8'
  | 'uint16'
  | 'uint32'
  | 'uint64'
  | 'uintptr';

export type UntypedName = `untyped ${'bool' | 'int' | 'rune' | 'float' | 'complex' | 'string' | 'nil'}`;

export type BasicName =
  | IntegerName
  | UntypedName
  | 'bool'
  | 'float32'
  | 'float64'
  | 'complex64'
  | 'complex128'
  | 'string'
  | 'unsafe.Pointer';

export interface BasicType {
  readonly kind: 'basic';
  readonly name: BasicName;
  /** `byte` or `rune`, where the source says so. */
  readonly spelling?: string;
}

export interface PointerType {
  readonly kind: 'pointer';
  readonly element: Type;
}

export interface SliceType {
  readonly kind: 'slice';
  readonly element: Type;
}

export interface ArrayType {
  readonly kind: 'array';
  /** Undefined when the constant could not be evaluated. */
  readonly length: number | undefined;
  readonly element: Type;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: Type;
  readonly element: Type;
}

export interface ChanType {
  readonly kind: 'chan';
  readonly direction: ChanDirection;
  readonly element: Type;
}

export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly Variable[];
}

export interface Signature {
  readonly kind: 'func';
  readonly typeParams: readonly TypeParam[];
  /** The last parameter of a variadic function has a slice type. */
  readonly params: readonly Variable[];
  readonly results: readonly Variable[];
  readonly variadic: boolean;
}

export interface InterfaceType {
  readonly kind: 'interface';
  /** Embedded interfaces' methods included. */
  readonly methods: readonly Func[];
  /** The types that a constraint allows; undefined when it allows any. */
  readonly terms: readonly Term[] | undefined;
  readonly comparable: boolean;
  /** It embeds something unresolved, so it may ask for more than is listed. */
  readonly incomplete: boolean;
}

export interface Term {
  readonly tilde: boolean;
  readonly type: Type;
}

/** The results of a call with none or several, or of a comma-ok expression. */
export interface Tuple {
  readonly kind: 'tuple';
  readonly types: readonly Type[];
}

export interface NamedType {
  readonly kind: 'named';
  readonly entity: TypeName;
  /** The generic type that this instantiates, or itself. */
  readonly origin: NamedType;
  readonly typeParams: readonly TypeParam[];
  readonly typeArgs: readonly Type[];
  /** For a type declared inside a generic function: what that function's type parameters stand for. */
  readonly enclosingArgs: readonly Type[];
  /** With the type arguments substituted. No type contains itself by value: such a part is `unknown`. */
  readonly underlying: UnderlyingType;
  /**
   * A method declared on the origin, as declared. Promoted methods need `lookupMember`.
   * `tester` is the package of the test file that asks, which may see methods that test files add.
   */
  method(name: string, tester?: SourcePackage): Func | undefined;
  methods(): readonly Func[];
}

export interface TypeParam {
  readonly kind: 'typeparam';
  readonly name: string;
  readonly constraint: Type;
}
