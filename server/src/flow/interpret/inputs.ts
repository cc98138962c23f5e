/** Follows the paths of a callee's summary through the caller's memory. */
import type { Cell } from '../memory/cell';
import { type Contents, join, NOTHING, only, partOf, references, targetsOf } from '../memory/contents';
import { ANYTHING, DEREF, type Path, type Reference } from '../summary/summary';
import type { Machine } from './machine';
import { childrenOf, type Location } from './places';

/** What the first steps of a path lead to. */
interface Stop {
  readonly step: number;
  readonly contents: Contents;
  readonly olderSibling: Stop | undefined;
  newestChild: Stop | undefined;
  targets: readonly Cell[] | undefined;
  everythingReachable: Location | undefined;
}

const NOWHERE: Location = { cells: [], through: undefined };

export function isImprecise({ steps }: Path): boolean {
  return steps.length > 0 && steps[steps.length - 1] === ANYTHING;
}

/** A call's inputs, until memory next changes. Most paths start alike, so each step is taken once. */
export class Inputs {
  private readonly starts: Stop[];

  constructor(
    private readonly m: Machine,
    readonly values: readonly Contents[],
  ) {
    this.starts = values.map((contents, index) => newStop(index, contents, undefined));
  }

  /** The cells that a path leads to. One that ends in `ANYTHING` leads to many. */
  cellsAt(path: Path): Location {
    const { steps } = path;
    if (isImprecise(path)) return this.everythingReachable(this.stopAt(path, steps.length - 1));
    const last = steps.lastIndexOf(DEREF);
    if (last < 0) return NOWHERE;
    const stop = this.stopAt(path, last);
    let cells = this.targetsAt(stop);
    for (let index = last + 1; index < steps.length; index++) {
      cells = childrenOf(cells, steps[index] as number);
    }
    return { cells, through: stop.contents };
  }

  valueAt(reference: Reference): Contents {
    const { steps, address } = reference;
    if (isImprecise(reference)) return this.reachedFrom(this.stopAt(reference, steps.length - 1));
    const location = address ? this.cellsAt(reference) : NOWHERE;
    if (location === NOWHERE) return this.stopAt(reference, steps.length).contents;
    // The new reference keeps the `&` that it comes from, which is where the sharing began.
    const sites = location.through?.atoms.map((atom) => (atom.kind === 'ref' ? atom.site : undefined));
    const site = sites?.find((candidate) => candidate?.kind === 'address');
    return references(
      location.cells.map((cell) => this.m.space.ref(cell, site)),
      true,
    );
  }

  private stopAt({ input, steps }: Path, length: number): Stop {
    let stop = this.starts[input] ?? newStop(input, this.m.unknown, undefined);
    for (let index = 0; index < length; index++) stop = this.next(stop, steps[index] as number);
    return stop;
  }

  private next(from: Stop, step: number): Stop {
    for (let known = from.newestChild; known; known = known.olderSibling) {
      if (known.step === step) return known;
    }
    const { m } = this;
    const contents = step === DEREF ? m.readAny(this.targetsAt(from)) : partOf(m.space, from.contents, step);
    return (from.newestChild = newStop(step, contents, from.newestChild));
  }

  private targetsAt(stop: Stop): readonly Cell[] {
    return (stop.targets ??= targetsOf(this.m.space, stop.contents));
  }

  private everythingReachable(stop: Stop): Location {
    const { m } = this;
    return (stop.everythingReachable ??= {
      cells: targetsOf(m.space, references(m.carriedBy(stop.contents), true)),
      through: stop.contents,
    });
  }

  /** Any of the references that a value leads to, at any depth. */
  private reachedFrom({ contents }: Stop): Contents {
    const { space } = this.m;
    const carried = this.m.carriedBy(contents);
    return carried.length === 0 ? NOTHING : join(space, references(carried, false), only(space.unknown));
  }
}

function newStop(step: number, contents: Contents, olderSibling: Stop | undefined): Stop {
  return {
    step,
    contents,
    olderSibling,
    newestChild: undefined,
    targets: undefined,
    everythingReachable: undefined,
  };
}
