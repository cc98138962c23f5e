import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { sizeOf } from '../../types/layout';
import { isComparable } from '../../types/members';
import { namedTypeName } from '../../types/names';
import { coreType, hasUnknown } from '../../types/shape';
import type { BasicName, Type, UnderlyingType } from '../../types/type';
import { anyType, basic, pointerTo, unknownType } from '../../types/universe';
import type { BuildTarget, SourcePackage } from '../../workspace/package';
import { runtimeName } from './type-name';

export type ShapeKind =
  | 'bool'
  | 'int'
  | 'float'
  | 'complex'
  | 'string'
  | 'pointer'
  | 'unsafe'
  | 'slice'
  | 'array'
  | 'map'
  | 'chan'
  | 'struct'
  | 'func'
  | 'interface'
  | 'opaque';

/** Library types whose insides rest on the runtime, and the one value that stands for each. */
const MODELLED_TYPES = new Map<string, (typeArgs: readonly Type[]) => Type>([
  ...['Mutex', 'RWMutex', 'WaitGroup', 'Once'].map((name) => [`sync.${name}`, () => basic('int')] as const),
  ...(['Bool', 'Int32', 'Int64', 'Uint32', 'Uint64', 'Uintptr'] as const).map(
    (name) => [`sync/atomic.${name}`, () => basic(name.toLowerCase() as BasicName)] as const,
  ),
  ['sync.Map', () => ({ kind: 'map', key: anyType, element: anyType })],
  ['sync/atomic.Value', () => anyType],
  ['sync/atomic.Pointer', ([element]) => pointerTo(element ?? unknownType)],
  ['strings.Builder', () => basic('string')],
  ['reflect.Value', () => anyType],
  ['reflect.rtype', () => basic('string')],
]);

/** A type as the interpreter needs it, with the answers that it asks for most kept at hand. */
export class Shape {
  readonly kind: ShapeKind;
  /** The name of the library type, such as `sync.Mutex`, if one plain value stands for it. */
  readonly model: string | undefined;
  readonly core: UnderlyingType;
  /** Of an integer, a float, or each half of a complex number. */
  readonly bits: number;
  readonly signed: boolean;
  readonly fields: readonly Variable[];
  /** Of an array. */
  readonly length: number;
  private readonly fieldShapes: Shape[] = [];
  private elementShape: Shape | undefined;
  private pointerShape: Shape | undefined;
  private resolved: boolean | undefined;
  private comparable: boolean | undefined;
  private bytes: number | undefined;
  private identityNumber: number | undefined;

  constructor(
    readonly shapes: Shapes,
    readonly type: Type,
  ) {
    this.model = shapes.modelOf(type);
    const standIn = this.model && type.kind === 'named' && MODELLED_TYPES.get(this.model)?.(type.typeArgs);
    const core = coreType(standIn || type);
    this.core = core;
    this.kind = kindOfCore(core);
    const isNumber = this.kind === 'int' || this.kind === 'float' || this.kind === 'complex';
    const bytes = isNumber ? (sizeOf(core, shapes.target) ?? 8) : 0;
    this.bits = this.kind === 'complex' ? bytes * 4 : bytes * 8;
    this.signed = core.kind === 'basic' && !core.name.startsWith('uint');
    this.fields = core.kind === 'struct' ? core.fields : [];
    this.length = core.kind === 'array' ? (core.length ?? 0) : 0;
  }

  get isAggregate(): boolean {
    return this.kind === 'struct' || this.kind === 'array';
  }

  /** Of a pointer, slice, array, map or channel. */
  get element(): Shape {
    this.elementShape ??= this.shapes.of('element' in this.core ? this.core.element : unknownType);
    return this.elementShape;
  }

  get key(): Shape {
    return this.shapes.of(this.core.kind === 'map' ? this.core.key : unknownType);
  }

  get pointer(): Shape {
    this.pointerShape ??= this.shapes.of(pointerTo(this.type));
    return this.pointerShape;
  }

  /** Equal for identical types. */
  get identity(): number {
    this.identityNumber ??= this.shapes.identityOf(this.type);
    return this.identityNumber;
  }

  /** Whether all of the type is known, so that it can be told from others. */
  get isResolved(): boolean {
    this.resolved ??= this.kind !== 'opaque' && this.type.kind !== 'typeparam' && !hasUnknown(this.type);
    return this.resolved;
  }

  get isComparable(): boolean {
    this.comparable ??= isComparable(this.type) ?? true;
    return this.comparable;
  }

  get size(): number | undefined {
    this.bytes ??= sizeOf(this.type, this.shapes.target);
    return this.bytes;
  }

  /** As `%T` prints it. */
  get name(): string {
    return runtimeName(this.type);
  }

  /** Of a struct's field or an array's element. */
  part(index: number): Shape {
    if (this.kind !== 'struct') return this.element;
    return (this.fieldShapes[index] ??= this.shapes.of(this.fields[index]?.type ?? unknownType));
  }
}

export class Shapes {
  readonly target: BuildTarget;
  private readonly byType = new Map<Type, Shape>();
  private readonly byName = new Map<string, { type: Type; identity: number }[]>();
  private identities = 0;

  constructor(private readonly traced: SourcePackage) {
    this.target = traced.target;
  }

  of(type: Type): Shape {
    let shape = this.byType.get(type);
    if (!shape) {
      shape = new Shape(this, type);
      this.byType.set(type, shape);
    }
    return shape;
  }

  basic(name: BasicName): Shape {
    return this.of(basic(name));
  }

  get opaque(): Shape {
    return this.of(unknownType);
  }

  /** The array behind a slice. Its length is undefined when the path has not decided it. */
  arrayOf(element: Shape, length: number | undefined): Shape {
    return new Shape(this, { kind: 'array', element: element.type, length });
  }

  /** The package that is being traced shows its real insides. */
  modelOf(type: Type): string | undefined {
    if (type.kind !== 'named' || type.entity.home?.pkg === this.traced) return undefined;
    const name = namedTypeName(type);
    return name !== undefined && MODELLED_TYPES.has(name) ? name : undefined;
  }

  identityOf(type: Type): number {
    const name = runtimeName(type);
    const namesakes = this.byName.get(name) ?? [];
    const same = namesakes.find((namesake) => identical(namesake.type, type));
    if (same) return same.identity;
    this.byName.set(name, [...namesakes, { type, identity: ++this.identities }]);
    return this.identities;
  }
}

function kindOfCore(core: UnderlyingType): ShapeKind {
  if (core.kind === 'unknown' || core.kind === 'tuple') return 'opaque';
  if (core.kind !== 'basic') return core.kind;
  const name = core.name.replace('untyped ', '');
  if (name === 'bool' || name === 'string') return name;
  if (name === 'unsafe.Pointer') return 'unsafe';
  if (name === 'nil') return 'pointer';
  if (name.startsWith('float')) return 'float';
  return name.startsWith('complex') ? 'complex' : 'int';
}
