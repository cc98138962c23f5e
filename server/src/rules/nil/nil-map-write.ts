import { allocateFix } from '../../edit/fixes/allocate';
import { unmadeMapWritesOf } from '../../flow/hazards/nil-maps';
import { nilUsesOf } from '../../flow/hazards/nil-uses';
import { fixesFor } from '../fixing';
import type { Rule } from '../rule';
import { code, quote, related } from '../wording';
import { reportOnNil } from './nil-use';

export const nilMapWrite: Rule = {
  id: 'nil-map-write',
  severity: 'warning',
  summary: 'An entry is stored in a map that was never made',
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
    return [...nilHere, ...nilEverywhere];
  },
};
