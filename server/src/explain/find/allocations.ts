/** Where a function allocates, for the hover on its name and on its variables. */
import { allCandidatesOf, allocationsAmong } from '../../escape/allocations/allocations';
import { verdictOfCall } from '../../escape/allocations/callees';
import { type Candidate, candidatesOf } from '../../escape/allocations/candidates';
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { forEachValueIn, operationsOf, rootOf } from '../../ir/visit';
import { holdsPointers } from '../../types/shape';
import { calleeOf } from '../../wording/allocations';
import type { Context } from '../../wording/context';
import { type Claim, claim, may, must } from '../claims/claim';
import type { AllocationSite } from '../claims/functions';
import { linesOfEach } from './source';

/** A hover must not wait for a generated function with thousands. `pointee allocations` has no such bound. */
const MOST_CANDIDATES = 200;

/** Where it allocates, and then where that could not be told. */
export function allocationClaims(
  { cache }: Context,
  fn: IrFunction,
  isBrief: boolean,
): (Claim | undefined)[] {
  const candidates = allCandidatesOf(fn);
  const all = allocationsAmong(cache, candidates.slice(0, MOST_CANDIDATES));
  const sites = all
    .filter(({ kind }) => kind !== 'unseen')
    .map((evidence): AllocationSite => {
      const { kind: form, isCertain, candidate } = evidence;
      return { form, isCertain, isInLoop: candidate.isInLoop, at: linesOfEach(fn, [candidate]), evidence };
    });
  const unseen = all.filter(({ kind }) => kind === 'unseen').map(({ candidate }) => candidate);
  const callees = [...new Set(unseen.flatMap((call) => calleeOf(call) ?? []))];
  const unsearched = candidates[MOST_CANDIDATES];
  const isPartial = unseen.length > 0 || unsearched !== undefined;
  const isCertain = sites.length === 0 || sites.some((site) => site.isCertain);
  return [
    sites.length === 0 && isPartial ? undefined : claim(isCertain, { kind: 'allocatesAt', sites, isBrief }),
    unseen.length > 0
      ? may({ kind: 'unseenCalls', callees, at: linesOfEach(fn, unseen), isOnly: sites.length === 0 })
      : undefined,
    unsearched && must({ kind: 'unsearched', at: linesOfEach(fn, [unsearched]) }),
  ];
}

export function libraryAllocatesClaim(
  { cache }: Context,
  fn: IrFunction,
  call: Call,
  callee: string,
): Claim | undefined {
  const allocates = verdictOfCall(cache, fn, call);
  if (allocates === 'unseen') return undefined;
  return claim(allocates !== 'may', { kind: 'libraryAllocates', func: callee, when: allocates });
}

/** Beside "stack", which alone would read as if the variable cost nothing. */
export function allocatedForClaim({ cache }: Context, fn: IrFunction, local: Local): Claim | undefined {
  const stored = valuesStoredIn(fn, local);
  const isCopy = (each: Candidate): boolean =>
    each.kind === 'value' && each.value.kind === 'box' && isPartOf(fn, each.value.operand, local);
  const isHeld = (each: Candidate): boolean =>
    each.kind === 'mapStore'
      ? isPartOf(fn, each.entry.map, local)
      : each.kind === 'value' && stored.has(each.value);
  const related = candidatesOf(fn).filter((each) => isCopy(each) || isHeld(each));
  const found = allocationsAmong(cache, related.slice(0, MOST_CANDIDATES));
  if (found.length === 0) return undefined;
  const certain = found.filter(({ isCertain }) => isCertain);
  const told = (certain.length > 0 ? certain : found).map(({ candidate }) => candidate);
  const subject = local.variable?.name ?? '_';
  const fact = {
    kind: 'allocatedFor',
    subject,
    isCopy: told.every(isCopy),
    at: linesOfEach(fn, told),
  } as const;
  return claim(certain.length > 0, fact);
}

function valuesStoredIn(fn: IrFunction, local: Local): Set<Value> {
  const values = new Set<Value>();
  for (const operation of operationsOf(fn)) {
    for (const { target, value } of operation.kind === 'assign' ? operation.stores : []) {
      const root = rootOf(target);
      if (root.kind !== 'local' || root.local !== local || !holdsPointers(value.type)) continue;
      forEachValueIn(value, (part) => values.add(sourceOf(fn, part)));
    }
  }
  return values;
}

function isPartOf(fn: IrFunction, held: Value, local: Local): boolean {
  const value = sourceOf(fn, held);
  const root = value.kind === 'load' ? rootOf(value.place) : undefined;
  return root?.kind === 'local' && root.local === local;
}
