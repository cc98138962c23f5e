/** Maps and channels: a copy of one is the same map or channel. */
import { integerOf } from '../../ir/same';
import { coreType } from '../../types/shape';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { behavingKindOf } from '../kinds';
import { nilClaim } from './nil';
import { shallowClaim } from './parts';
import { commonLead, consequencesOf, heapClaimOf, type Reach, reachOf, sharingPicture } from './reference';
import { earlierAliasOf } from './sharers';
import type { Subject } from './subject';

export function explainMapOrChannel(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const aliases = reach.sharers.filter(({ type }) => behavingKindOf(type) === subject.kind);
  const lead = commonLead(subject, reach, earlierAliasOf(subject, aliases));
  const shape = coreType(subject.type);
  const nil = nilClaim(subject);
  const common = [lead.claim, nil?.certainty === 'may' ? nil : undefined];
  const picture = sharingPicture(subject, reach);
  const consequences = consequencesOf(subject, reach, lead);
  if (shape.kind !== 'chan') {
    return explanation('map', [...common, ...consequences, heapClaimOf(subject, reach)], picture);
  }
  const send = shallowClaim(subject, 'send', shape.element);
  return explanation('channel', [...common, bufferClaim(subject, reach), ...consequences, send], picture);
}

function bufferClaim({ text }: Subject, { cell }: Reach): Claim | undefined {
  const origin = cell?.object.origin;
  if (origin?.kind !== 'made' || origin.site.kind !== 'make') return undefined;
  const [size] = origin.site.sizes;
  const capacity = size ? integerOf(size) : 0;
  return capacity === undefined ? undefined : must({ kind: 'buffer', subject: text, capacity });
}
