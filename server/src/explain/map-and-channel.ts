/** Maps and channels: a copy of one is the same map or channel. */
import { referencePartsOf } from '../flow/sharing/route';
import { integerOf } from '../ir/same';
import { coreType, kindOf } from '../types/shape';
import { quote, typeCode } from '../wording/code';
import type { Remark } from '../wording/context';
import { spellSteps } from '../wording/spell';
import { kindName, linesOf, listOf } from '../wording/words';
import type { Explanation, Lead } from './explanation';
import {
  callerSentences,
  fallbackHeadline,
  type Reach,
  reachOf,
  reassignmentSentence,
  sharingPicture,
  writeSentence,
} from './reference';
import { fullPhrase } from './referent';
import { earlierAliasOf, type Sharer, sharersSentence } from './sharers';
import { heapReasonOf } from './storage';
import type { Subject } from './subject';
import { writesThrough } from './writes';

export function explainMap(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const { common, earlierAlias } = explainShared(subject, reach);
  const changed = earlierAlias?.certain ? `${quote(earlierAlias.text)} too` : undefined;
  return {
    ...common,
    traits: [],
    sentences: [
      entrySentence(subject, reach) ?? writeSentence(subject, reach, changed),
      ...common.sentences,
      reassignmentSentence(subject),
      reach.cell && !reach.referent?.line
        ? heapReasonOf(subject, subject.facts.fn, reach.cell, 'the map')
        : undefined,
      ...callerSentences(subject, reach, 'map'),
    ],
    topic: 'map',
  };
}

export function explainChannel(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const { common } = explainShared(subject, reach);
  return {
    ...common,
    traits: [bufferTrait(reach)],
    sentences: [...common.sentences, sendSentence(subject)],
    topic: 'channel',
  };
}

function explainShared(
  subject: Subject,
  reach: Reach,
): { common: Omit<Explanation, 'traits' | 'topic'>; earlierAlias: Sharer | undefined } {
  const noun = kindName(subject.type);
  const earlierAlias = earlierAliasOf(
    subject,
    reach.sharers.filter(({ type }) => kindName(type) === noun),
  );
  const others = reach.sharers.filter((sharer) => sharer !== earlierAlias);
  const common = {
    ...headlineOf(subject, reach, earlierAlias),
    sentences: [sharersSentence(others, 'refer', `to the same ${noun}`)],
    picture: sharingPicture(subject, reach),
  };
  return { common, earlierAlias };
}

function headlineOf(subject: Subject, { referent }: Reach, earlierAlias: Sharer | undefined): Lead {
  const { name, type } = subject;
  if (earlierAlias) {
    const is = earlierAlias.certain ? 'is' : 'may be';
    return { headline: `${name} ${is} the same ${kindName(type)} as ${quote(earlierAlias.text)}` };
  }
  return referent ? { headline: `${name} is ${fullPhrase(referent)}` } : fallbackHeadline(subject);
}

function entrySentence(subject: Subject, reach: Reach): Remark {
  const writes = writesThrough(subject, reach.cells);
  if (!reach.isCallers || writes.length === 0 || !writes.every(({ store, certain }) => store && certain)) {
    return undefined;
  }
  const lines = linesOf(
    subject,
    writes.map(({ node }) => node),
  );
  const [entries, are] = writes.length > 1 ? ['entries', 'are'] : ['entry', 'is'];
  return `The ${entries} stored on ${lines} ${are} visible to the caller.`;
}

function bufferTrait({ cell }: Reach): Remark {
  const origin = cell?.object.origin;
  if (origin?.kind !== 'made' || origin.site.kind !== 'make') return undefined;
  const [size] = origin.site.sizes;
  const capacity = size ? integerOf(size) : 0;
  if (capacity === undefined) return undefined;
  return capacity === 0 ? 'unbuffered' : `buffer of ${capacity}`;
}

/** A send copies the element, and no more. */
function sendSentence({ home, type }: Subject): Remark {
  const channel = coreType(type);
  if (channel.kind !== 'chan') return undefined;
  const { element } = channel;
  const sent = typeCode(home, element);
  const kind = kindOf(element);
  if (kind === 'pointer' || kind === 'slice' || kind === 'map') {
    return `A send copies only the ${sent}, so sender and receiver share what it refers to.`;
  }
  const shared = kind === 'struct' ? referencePartsOf(element) : [];
  if (shared.length === 0) return undefined;
  const names = shared.map(({ steps }) => quote(spellSteps('', element, steps).slice(1)));
  return `A send copies the ${sent}, but sender and receiver share what is behind ${listOf(names)}.`;
}
