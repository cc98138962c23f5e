/** What a function leaves in a reference of its caller's, as `*pp = to` does. */
import { identical } from '../../types/identity';
import { kindOf } from '../../types/shape';
import { writesOf } from '../event-index';
import type { WriteEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import { isUnavoidable } from '../sharing/paths';
import { typeOfCell } from '../typing';
import { referenceOf } from './export-paths';
import { DEREF, type Path, type Replacement, type Source } from './summary';

const REPLACEABLE = new Set(['pointer', 'slice', 'map', 'chan']);

export function replacementBy(facts: Facts, write: WriteEvent, path: Path): Replacement | undefined {
  const { store, certain, cell, at } = write;
  if (!store || !certain || at.cause || !isOneHop(path) || !REPLACEABLE.has(kindOf(store.target.type))) {
    return undefined;
  }
  const isOnly = writesOf(facts, cell.object).every((other) => other === write || !other.cell.overlaps(cell));
  if (!isOnly) return undefined;

  const { atoms, set } = facts.contentsOf(store.value);
  const sources: Source[] = [];
  let unknown = atoms.length === 0;
  for (const atom of atoms.filter(({ kind }) => kind !== 'nil')) {
    const source = referenceOf(facts.fn, atom);
    // A value that was taken out of an interface is not that interface.
    const isAsGiven = atom.kind !== 'symbol' || identical(typeOfCell(atom.cell), store.target.type);
    if (source && isAsGiven && (source.steps.length === 0 || isOneHop(source))) {
      sources.push({ ...source, window: atom.kind === 'ref' && kindOf(store.target.type) === 'slice' });
    } else {
      unknown = true;
    }
  }
  const nil = atoms.some(({ kind }) => kind === 'nil');
  return { sources, unknown, set, nil, isOptional: !isUnavoidable(facts, [write]) };
}

/** It follows the input, and then only selects fields. */
export function isOneHop({ steps: [first, ...rest] }: Path): boolean {
  return first === DEREF && rest.every((step) => step >= 0);
}
