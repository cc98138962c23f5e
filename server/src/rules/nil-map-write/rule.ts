/**
 * Finds an entry that is stored in a nil map.
 * Sound because the map is nil on every path, or is a field or global that nothing in its package ever makes, or is a
 * field that a constructor leaves out and that nothing sets on the values which come from there.
 * Leaves alone reads, `range`, `len` and `delete`, which are safe, a map that is made on some path, and a field that
 * is decoded.
 */
import { code, quote } from '../../wording/code';
import { nilUsesOf } from '../nil-deref/detect';
import { reportOnNil } from '../nil-deref/report';
import type { Rule } from '../rule';
import { allocateFix } from '../shared/fixes/allocate';
import { fixesFor } from '../shared/fixing';
import { related } from '../shared/related';
import { unmadeMapWritesOf } from './detect';
import { makeInConstructorsFix } from './fix';
import { omittedMapWritesOf } from './omitted';

export const nilMapWrite: Rule = {
  id: 'nil-map-write',
  category: 'nil',
  severity: 'warning',
  summary: 'An entry is stored in a map that was never made',
  goplsSources: ['nilness', 'SA5000'],
  check({ cache, facts, home }) {
    const nilHere = nilUsesOf(cache, facts)
      .filter(({ kind }) => kind === 'map')
      .map((use) => reportOnNil(home, use));
    const nilEverywhere = unmadeMapWritesOf(cache, facts).map(({ entry, variable }) => ({
      node: entry.node,
      message: `nothing in this package makes ${code(home, entry.map.node)}, so storing an entry in it panics`,
      related:
        variable.home && variable.ident
          ? [related(variable.home, variable.ident, `${quote(variable.name)} starts as nil`)]
          : [],
      fixes: fixesFor(entry.map.node, (map) => allocateFix(home, map)),
    }));
    const omitted = omittedMapWritesOf(cache, facts).map(({ entry, field, constructors }) => ({
      node: entry.node,
      message: `${quote(constructors[0].fn.name)} leaves ${quote(field.name)} nil, so storing an entry in ${code(home, entry.map.node)} panics`,
      related: constructors.map(({ fn, value }) =>
        related(fn.home, value.node, `this leaves out ${quote(field.name)}`),
      ),
      fixes: () => [makeInConstructorsFix(field, constructors)],
    }));
    // Of several on one write, the first is shown.
    return [...nilHere, ...omitted, ...nilEverywhere];
  },
};
