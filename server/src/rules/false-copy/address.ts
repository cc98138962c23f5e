/** `&*p`, which is `p` again, where the code goes on to change what it takes for a copy. */
import { targetGiven } from '../../edit/assignments';
import { siteOf } from '../../edit/site';
import { writesIn } from '../../edit/writes';
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { firstEventOf } from '../../flow/event-index';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { type Contents, targetsOf } from '../../flow/memory/contents';
import { type CallSite, callSitesOf } from '../../flow/package-uses';
import { findAfter } from '../../flow/timeline';
import type { Address } from '../../ir/ir';
import { temporaryOf } from '../../ir/temporaries';
import { operationOf, valuesOf } from '../../ir/visit';
import type { Node, StarExpr, UnaryExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { accessPathOf, stepsBeyond } from '../shared/comparisons';
import type { CodeLocation } from '../shared/writes-through';

export interface SameAddress {
  readonly address: UnaryExpr;
  readonly value: StarExpr;
  /** Undefined where the function's name promises a copy, and its callers are out of sight. */
  readonly write: CodeLocation | undefined;
}

const PROMISES_COPY = /^(deep)?(clone|copy)|(Clone|Copy)$/i;

export function sameAddressesOf(cache: FactCache, facts: Facts): SameAddress[] {
  return valuesOf(facts.fn).flatMap((pointer): SameAddress[] => {
    if (pointer.kind !== 'address' || pointer.place.kind !== 'deref') return [];
    const { node: address } = pointer;
    const value = address.kind === 'UnaryExpr' && !pointer.implicit ? unparen(address.operand) : undefined;
    if (address.kind !== 'UnaryExpr' || value?.kind !== 'StarExpr') return [];
    if (isPartOfConversion(facts, address, value)) return [];
    const node = writeHere(facts, pointer) ?? writeSpeltOut(facts, address);
    if (node) return [{ address, value, write: { facts, node } }];
    const { func } = facts.fn;
    if (!func || !isReturned(facts, pointer)) return [];
    const write = firstOf(callSitesOf(cache, func), writeInCaller);
    return write || PROMISES_COPY.test(func.name) ? [{ address, value, write }] : [];
  });
}

/** `&*(*T)(p)` and `unsafe.Pointer(&*p)` are after the very same memory. */
function isPartOfConversion({ fn }: Facts, address: UnaryExpr, { operand }: StarExpr): boolean {
  const neighbours = [unparen(operand), siteOf(fn.home).contextOf(address).parent];
  return neighbours.some((node) => node?.kind === 'CallExpr' && fn.info.isType(node.callee));
}

/** It makes no odds by which of the two names the write goes. */
function writeHere(facts: Facts, pointer: Address): Node | undefined {
  const operation = operationOf(facts.fn, pointer)?.operation;
  const start = firstEventOf(facts, operation);
  if (!start || operation?.kind === 'evaluate') return undefined;
  return writeAfter(facts, start, facts.contentsOf(pointer));
}

function writeAfter(facts: Facts, start: FlowEvent, pointer: Contents): Node | undefined {
  const targets = targetsOf(facts.space, pointer).filter(({ object }) => object.origin.kind !== 'collapsed');
  return findAfter(
    facts,
    start,
    (event) => event.kind === 'write' && targets.some((target) => target.contains(event.cell)),
  )?.node;
}

/** A field of a type that is not resolved is assigned in the text only. */
function writeSpeltOut({ fn }: Facts, address: UnaryExpr): Node | undefined {
  const site = siteOf(fn.home);
  const holder = targetGiven(site, address);
  const path = holder && accessPathOf(site, holder);
  return writesIn(site, { start: address.end, end: site.home.declaration.end }).find(
    ({ target, assigns }) => assigns && stepsBeyond(path, accessPathOf(site, target))?.length,
  )?.target;
}

function isReturned({ byKind }: Facts, pointer: Address): boolean {
  return byKind.exit.some(({ results }) =>
    results.some(({ atoms }) => atoms.some((atom) => atom.kind === 'ref' && atom.site === pointer)),
  );
}

function writeInCaller({ facts, event }: CallSite): CodeLocation | undefined {
  const [first] = event.call.results;
  const result = valuesOf(facts.fn).find((value) => first && temporaryOf(value) === first);
  // The search starts past the call, whose own writes are not the caller's.
  const last = facts.events.findLast(({ at }) => at.operation === event.call);
  const node = result && last && writeAfter(facts, last, facts.contentsOf(result));
  return node && { facts, node };
}
