/**
 * Finds a loop that overwrites one variable or map and keeps a reference to it each time round, and one row that
 * is put in every element and then written through one of them.
 * Sound because the object is made outside the loop, so every kept reference is to the same one.
 * Leaves alone objects that are only read or added to, kept copies, and a loop that ends after the keep.
 */
import type { Home } from '../../types/entity';
import { code, nameOf } from '../../wording/code';
import type { Report, Rule } from '../rule';
import { declareInLoopFix } from '../shared/fixes/declare-in-loop';
import { related, relatedAt } from '../shared/related';
import { type ReusedObject, reusedObjectsOf } from './detect';
import { ownRowFixes } from './fix';
import { type SharedRow, sharedRowsOf } from './rows';

export const reusedObject: Rule = {
  id: 'reused-object',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A loop overwrites one variable or map and keeps it each time round',
  check({ cache, facts, home }) {
    const reused = reusedObjectsOf(cache, facts);
    const rows = sharedRowsOf(cache, facts).filter(({ event }) =>
      reused.every(({ keep }) => keep.at.operation !== event.at.operation),
    );
    return [...reused.map((each) => reportReuse(home, each)), ...rows.map((each) => reportRow(home, each))];
  },
};

function reportReuse(home: Home, { keep, carrier, overwrite, local, loop }: ReusedObject): Report {
  const name = nameOf(local);
  const { variable } = local;
  return {
    node: carrier?.node ?? keep.node,
    message: `every iteration keeps the same ${name} and then overwrites it, so all the entries end up showing the last value`,
    related: [related(home, overwrite.node, `${name} is overwritten here`)],
    fixes: () => (variable ? [declareInLoopFix(home, loop.node, variable)] : []),
  };
}

function reportRow(home: Home, shared: SharedRow): Report {
  const { event, row, write } = shared;
  const filler = event.kind === 'call' ? '`slices.Repeat`' : 'the loop';
  return {
    node: event.kind === 'call' ? event.node : row.node,
    message: `${filler} puts the same ${row.kind === 'allocate' ? 'pointer' : code(home, row.node)} in every element, so a write through one of them shows in all`,
    related: [relatedAt(write, 'it is written through one element here')],
    fixes: () => ownRowFixes(home, shared),
  };
}
