import { withCaveat } from '../../edit/caveat';
import type { Fix } from '../../edit/fix';
import { caveatOfRereading, caveatOfSharing } from '../../edit/sharing';
import { siteOf } from '../../edit/site';
import type { FactCache } from '../../flow/cache';
import { pointerParameterFix } from '../shared/fixes/parameter';
import { rangeByIndexFix } from '../shared/fixes/range';
import { pointerReceiverFix } from '../shared/fixes/receiver';
import type { LargeCopy } from './detect';

/** A pointer or an index in place of the copy. */
export function noCopyFix(cache: FactCache, { fn, variable, role, range }: LargeCopy): Fix {
  const { home } = fn;
  const site = siteOf(home);
  const body = range?.body ?? fn.literal?.body ?? site.body;
  const caveat = body && caveatOfSharing(cache, site, body, variable);
  if (range) {
    return withCaveat(
      rangeByIndexFix(home, range, 'preserve'),
      caveat ?? caveatOfRereading(cache, site, range),
    );
  }
  const fix =
    role === 'receiver'
      ? pointerReceiverFix(home, 'preserve')
      : pointerParameterFix(home, variable, 'preserve');
  return withCaveat(fix, caveat);
}
