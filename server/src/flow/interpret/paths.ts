/** Follows the paths of a callee's summary through the caller's memory. */
import type { Call, Local } from '../../ir/ir';
import { type Atom, FADED_NIL } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { type Contents, join, NOTHING, only, partOf, references, withoutNil } from '../memory/contents';
import { ANYTHING, DEREF, type Path, type Reference, type Shape } from '../summary/summary';
import type { Machine } from './machine';
import { behind, inside, type Location } from './places';

const NOWHERE: Location = { cells: [], through: undefined };

interface Position {
  /** Undefined while the path is still inside the argument's own value. */
  readonly location: Location | undefined;
  readonly contents: Contents;
}

/** The cells that a path leads to. One that ends in `ANYTHING` leads to many. */
export function cellsAt(m: Machine, inputs: readonly Contents[], path: Path): Location {
  const { input, steps } = path;
  if (isVague(path)) {
    const { contents } = follow(m, inputs, input, steps);
    return { cells: behind(m, references(m.carriedBy(contents), true)).cells, through: contents };
  }
  // What the cells hold is not asked for, so the last reference need not be followed.
  const last = steps.lastIndexOf(DEREF);
  if (last < 0) return NOWHERE;
  const reference = follow(m, inputs, input, steps.slice(0, last)).contents;
  return steps.slice(last + 1).reduce(inside, behind(m, reference));
}

export function isVague({ steps }: Path): boolean {
  return steps.at(-1) === ANYTHING;
}

export function valueAt(m: Machine, inputs: readonly Contents[], reference: Reference): Contents {
  const { location, contents } = follow(m, inputs, reference.input, reference.steps);
  if (isVague(reference)) return reachedFrom(m, contents);
  if (!reference.address || !location) return contents;
  // The new reference keeps the `&` that it comes from, which is where the sharing began.
  const sites = location.through?.atoms.map((atom) => (atom.kind === 'ref' ? atom.site : undefined));
  const site = sites?.find((candidate) => candidate?.kind === 'address');
  return references(
    location.cells.map((cell) => m.space.ref(cell, site)),
    true,
  );
}

/** Makes a result from its shape. */
export function instantiate(
  m: Machine,
  call: Call,
  result: Local,
  inputs: readonly Contents[],
  shape: Shape,
): Contents {
  const build = (part: Shape, cell: Cell): Contents => {
    const atoms: Atom[] = [];
    if (part.nil) atoms.push(part.nil === 'known' ? m.space.nil(call) : FADED_NIL);
    if (part.unknown) atoms.push(m.space.symbol(cell));
    if (part.made) {
      const object = m.space.made(call, cell);
      m.create(object, build(part.made, m.space.behind(cell)));
      atoms.push(m.space.ref(object.root, call, part.full));
    }
    const parts = new Map(part.parts.map(([step, inner]) => [step, build(inner, cell.child(step))]));
    let contents: Contents = { atoms, set: part.set, parts: undefined };
    for (const source of part.sources) {
      const value = valueAt(m, inputs, source);
      const found = source.window ? windowOn(m, call, value, part.full) : value;
      contents = join(m.space, contents, found === NOTHING && source.steps.length > 0 ? m.unknown : found);
    }
    if (parts.size > 0) contents = { ...contents, parts: new Map([...(contents.parts ?? []), ...parts]) };
    if (contents.atoms.length === 0 && !contents.parts) return NOTHING;

    return part.set ? withoutNil(contents) : contents;
  };
  return build(shape, m.result(result).cell);
}

function windowOn(m: Machine, call: Call, slice: Contents, full: boolean): Contents {
  if (slice === NOTHING) return slice;
  const atoms = slice.atoms.map((atom) => {
    const array = m.space.targetOf(atom);
    return array ? m.space.ref(array, call, full) : atom;
  });
  return references([...new Set(atoms)], slice.set);
}

function follow(m: Machine, inputs: readonly Contents[], input: number, steps: readonly number[]): Position {
  let contents = inputs[input] ?? m.unknown;
  let location: Location | undefined;
  for (const step of steps) {
    if (step === ANYTHING) break;
    if (step === DEREF) {
      location = behind(m, contents);
      contents = m.readAny(location.cells);
    } else {
      location &&= inside(location, step);
      contents = partOf(m.space, contents, step);
    }
  }
  return { location, contents };
}

/** Any of the references that a value leads to, at any depth. */
function reachedFrom(m: Machine, contents: Contents): Contents {
  const carried = m.carriedBy(contents);
  return carried.length === 0 ? NOTHING : join(m.space, references(carried, false), only(m.space.unknown));
}
