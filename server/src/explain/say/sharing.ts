import { quote } from '../../wording/code';
import type { Context, Remark } from '../../wording/context';
import { verb } from '../../wording/words';
import type { ClaimOf, SharingClaim } from '../claims/claim';
import type { Memory } from '../claims/memory';
import {
  codeList,
  elsewhere,
  functionPhrase,
  isSure,
  kindName,
  linesAt,
  memoryList,
  memoryPhrase,
  nounPhrase,
  onLines,
  sharedThing,
  type Wording,
  type Words,
} from './words';

export const sharingWording: Wording<SharingClaim> = {
  pointsTo: (claim, context) => ({ ...sayPointsTo(claim, context), alone: wherePhrase(claim, context) }),
  shares(claim) {
    const { subject, typeKind, others } = claim;
    const does = (stem: string): string => `${codeList(others)} ${verb(stem, others.length, isSure(claim))}`;
    if (claim.arePointers) return { statement: `${does('point')} into the array of ${quote(subject)}` };
    if (typeKind === 'slice') return { statement: `${does('share')} the array of ${quote(subject)}` };
    if (typeKind === 'pointer') return { statement: `${does('reach')} what ${quote(subject)} points to` };
    const thing = typeKind === 'map' || typeKind === 'chan' ? kindName(typeKind) : 'memory';
    return { statement: `${does('refer')} to the same ${thing} as ${quote(subject)}` };
  },
  sharesParts(claim, context) {
    const { parts, typeKind, original, twin } = claim;
    const shares = isSure(claim) ? `still ${verb('share', parts.length)}` : 'may still share';
    const whole = original ? memoryPhrase(context, original) : 'the caller';
    const what = parts.length > 1 ? 'what they refer to' : sharedThing(typeKind);
    return { statement: `${codeList(parts)} ${shares} ${what} with ${twin ? quote(twin) : whole}` };
  },
  reachedBy(claim, context) {
    const { subject, others, isOverwritten, at } = claim;
    const reach = `${codeList(others)} ${verb('lead', others.length, isSure(claim))} ${claim.isInto ? 'into' : 'to'} ${quote(subject)}`;
    const cause = at && linesAt(context, at);
    if (!isOverwritten) return { statement: reach, cause };
    return {
      statement: reach,
      cause,
      further: `So this overwrites what is seen through ${codeList(others)} too.`,
    };
  },
  sameElement: ({ subject, other }) => ({ statement: `${quote(`${subject} = …`)} changes ${quote(other)}` }),
  full: ({ subject }) => ({
    statement: `${quote(subject)} is full, so \`append\` would copy it to a new array`,
  }),
  appendOverwrites({ subject, elements, count, isHovered }) {
    if (isHovered) {
      return { statement: `It overwrites ${count === 1 ? '' : 'the start of '}${quote(elements)}` };
    }
    if (count === undefined) {
      return {
        statement: `Appending to ${quote(subject)} may overwrite what follows it in ${quote(elements)}`,
      };
    }
    const appends = count === 1 ? 'append' : `${count} appends`;
    return { statement: `The next ${appends} ${verb('overwrite', count)} ${quote(elements)}` };
  },
  writes: sayWrites,
  reassigned({ subject, typeKind, how, at }, context) {
    const [name, lines] = [quote(subject), onLines(context, at)];
    if (how === 'append') {
      return { statement: `Appending ${lines} lengthens only ${name}, and not the caller's slice` };
    }
    const deed = how === 'reslice' ? 'Reslicing' : 'Assigning to';
    return { statement: `${deed} ${name} ${lines} does not change the caller's ${kindName(typeKind)}` };
  },
  lengthens: ({ subject, whole }, context) => ({
    statement: `This lengthens ${quote(subject)} in ${memoryPhrase(context, whole)}`,
  }),
  onlyRead: ({ subject, typeKind, by }) => ({
    statement: `${by === undefined ? 'The func literal' : quote(by)} only reads ${typeKind === 'pointer' ? 'through ' : ''}${quote(subject)}`,
  }),
  kept({ subject, how, by, at }, context) {
    const fates = { channel: 'sent on a channel', goroutine: 'handed to a goroutine', stored: 'stored' };
    const deed = by === undefined ? `is ${fates[how]}` : `may be kept by ${quote(by)}`;
    return {
      statement: `${quote(subject)} ${deed} ${onLines(context, at)}, so the sharing can outlast this call`,
    };
  },
  twinParameters: ({ subject, others }) => ({
    statement: `The caller may pass the same memory for ${quote(subject)} and ${codeList(others, 'or')}`,
  }),
  separateLock: ({ subject }) => ({
    statement: `${quote(subject)} is a separate copy too, so it does not synchronise with the original`,
  }),
  captures({ subject, variables, owner }) {
    const name = subject === undefined ? 'This func literal' : quote(subject);
    if (variables.length === 0) return { statement: `${name} captures no variables` };
    return { statement: `${name} shares ${codeList(variables)} with ${ownerPhrase(owner)}` };
  },
  capturesFromCall: ({ subject, variables, callee, at }, context) => ({
    statement: `${quote(subject)} keeps ${codeList(variables)} from one call of ${quote(callee)}`,
    cause: elsewhere(context, at),
    further: `A copy of ${quote(subject)} would share ${variables.length > 1 ? 'them' : 'it'}; another call makes its own.`,
  }),
  capturedWrites: ({ variables, at }, context) => ({
    statement: `It changes ${codeList(variables)} for both, ${onLines(context, at)}`,
  }),
  sharedWithOwner: ({ subject, owner, at }, context) => ({
    statement: `${quote(subject)} is shared with ${ownerPhrase(owner)}, not copied`,
    cause: linesAt(context, at),
  }),
  capturedBy({ subject, at }, context) {
    const count = at.nodes.length;
    const literals = `The func ${count > 1 ? 'literals' : 'literal'} ${onLines(context, at)}`;
    return { statement: `${literals} ${verb('use', count)} this same ${quote(subject)}, and not a copy` };
  },
  boundMethod: ({ subject, receiver, isCopy, at }, context) => ({
    statement: `${quote(subject)} is a method bound to ${isCopy ? 'a copy of ' : ''}${quote(receiver)}`,
    cause: elsewhere(context, at),
  }),
};

function ownerPhrase(owner: string | undefined): string {
  return owner === undefined ? 'the code around it' : functionPhrase(owner);
}

function sayPointsTo(claim: ClaimOf<'pointsTo'>, context: Context): Words {
  const { subject, typeKind, targets, isOrNil } = claim;
  const [first, second] = targets;
  const only = second ? undefined : first;
  const is = `${isSure(claim) ? 'is' : 'may be'}${isOrNil ? ' nil, or' : ''}`;
  const list = memoryList(context, targets, 'or');
  const cause = only?.kind === 'place' ? elsewhere(context, only.at) : undefined;
  const name = quote(subject);
  if (only?.kind === 'place' && subject === `&${only.text}`) {
    return { statement: `${name} takes the address of ${list}, and copies nothing` };
  }
  if (typeKind === 'pointer') {
    const target = only?.kind === 'behind' ? sameAs(only) : list;
    return { statement: `${name} ${verb('point', 1, isSure(claim))} to ${target}`, cause };
  }
  if (typeKind !== 'slice') {
    return { statement: `${name} ${is} ${only?.kind === 'behind' ? sameAs(only) : list}` };
  }
  if (only?.kind === 'behind' && !isSure(claim)) return { statement: `${name} may share ${list}` };
  return {
    statement: `${name} ${is} a window on ${only?.kind === 'place' ? `the array ${list}` : list}`,
    cause,
  };
}

/** That a parameter leads to the caller's memory, or a variable to what it was given, is only where that lies. */
function wherePhrase(claim: ClaimOf<'pointsTo'>, context: Context): Remark {
  const { subject, typeKind, targets, isOrNil } = claim;
  const [only, other] = targets;
  const isPlain = only?.kind === 'callers' || (only?.kind === 'made' && !only.isOneOfMany);
  if (!isPlain || !isSure(claim) || other || isOrNil || subject.startsWith('&')) return undefined;
  const phrase = memoryPhrase(context, only);
  if (typeKind === 'pointer') return `to ${phrase}`;
  return typeKind === 'slice' ? `on ${phrase}` : phrase;
}

function sameAs({ noun, text }: Extract<Memory, { kind: 'behind' }>): string {
  return `the same ${nounPhrase(noun)} as ${quote(text)}`;
}

function sayWrites(claim: ClaimOf<'writes'>, context: Context): Words {
  const { at, place, callee, effect } = claim;
  const lines = onLines(context, at);
  const count = place === undefined && callee === undefined ? 2 : 1;
  const single = place === undefined ? `The call of ${quote(callee ?? '')}` : `The write to ${quote(place)}`;
  const several = claim.areCalls ? 'The calls' : 'The writes';
  const writers = `${count === 1 ? single : several} ${lines}`;
  const does = (stem: string): string => `${writers} ${verb(stem, count, isSure(claim))}`;
  const misses = `${writers} ${count === 1 ? 'does' : 'do'} not reach`;
  const target = claim.target ? memoryPhrase(context, claim.target) : 'the original';
  const statements = {
    change: `${does('change')} ${target}`,
    reach: `${does('reach')} ${target}`,
    reachCaller:
      isSure(claim) && callee === undefined && !claim.areCalls
        ? `${does('reach')} the caller`
        : `${does('change')} the caller's data`,
    miss: `${misses} ${target}`,
    missCaller: `${misses} the caller`,
    onlyCopy: `${does('change')} only this copy`,
    missCopy: `${misses} this copy`,
    afterReturn: `Deferred code ${lines} can still change ${target} after a \`return\``,
  };
  return { statement: statements[effect] };
}
