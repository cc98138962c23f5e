/** Invents a small value of any type. A struct's fields are invented as the path uses them, which keeps pictures small. */
import type { Local } from '../../ir/ir';
import { identical } from '../../types/identity';
import { namedTypeName } from '../../types/names';
import type { Call } from '../machine/callable';
import type { ExampleSource, Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import { EXAMPLE, InventedFields, StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Aggregate, Unknown, type Val, zeroOf } from '../memory/value';
import { Answers } from './answers';
import { Choices, type Picks } from './choices';
import type { Clues } from './clues';
import { inventArray, inventChannel, inventMap, inventSlice } from './collections';
import { inventContainerList } from './container-list';
import { inventInterface } from './interfaces';
import { hasClosedField, isClosed, plainState } from './library-types';
import { isAdding, isNode, Structures } from './linked';
import { inventScalar } from './scalars';
import { EXAMPLE_SITE, isScalar, SIZE, type Spot, type Workshop } from './spot';

/** Past this many collections, interfaces or pointers, a value is zero, so that every example ends. */
const DEEPEST = 5;
/** A struct with no more fields than this shows plain values in those that the path did not use. */
const SMALL_STRUCT = 6;
/** A larger one of the user's shows at least this many. */
const FEWEST_FIELDS = 3;

/** Tells one example from another. */
export interface Example {
  readonly clues: Clues;
  readonly picks: Picks;
  /** The assumptions that are made the other way. */
  readonly detours: ReadonlySet<string>;
}

/** The fields of an invented struct. Each gets its value when it is first asked for, as if it had always had it. */
class LazyFields extends InventedFields {
  private readonly asked = new Set<number>();
  private isFinished = false;

  constructor(
    shape: Shape,
    private readonly isHidden: (index: number) => boolean,
    private readonly inventField: (index: number) => Val | undefined,
  ) {
    super(shape, EXAMPLE);
  }

  override part(index: number): Unknown {
    const part = super.part(index);
    if (this.asked.has(index) || part.value !== undefined) return part;
    // A picture may still ask for a field that was overwritten or is unfolded, but it must make no objects.
    if (this.isFinished && !isScalar(part.shape)) return part;
    if (!this.isFinished) this.asked.add(index);
    const value = this.inventField(index);
    if (value !== undefined) part.resolve(value, ALWAYS, false);
    return part;
  }

  isPending(index: number): boolean {
    return this.isHidden(index) || (!this.asked.has(index) && !this.isShownUnused(index));
  }

  /** Invents what makes the picture whole. The other fields stay out of it. */
  finish(isOwn: boolean): void {
    const { shape } = this;
    for (const index of shape.fields.keys()) {
      const isWanted = isOwn && this.asked.size < FEWEST_FIELDS && isScalar(shape.part(index));
      if (isWanted || this.isShownUnused(index)) this.part(index);
    }
    this.isFinished = true;
  }

  private isShownUnused(index: number): boolean {
    return this.shape.fields.length <= SMALL_STRUCT && isPlain(this.shape.part(index));
  }
}

export class Inventor implements Workshop, ExampleSource {
  isUsed = false;
  readonly choices: Choices;
  readonly clues: Clues;
  private readonly structures = new Structures(this);
  private readonly structs: LazyFields[] = [];
  private readonly inputsByType = new Map<number, number>();
  private readonly answers = new Answers(this);

  constructor(
    readonly machine: Machine,
    { clues, picks }: Example,
  ) {
    this.clues = clues;
    this.choices = new Choices(picks);
  }

  /** For a parameter or a captured variable. A number or a key is one that collections hold, unless it is to be added. */
  input(shape: Shape, { variable, id }: Local): Val | undefined {
    const name = variable?.name ?? '';
    const earlier = this.inputsByType.get(shape.identity) ?? 0;
    this.inputsByType.set(shape.identity, earlier + 1);
    const isCollection = ['slice', 'array', 'map', 'chan'].includes(shape.kind) || isNode(shape.element);
    const ordinal = (isAdding(this.clues.functionName) ? SIZE : 1) + earlier;
    const spot = { key: `${name} ${id}`, name, role: 'input', within: [], owners: [] } as const;
    return this.invent(shape, { ...spot, ordinal, series: isCollection ? earlier : 0 });
  }

  /** Call when the run is over. Whatever has no value after this stays unknown. */
  finish(): void {
    for (const fields of this.structs) fields.finish(!hasClosedField(this.machine.program, fields.shape));
  }

  answer(call: Call, name: string, isGivenUp: boolean): readonly Val[] | undefined {
    const results = this.answers.to(call, name, isGivenUp);
    if (!results) return undefined;
    this.isUsed = true;
    const matters = call.site.resultShapes.length > 0 && this.machine.isShown;
    if (matters) this.machine.distrust('What ', { code: name }, ' gives is an invented example.');
    return results;
  }

  global(shape: Shape, name: string): Val | undefined {
    const spot = { key: name, name, role: 'field', ordinal: 1, series: 0, within: [], owners: [] } as const;
    const value = this.fromTheStart(() => this.invent(shape, spot));
    if (value === undefined) return undefined;
    this.isUsed = true;
    this.machine.distrust('The value of ', { code: name }, ' is an invented example.');
    return value;
  }

  inventOrUnknown(shape: Shape, spot: Spot): Val {
    const value = this.invent(shape, spot);
    return value === undefined ? new Unknown(shape, EXAMPLE) : value;
  }

  invent(shape: Shape, spot: Spot): Val | undefined {
    const isState = shape.model !== undefined && shape.kind !== 'pointer' && shape.kind !== 'interface';
    if (isState || spot.within.length > DEEPEST || spot.owners.length > DEEPEST) return zeroOf(shape);
    switch (shape.kind) {
      case 'bool':
      case 'int':
      case 'float':
      case 'complex':
      case 'string':
        return inventScalar(this, shape, spot);
      case 'slice':
        return plainState(this.machine, shape, spot) ?? inventSlice(this, shape, spot);
      case 'array':
        return inventArray(this, shape, spot);
      case 'map':
        return inventMap(this, shape, spot);
      case 'chan':
        return inventChannel(this, shape, spot);
      case 'struct':
        return plainState(this.machine, shape, spot) ?? this.struct(shape, spot);
      case 'pointer':
        return this.choices.make(`${spot.key} is`, [
          () => this.pointer(shape.element, spot),
          ...this.sentinels(shape),
          ...(spot.role === 'field' && this.clues.mayBeNil.has(spot.name) ? [(): Val => null] : []),
        ]);
      case 'func':
        return new StandIn(shape, spot.within);
      case 'interface':
        return inventInterface(this, shape, spot);
      case 'unsafe':
      case 'opaque':
        return undefined;
    }
  }

  struct(shape: Shape, spot: Spot, parts: readonly (Val | undefined)[] = []): Val {
    if (shape.fields.length === 0) return zeroOf(shape);
    const isHidden = (index: number): boolean => isClosed(this.machine.program, shape, index);
    const fields = new LazyFields(shape, isHidden, (index) => {
      if (parts[index] !== undefined || isHidden(index)) return undefined;
      const name = shape.fields[index]?.name ?? '';
      const key = `${shape.name}.${name}`;
      return this.fromTheStart(() => this.invent(shape.part(index), { ...spot, key, name, role: 'field' }));
    });
    this.structs.push(fields);
    return new Aggregate(parts, fields);
  }

  fromTheStart<T>(make: () => T): T {
    const { machine } = this;
    const { now } = machine;
    machine.now = ALWAYS;
    try {
      return make();
    } finally {
      machine.now = now;
    }
  }

  sentinels({ type }: Shape): (() => Val)[] {
    const fitting = this.clues.sentinels.filter((variable) => identical(variable.type, type));
    return fitting.map((variable) => () => this.machine.globals.cellOf(variable).read());
  }

  private pointer(target: Shape, spot: Spot): Val | undefined {
    if (target.kind === 'opaque') return undefined;
    if (namedTypeName(target.type) === 'container/list.List') return inventContainerList(this, target, spot);
    if (isNode(target) && !hasClosedField(this.machine.program, target)) {
      return this.structures.nodeFor(target, spot);
    }
    const owner = spot.owners.findLast(({ shape }) => shape.identity === target.identity);
    if (owner) return owner;
    const cell: Cell = this.machine.allocate(target, EXAMPLE_SITE, zeroOf(target));
    const value = this.invent(target, { ...spot, owners: [...spot.owners, cell] });
    if (value === undefined) return undefined;
    cell.write(value, ALWAYS);
    return cell;
  }
}

/** It adds little to a picture, and takes no code to make. */
function isPlain(shape: Shape): boolean {
  if (shape.kind === 'slice' || shape.kind === 'array') return isScalar(shape.element);
  return isScalar(shape) || (shape.kind === 'pointer' && isNode(shape.element));
}
