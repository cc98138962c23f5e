import { allocateFix } from '../../edit/fixes/allocate';
import { eventsOfKind } from '../../flow/carrying';
import { unmadeMapWritesOf } from '../../flow/hazards/nil-maps';
import { fixesFor } from '../fixing';
import type { Rule } from '../rule';
import { code, quote, related } from '../wording';
import { reportOnNil } from './nil-use';

export const nilMapWrite: Rule = {
  id: 'nil-map-write',
  severity: 'warning',
  summary: 'An entry is stored in a map that was never made',
  check({ cache, facts, home }) {
    const nilHere = eventsOfKind(facts, 'nil')
      .filter(({ place }) => place.kind === 'mapEntry')
      .map((use) => reportOnNil(home, use, 'storing an entry in it'));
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
