import type { IrFunction } from '../../ir/ir';
import { type Atom, hasNoRoom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { allAtoms, type Contents, join, NOTHING } from '../memory/contents';
import type { Space } from '../memory/space';
import { PRIVATE, type State } from '../memory/state';
import { referenceOf } from './export-paths';
import { EMPTY_SHAPE, type Shape, type Source } from './summary';

/** How many new objects deep a result is described. */
const MAX_DEPTH = 2;
const MAX_SOURCES = 8;

/** A function's memory as it returns. */
export interface Outcome {
  readonly fn: IrFunction;
  readonly space: Space;
  readonly state: State;
  /** Is told of each reference that the result holds and its shape cannot express. */
  loseTrackOf(atom: Atom): void;
}

export function shapeOf(outcome: Outcome, contents: Contents, depth = 0): Shape {
  if (contents === NOTHING) return EMPTY_SHAPE;
  const { fn, space, state } = outcome;
  const sources: Source[] = [];
  let nil: Shape['nil'];
  let unknown = false;
  let made: Contents | undefined;
  for (const atom of contents.atoms) {
    const source = referenceOf(fn, atom);
    if (atom.kind === 'nil') {
      nil = atom.site ? 'known' : (nil ?? 'possible');
    } else if (source && sources.length < MAX_SOURCES) {
      sources.push({
        ...source,
        window: atom.kind === 'ref' && !source.address && atom.site?.kind !== 'address',
      });
    } else if (atom.kind === 'ref' && depth < MAX_DEPTH && isNew(state, atom.cell)) {
      made = join(space, made ?? NOTHING, state.slot(atom.cell.object).contents);
    } else {
      unknown = true;
      loseTrackInDepth(outcome, atom, new Set());
    }
  }
  const parts = [...(contents.parts ?? [])].map(
    ([step, part]) => [step, shapeOf(outcome, part, depth)] as const,
  );
  const full = contents.atoms.some((atom) => atom.kind === 'ref') && contents.atoms.every(hasNoRoom);
  return {
    nil,
    set: contents.set,
    full,
    unknown,
    sources,
    made: made && shapeOf(outcome, made, depth + 1),
    parts,
  };
}

/** The caller gets the only reference to the whole object. */
function isNew(state: State, { object, parent }: Cell): boolean {
  return !object.external && !parent && state.slot(object).exposure === PRIVATE;
}

function loseTrackInDepth(outcome: Outcome, atom: Atom, visited: Set<Atom>): void {
  if (visited.has(atom)) return;
  visited.add(atom);
  outcome.loseTrackOf(atom);
  if (atom.kind !== 'ref' || atom.cell.object.external) return;
  for (const inner of allAtoms(outcome.state.slot(atom.cell.object).contents))
    loseTrackInDepth(outcome, inner, visited);
}
