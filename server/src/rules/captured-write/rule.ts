/**
 * Finds goroutines that run at the same time and write one variable, map or element, and a returned handler that
 * wraps a captured parameter again on every call.
 * Sound because the memory is one object that is not made anew between the starts, a path starts the second
 * goroutine before the function waits, and nothing on the way to the write locks or takes turns.
 * Leaves alone writes under a lock, a `Once` or an atomic test, one element each, a write that a test may give to
 * one goroutine only, and goroutines that are joined one by one.
 */
import type { Facts } from '../../flow/interpret/analyse';
import { pathOf } from '../../flow/summary/export-paths';
import { kindOf } from '../../types/shape';
import { calleeCode, code, nameOf } from '../../wording/code';
import type { Related } from '../finding';
import type { Report, Rule, Subject } from '../rule';
import { related, relatedAt } from '../shared/related';
import { type Race, racesOf } from './detect';
import { copyOnEntryFix, declareInGoroutinesFix } from './fix';
import { type Rewrap, rewrapsOf } from './rewrap';
import { type GoroutineWrite, isInMap, type WriteIn } from './writes';

export const capturedWrite: Rule = {
  id: 'captured-write',
  category: 'aliasing',
  severity: 'warning',
  summary: 'Goroutines that run at the same time write one variable, map or element',
  check(subject) {
    const races = racesOf(subject.cache, subject.facts);
    return [
      ...races.map((race) => reportRace(subject, race, races)),
      ...rewrapsOf(subject.cache, subject.facts).map((rewrap) => reportRewrap(subject, rewrap)),
    ];
  },
};

function reportRace({ cache, facts, home }: Subject, race: Race, races: readonly Race[]): Report {
  const { goroutine, cell, own, store } = race.write;
  const { start } = goroutine;
  const writers =
    'goroutine' in race.rival
      ? 'goroutines that run at the same time'
      : 'a goroutine and the function that starts it';
  const harm = isInMap(store.write) ? 'which can crash the program' : 'so one write can undo another';
  const writtenHere = relatedAt({ facts: store.facts, node: store.write.node }, 'it is written here');
  if (isHanded(race.write)) {
    const callee = goroutine.literal ? '' : `, in ${calleeCode(home, start.call)},`;
    return {
      node: start.node,
      message: `${writers} write the same ${targetCode(store)}${callee} without a lock, ${harm}`,
      related: [writtenHere, ...relatedToRival(facts, race)],
    };
  }
  const { local } = cell.object;
  const isWholeVariable =
    local && own.facts.fn === goroutine.literal && own.write.store?.target.kind === 'local';
  const sharers = races.filter(({ write }) => write.cell === cell).map(({ write }) => write.goroutine);
  const { callee } = start.call.node;
  const starts = race.rival === race.write ? 'each iteration starts one here' : 'the goroutine starts here';
  return {
    node: own.write.node,
    message: `${writers} write the same ${targetCode(store)} without a lock, ${harm}`,
    related: [
      related(home, callee.kind === 'FuncLit' ? callee.type : callee, starts),
      ...(own === store ? [] : [writtenHere]),
      ...relatedToRival(facts, race),
    ],
    fixes: () => (isWholeVariable ? [declareInGoroutinesFix(cache, facts, local, sharers)] : []),
  };
}

/** The memory comes as an argument, or the write is in a declared function, which other callers may use rightly. */
function isHanded({ own: { facts, write } }: GoroutineWrite): boolean {
  const { fn } = facts;
  return !fn.literal || (pathOf(fn, write.cell)?.input ?? Infinity) < fn.params.length;
}

function relatedToRival({ fn }: Facts, { write, rival }: Race): Related[] {
  if (rival === write) return [];
  if (!('goroutine' in rival)) return [related(fn.home, rival.node, 'meanwhile it is written here')];
  return [
    relatedAt({ facts: rival.own.facts, node: rival.own.write.node }, 'another goroutine writes it here'),
  ];
}

function targetCode({ facts: { fn }, write }: WriteIn): string {
  const target = write.store?.target;
  if (!isInMap(write)) return code(fn.home, write.node);
  const argument = write.at.cause?.call?.args.find(({ type }) => kindOf(type) === 'map');
  const map = target?.kind === 'mapEntry' ? target.map : argument;
  return `map ${code(fn.home, map?.node ?? write.node)}`;
}

function reportRewrap({ facts: { fn }, home }: Subject, { write, local }: Rewrap): Report {
  const name = nameOf(local);
  const { literal } = fn;
  const { variable } = local;
  return {
    node: write.node,
    message: `every call of this function shares one ${name}, so each call builds on what the calls before it stored there`,
    related: variable?.ident
      ? [related(home, variable.ident, `there is one ${name}, which is captured`)]
      : [],
    fixes: () => (literal && variable ? [copyOnEntryFix(home, literal, variable)] : []),
  };
}
