/** Follows the paths of a callee's summary through the caller's memory. */
import type { Call, Local } from '../../ir/ir';
import { type Atom, FADED_NIL } from '../memory/atom';
import type { Cell } from '../memory/cell';
import {
  type Contents,
  join,
  NOTHING,
  only,
  type Part,
  partOf,
  references,
  targetsOf,
  withoutNil,
  withPart,
} from '../memory/contents';
import { ANYTHING, DEREF, type Path, type Reference, type Shape, UNKNOWN_SHAPE } from '../summary/summary';
import type { Machine } from './machine';
import { childrenOf, type Location } from './places';

const NOWHERE: Location = { cells: [], through: undefined };

/** The cells that a path leads to. One that ends in `ANYTHING` leads to many. */
export function cellsAt(m: Machine, inputs: readonly Contents[], path: Path): Location {
  const { steps } = path;
  if (isVague(path)) {
    const contents = contentsAt(m, inputs, path, steps.length - 1);
    return { cells: targetsOf(m.space, references(m.carriedBy(contents), true)), through: contents };
  }
  const last = steps.lastIndexOf(DEREF);
  if (last < 0) return NOWHERE;
  const through = contentsAt(m, inputs, path, last);
  let cells = targetsOf(m.space, through);
  for (let index = last + 1; index < steps.length; index++) cells = childrenOf(cells, steps[index] as number);
  return { cells, through };
}

export function isVague({ steps }: Path): boolean {
  return steps.length > 0 && steps[steps.length - 1] === ANYTHING;
}

export function valueAt(m: Machine, inputs: readonly Contents[], reference: Reference): Contents {
  const { steps, address } = reference;
  if (isVague(reference)) return reachedFrom(m, contentsAt(m, inputs, reference, steps.length - 1));
  const location = address ? cellsAt(m, inputs, reference) : NOWHERE;
  if (location === NOWHERE) return contentsAt(m, inputs, reference, steps.length);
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
    if (part === UNKNOWN_SHAPE) return only(m.space.symbol(cell));
    const atoms: Atom[] = [];
    if (part.nil) atoms.push(part.nil === 'known' ? m.space.nil(call) : FADED_NIL);
    if (part.unknown) atoms.push(m.space.symbol(cell));
    if (part.made) {
      const object = m.space.made(call, cell);
      m.create(object, build(part.made, m.space.behind(cell)));
      atoms.push(m.space.ref(object.root, call, part.full));
    }
    const parts = part.parts.map(([step, inner]) => ({ step, contents: build(inner, cell.child(step)) }));
    let contents: Contents = { atoms, set: part.set, parts: undefined };
    for (const source of part.sources) {
      const value = valueAt(m, inputs, source);
      const found = source.window ? windowOn(m, call, value, part.full) : value;
      contents = join(m.space, contents, found === NOTHING && source.steps.length > 0 ? m.unknown : found);
    }
    contents = withParts(m, contents, parts);
    if (contents.atoms.length === 0 && !contents.parts) return NOTHING;

    return part.set ? withoutNil(contents) : contents;
  };
  return build(shape, m.result(result).cell);
}

function withParts(m: Machine, whole: Contents, parts: readonly Part[]): Contents {
  if (!whole.parts && parts.length > 0) return { atoms: whole.atoms, set: whole.set, parts };
  return parts.reduce((all, { step, contents }) => withPart(m.space, all, [step], contents), whole);
}

function windowOn(m: Machine, call: Call, slice: Contents, full: boolean): Contents {
  if (slice === NOTHING) return slice;
  const atoms = slice.atoms.map((atom) => {
    const array = m.space.targetOf(atom);
    return array ? m.space.ref(array, call, full) : atom;
  });
  return references([...new Set(atoms)], slice.set);
}

/** What is found after the first `length` steps of a path. */
function contentsAt(
  m: Machine,
  inputs: readonly Contents[],
  { input, steps }: Path,
  length: number,
): Contents {
  let contents = inputs[input] ?? m.unknown;
  for (let index = 0; index < length; index++) {
    const step = steps[index] as number;
    contents = step === DEREF ? m.readAny(targetsOf(m.space, contents)) : partOf(m.space, contents, step);
  }
  return contents;
}

/** Any of the references that a value leads to, at any depth. */
function reachedFrom(m: Machine, contents: Contents): Contents {
  const carried = m.carriedBy(contents);
  return carried.length === 0 ? NOTHING : join(m.space, references(carried, false), only(m.space.unknown));
}
