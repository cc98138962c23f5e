import type { Call, Local } from '../../ir/ir';
import { isInterface, kindOf } from '../../types/shape';
import { type Atom, MAYBE_NIL } from '../memory/atom';
import type { Cell } from '../memory/cell';
import {
  compound,
  type Contents,
  join,
  NOTHING,
  only,
  type Part,
  references,
  withoutNil,
  withPart,
} from '../memory/contents';
import { type Shape, UNKNOWN_SHAPE } from '../summary/summary';
import { Inputs } from './inputs';
import type { Machine } from './machine';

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
    if (part.nil) atoms.push(part.nil === 'known' ? m.space.nil(call) : MAYBE_NIL);
    if (part.unknown) atoms.push(m.space.symbol(cell));
    if (part.made) {
      const object = m.space.made(call, cell);
      m.create(object, build(part.made, m.space.pointeeOf(cell)));
      atoms.push(m.space.ref(object.root, call, part.full));
    }
    const parts = part.parts.map(([step, inner]) => ({ step, contents: build(inner, cell.child(step)) }));
    let contents = references(atoms, part.set);
    for (const source of part.sources) {
      // Making an object changes memory, so no earlier path's steps can be trusted.
      const value = new Inputs(m, inputs).valueAt(source);
      const found = source.window ? windowOn(m, call, value, part.full) : value;
      contents = join(m.space, contents, found === NOTHING && source.steps.length > 0 ? m.unknown : found);
    }
    contents = withParts(m, contents, parts);
    if (contents.atoms.length === 0 && !contents.parts) return NOTHING;

    return part.set ? withoutNil(contents) : contents;
  };
  const contents = build(shape, m.result(result).cell);
  return kindOf(result.type) === 'pointer' && shape.sources.length > 0
    ? unboxed(m, contents, result)
    : contents;
}

/** A pointer that the callee took out of an interface is neither that interface nor its nil. */
function unboxed(m: Machine, contents: Contents, result: Local): Contents {
  const atoms = contents.atoms.filter((atom) => {
    if (atom.kind === 'nil') return !atom.site || atom.site.kind === 'call' || !isInterface(atom.site.type);
    return atom.kind !== 'mark';
  });
  if (atoms.length === contents.atoms.length) return contents;
  return references([...atoms, m.result(result)], contents.set);
}

function withParts(m: Machine, whole: Contents, parts: readonly Part[]): Contents {
  if (!whole.parts && parts.length > 0) return compound(whole, parts);
  return parts.reduce((all, { step, contents }) => withPart(m.space, all, [step], contents), whole);
}

export function windowOn(m: Machine, call: Call, slice: Contents, full: boolean): Contents {
  if (slice === NOTHING) return slice;
  const atoms = slice.atoms.map((atom) => {
    const array = m.space.targetOf(atom);
    return array ? m.space.ref(array, call, full) : atom;
  });
  return references([...new Set(atoms)], slice.set);
}
