/** A look inside a function of the user's that is called here. */
import { quickFactsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { type Contents, join, NOTHING } from '../../flow/memory/contents';
import { calledFunc } from '../../flow/summary/library';
import type { Call } from '../../ir/ir';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import type { Func } from '../../types/entity';
import type { Context } from '../../wording/context';
import { assignedValue } from './origin';
import type { Subject } from './subject';

/** A result, in the terms of the function that returns it. */
export interface Returned {
  readonly call: Call;
  readonly facts: Facts;
  readonly contents: Contents;
}

/** Undefined for a library's function, whose lines mean little to the user, and for a broken one. */
export function factsOfFunc({ cache, home }: Context, func: Func | undefined): Facts | undefined {
  const pkg = func?.home?.pkg;
  if (!func || !pkg || (pkg !== home.pkg && pkg.origin !== 'workspace')) return undefined;
  const fn = cache.irOf(func);
  if (!fn || fn.home.declaration.hasErrors() || pkg.hasVariantOf(func.name)) return undefined;
  const facts = quickFactsOf(cache, fn);
  return facts.complete ? facts : undefined;
}

/** Defined when the subject still holds what one call gave it. */
export function returnedTo(subject: Subject): Returned | undefined {
  const value = assignedValue(subject);
  const result = value && temporaryOf(value);
  const call = result && definitionOf(subject.facts.fn, result);
  const facts = call?.kind === 'call' ? factsOfFunc(subject, calledFunc(call)) : undefined;
  if (!result || call?.kind !== 'call' || !facts) return undefined;
  const index = call.results.indexOf(result);
  const contents = facts.byKind.exit.reduce(
    (all, { results }) => join(facts.space, all, results[index] ?? NOTHING),
    NOTHING,
  );
  return { call, facts, contents };
}
