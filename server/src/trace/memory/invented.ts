/** The values that only an example has. */
import type { Shape } from './shape';
import { Unknown } from './value';

/** The source of all that an example invents. */
export const EXAMPLE = 'example';

/** An invented func, or an interface of no type in particular. The example answers its calls. */
export class StandIn extends Unknown {
  override nonNil = true;

  /** `within` holds the collections and interfaces that it lies in, or that gave it. */
  constructor(
    shape: Shape,
    readonly within: readonly Shape[],
  ) {
    super(shape, EXAMPLE);
  }
}

/** The fields of an invented struct, which get their values as they are needed. */
export abstract class InventedFields extends Unknown {
  /** Whether that one has none yet, so that there is nothing to show or to forget. */
  abstract isPending(index: number): boolean;
}
