import type { Doubt } from '../../flow/races/conflicts';
import { quote } from '../../wording/code';
import type { Context } from '../../wording/context';
import { listOf } from '../../wording/words';
import type { ClaimOf } from '../claims/claim';
import type { Guard, RaceClaim, Rival, Touch } from '../claims/races';
import { codeList, functionPhrase, isSure, linesAt, type Wording, type Words } from './words';

const DOUBTS: Readonly<Record<Exclude<Doubt, 'duplicate'>, string>> = {
  element: 'the elements are different ones',
  object: 'it is the same memory each time',
  order: 'one always waits for the other',
  lock: 'both always hold the same lock',
  condition: 'both happen in one run',
};

export const raceWording: Wording<RaceClaim> = {
  races: sayRace,
  guarded: sayGuarded,
  writesNothing: (claim) => ({
    statement: isSure(claim)
      ? 'The goroutine writes nothing that it shares'
      : 'No write to shared memory is seen',
  }),
  raceFree: ({ isSharing }) => ({
    statement: isSharing ? 'No data race' : 'No data race: the goroutine uses no memory that other code does',
  }),
  unseenSharing({ calls, reachable, isCut }, context) {
    const named = listOf(calls.map(({ text, at }) => `${quote(text)} (${linesAt(context, at)})`));
    const parts = [
      calls.length > 0 && `what ${named} ${calls.length > 1 ? 'do' : 'does'}`,
      reachable.length > 0 && `what other code does with ${codeList(reachable)}`,
      isCut && 'all that this code reaches',
    ];
    return { statement: `Not seen: ${parts.filter(Boolean).join('; ')}` };
  },
};

function sayRace({ subject, own, rival, doubt }: ClaimOf<'races'>, context: Context): Words {
  const verdict = doubt ? 'May race' : 'Can race';
  const deed = (touch: Touch, thing: string): string =>
    `${touch.writes ? 'writes' : 'reads'} ${thing} (${linesAt(context, touch.at)})`;
  if (doubt === 'duplicate') {
    return {
      statement: `Each goroutine ${deed(own, quote(subject))} through an element of its own`,
      further: 'They race only if two elements lead to the same memory.',
    };
  }
  const further = doubt && `Pointee cannot tell whether ${DOUBTS[doubt]}.`;
  if (!rival) {
    return {
      statement: `${verdict}: each goroutine ${deed(own, quote(subject))} ${guardPhrase(own)}`,
      further,
    };
  }
  const isBare = [own, rival].every(({ lock, isAtomic }) => !lock && !isAtomic);
  const first = `${rival.who === 'twin' ? 'one' : 'the'} goroutine ${deed(own, quote(subject))}`;
  const second = `${rivalPhrase(rival)} ${deed(rival, 'it')}`;
  const both = isBare
    ? `${first} while ${second}, with no lock`
    : `${first} ${guardPhrase(own)}, while ${second} ${guardPhrase(rival)}`;
  return { statement: `${verdict}: ${both}`, further };
}

function rivalPhrase({ who, owner }: Rival): string {
  if (who === 'starter') return functionPhrase(owner);
  return who === 'twin' ? 'another' : 'another goroutine';
}

function guardPhrase({ lock, isAtomic, writes }: Touch): string {
  if (isAtomic) return 'atomically';
  if (!lock) return 'with no lock';
  if (lock.isCopy) return `under its own ${quote(lock.text)}, which no other goroutine locks`;
  return lock.isShared && writes
    ? `under only a read lock of ${quote(lock.text)}`
    : `under ${quote(lock.text)}`;
}

function sayGuarded({ subjects, how, writes, by = '', at }: ClaimOf<'guarded'>, context: Context): Words {
  const [names, lines] = [codeList(subjects), linesAt(context, at)];
  const are = subjects.length > 1 ? 'are' : 'is';
  const used = `${names} ${are} ${writes ? 'written' : 'read'}`;
  const words: Readonly<Record<Guard, Words>> = {
    lock: { statement: `${used} under ${quote(by)}`, cause: lines },
    someLock: { statement: `${used} under ${quote(by)}, though perhaps not on every path`, cause: lines },
    readLock: { statement: `${used} under a read lock of ${quote(by)}`, cause: lines },
    once: { statement: `${used} ${writes ? 'once, under' : 'after'} ${quote(`${by}.Do`)}`, cause: lines },
    atomic: { statement: `${used} atomically`, cause: lines },
    index: {
      statement: `Each goroutine ${writes ? 'writes' : 'reads'} its own element, ${names}`,
      cause: lines,
    },
    order: {
      statement: `The goroutine ${writes ? 'writes' : 'reads'} ${names}, and the wait on ${lines} keeps that apart from other uses`,
    },
    alone: writes
      ? { statement: `The goroutine writes ${names} (${lines}), which nothing else uses meanwhile` }
      : { statement: `The goroutine only reads ${names}` },
    none: {
      statement: writes
        ? `The goroutine writes ${names} (${lines}) with no lock`
        : `The goroutine reads ${names}`,
    },
  };
  return words[how];
}
