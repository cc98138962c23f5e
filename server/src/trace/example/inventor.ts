/** Invents a small value of any type. A struct's fields are invented as the path uses them, which keeps pictures small. */
import type { Local } from '../../ir/ir';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import type { Shape } from '../memory/shape';
import { Aggregate, Unknown, type Val, zeroOf } from '../memory/value';
import { Choices, type Picks } from './choices';
import type { Clues } from './clues';
import { inventArray, inventChannel, inventMap, inventSlice } from './collections';
import { isAdding, isNode, Structures } from './linked';
import { inventScalar } from './scalars';
import { EXAMPLE, EXAMPLE_SITE, SIZE, type Spot, type Workshop } from './spot';

/** Past this many collections, interfaces or pointers, a value is zero, so that every example ends. */
const DEEPEST = 5;
/** A struct with no more fields than this shows plain values in those that the path did not use. */
const SMALL_STRUCT = 6;

/** Tells one example from another. */
export interface Example {
  readonly clues: Clues;
  readonly picks: Picks;
}

/** The fields of an invented struct. Each gets its value when it is first asked for, as if it had always had it. */
class LazyFields extends Unknown {
  private readonly asked = new Set<number>();

  constructor(
    shape: Shape,
    private readonly inventField: (index: number) => Val | undefined,
  ) {
    super(shape, EXAMPLE);
  }

  override part(index: number): Unknown {
    const part = super.part(index);
    if (this.asked.has(index)) return part;
    this.asked.add(index);
    const value = this.inventField(index);
    if (value !== undefined) part.resolve(value, ALWAYS, false);
    return part;
  }
}

export class Inventor implements Workshop {
  readonly choices: Choices;
  readonly clues: Clues;
  private readonly structures = new Structures(this);
  private readonly structs: LazyFields[] = [];
  private readonly inputsByType = new Map<number, number>();
  private isFinished = false;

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
    for (const fields of this.structs) {
      const { shape } = fields;
      if (shape.fields.length > SMALL_STRUCT) continue;
      for (const index of shape.fields.keys()) if (isPlain(shape.part(index))) fields.part(index);
    }
    this.isFinished = true;
  }

  inventOrUnknown(shape: Shape, spot: Spot): Val {
    const value = this.invent(shape, spot);
    return value === undefined ? new Unknown(shape, EXAMPLE) : value;
  }

  invent(shape: Shape, spot: Spot): Val | undefined {
    if (shape.model || spot.within.length > DEEPEST || spot.owners.length > DEEPEST) return zeroOf(shape);
    switch (shape.kind) {
      case 'bool':
      case 'int':
      case 'float':
      case 'complex':
      case 'string':
        return inventScalar(this, shape, spot);
      case 'slice':
        return inventSlice(this, shape, spot);
      case 'array':
        return inventArray(this, shape, spot);
      case 'map':
        return inventMap(this, shape, spot);
      case 'chan':
        return inventChannel(this, shape, spot);
      case 'struct':
        return this.struct(shape, spot);
      case 'pointer':
        return this.pointer(shape.element, spot);
      case 'func':
      case 'interface':
      case 'unsafe':
      case 'opaque':
        return undefined;
    }
  }

  struct(shape: Shape, spot: Spot, parts: readonly (Val | undefined)[] = []): Val {
    if (shape.fields.length === 0) return zeroOf(shape);
    const fields = new LazyFields(shape, (index) =>
      this.isFinished || parts[index] !== undefined ? undefined : this.field(shape, index, spot),
    );
    this.structs.push(fields);
    return new Aggregate(parts, fields);
  }

  private field(owner: Shape, index: number, spot: Spot): Val | undefined {
    const { machine } = this;
    const { now } = machine;
    const name = owner.fields[index]?.name ?? '';
    machine.now = ALWAYS;
    try {
      return this.invent(owner.part(index), { ...spot, key: `${owner.name}.${name}`, name, role: 'field' });
    } finally {
      machine.now = now;
    }
  }

  private pointer(target: Shape, spot: Spot): Val | undefined {
    if (target.kind === 'opaque') return undefined;
    if (isNode(target)) return this.structures.nodeFor(target, spot);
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
  const isScalar = ({ kind }: Shape): boolean => ['bool', 'int', 'float', 'complex', 'string'].includes(kind);
  if (shape.kind === 'slice' || shape.kind === 'array') return isScalar(shape.element);
  return isScalar(shape) || (shape.kind === 'pointer' && isNode(shape.element));
}
