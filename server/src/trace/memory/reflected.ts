import type { Cell } from './cell';
import type { Shape } from './shape';
import { Boxed, settled, type Val } from './value';

/** The exported fields of an `embedded` struct are within reach, though the struct itself is not. */
export type Access = 'exported' | 'embedded' | 'unexported';

/**
 * A `reflect.Value` other than the zero one, which is nil. To everything but its models it is an interface that
 * holds a copy, or that points to the cell of an addressable value.
 */
export class Reflected extends Boxed {
  private constructor(
    readonly type: Shape,
    readonly cell: Cell | undefined,
    copy: Val,
    readonly access: Access,
  ) {
    super(cell ? type.pointer : type, cell ?? copy);
  }

  static of(type: Shape, copy: Val, access: Access = 'exported'): Reflected {
    return new Reflected(type, undefined, copy, access);
  }

  static at(type: Shape, cell: Cell, access: Access = 'exported'): Reflected {
    return new Reflected(type, cell, null, access);
  }

  /** That of its elements, and of whatever else is derived from it. */
  get inherited(): Access {
    return this.access === 'exported' ? 'exported' : 'unexported';
  }

  read(): Val {
    return settled(this.cell ? this.cell.read() : this.value);
  }
}
