import type { IrFunction } from '../../ir/ir';
import { type Atom, hasNoRoom } from '../memory/atom';
import type { Cell, MemoryObject } from '../memory/cell';
import { allAtoms, type Contents, join, NOTHING } from '../memory/contents';
import type { Space } from '../memory/space';
import { PRIVATE, type State } from '../memory/state';
import { isInGlobal } from '../source-use';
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
  /** The objects that the results lead to by more than one reference. A shape is a tree, and cannot say that. */
  readonly shared: ReadonlySet<MemoryObject>;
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
    } else if (atom.kind === 'ref' && depth < MAX_DEPTH && isNew(outcome, atom.cell)) {
      made = join(space, made ?? NOTHING, state.slot(atom.cell.object).contents);
    } else {
      unknown = true;
      loseTrackInDepth(outcome, atom, new Set());
    }
  }
  const parts = (contents.parts ?? []).map(
    (part) => [part.step, shapeOf(outcome, part.contents, depth)] as const,
  );
  const full = contents.atoms.some((atom) => atom.kind === 'ref') && contents.atoms.every(hasNoRoom);
  return {
    nil,
    set: contents.set,
    full,
    unknown,
    global: contents.atoms.some((atom) => 'cell' in atom && isInGlobal(atom.cell)),
    sources,
    made: made && shapeOf(outcome, made, depth + 1),
    parts,
  };
}

/** The caller gets the only reference to the whole object. */
function isNew({ state, shared }: Outcome, { object, parent }: Cell): boolean {
  return !object.external && !parent && !shared.has(object) && state.slot(object).exposure === PRIVATE;
}

export function sharedObjectsOf(state: State, results: readonly Contents[]): Set<MemoryObject> {
  const [reached, shared] = [new Set<MemoryObject>(), new Set<MemoryObject>()];
  const pending = [...results];
  for (let contents = pending.pop(); contents; contents = pending.pop()) {
    for (const part of contents.parts ?? []) pending.push(part.contents);
    const refs = contents.atoms.filter((atom) => atom.kind === 'ref');
    for (const object of new Set(refs.map(({ cell }) => cell.object))) {
      if (reached.has(object)) shared.add(object);
      else if (!object.external) pending.push(state.slot(object).contents);
      reached.add(object);
    }
  }
  return shared;
}

function loseTrackInDepth(outcome: Outcome, atom: Atom, visited: Set<Atom>): void {
  if (visited.has(atom)) return;
  visited.add(atom);
  outcome.loseTrackOf(atom);
  if (atom.kind !== 'ref' || atom.cell.object.external) return;
  for (const inner of allAtoms(outcome.state.slot(atom.cell.object).contents)) {
    loseTrackInDepth(outcome, inner, visited);
  }
}
