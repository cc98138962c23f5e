/** Addresses of loop variables, and closures over them, that outlive their iteration. */
import type { Address, Local, Loop } from '../../ir/ir';
import { rootOf, valuesOf, writtenAddressesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { flatMapped } from '../../syntax/lists';
import type { FactCache } from '../cache';
import { type AtomTest, captures, firstOf, keepsCarrying, refersTo } from '../carrying';
import { copyMadeBy, type RangeCopy } from '../copies';
import type { FlowEvent, KeepEvent, Operation } from '../events';
import { factsOf } from '../facts';
import type { Facts } from '../interpret/analyse';
import { outlasts } from '../retention';
import { findAfter } from '../timeline';
import { holderOf, type Sighting, writeThroughField, writeThroughResult } from './writes-through';

export interface SharedLoopVariable {
  readonly local: Local;
  readonly loop: Loop;
  /** The `&v`, or the use in the closure. */
  readonly node: Node;
  readonly captured: boolean;
  readonly keep: KeepEvent;
}

export interface RangeCopyAddress {
  readonly local: Local;
  readonly address: Address;
  readonly copy: RangeCopy;
  readonly write: Sighting;
}

export function sharedLoopVariablesOf(cache: FactCache, facts: Facts): SharedLoopVariable[] {
  return flatMapped(facts.fn.locals, (local) => {
    const { loop } = local;
    if (!loop || loop.perIteration || !local.addressed) return [];
    const { root } = facts.space.variable(local);
    const turns = facts.byKind.write.filter(
      ({ cell, store, at }) =>
        cell === root && store && at.block.loop === loop && isInHeader(loop, at.operation),
    );
    const isShared: AtomTest = (atom) => refersTo(root)(atom) || captures(local)(atom);
    const found = new Map<Node, SharedLoopVariable>();
    for (const keep of keepsCarrying(facts, isShared)) {
      if (!turns.some((turn) => outlasts(facts, keep, turn))) continue;
      for (const atom of keep.carried.filter(isShared)) {
        const node =
          atom.kind === 'closure'
            ? firstUse(factsOf(cache, atom.site.fn), local)
            : 'site' in atom && atom.site?.node;
        if (node && !found.has(node)) {
          found.set(node, { local, loop, node, captured: atom.kind === 'closure', keep });
        }
      }
    }
    return [...found.values()];
  });
}

function isInHeader({ node: loop }: Loop, operation: Operation): boolean {
  return operation.kind === 'assign' && operation.node.start < loop.body.start;
}

function firstUse(closure: Facts, { variable }: Local): Node | undefined {
  const uses = valuesOf(closure.fn).flatMap((value): Node[] => {
    if (value.kind === 'closure') {
      return value.captured.some((local) => local.variable === variable) ? [value.node] : [];
    }
    const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
    return root?.kind === 'local' && root.local.variable === variable ? [root.node] : [];
  });
  return uses.sort((a, b) => a.start - b.start)[0];
}

export function rangeCopyAddressesOf(cache: FactCache, facts: Facts): RangeCopyAddress[] {
  return flatMapped(facts.byKind.write, (turn) => {
    const { local } = turn.cell.object;
    const copy = local?.addressed && local.loop ? copyMadeBy(facts, turn) : undefined;
    if (!local || copy?.kind !== 'range') return [];
    return writtenAddressesOf(facts.fn).flatMap((address) => {
      const root = rootOf(address.place);
      if (root.kind !== 'local' || root.local !== local) return [];
      const isPointer: AtomTest = (atom) => atom.kind === 'ref' && atom.site === address;
      const write = firstOf(keepsCarrying(facts, isPointer), (keep) =>
        writeAfter(cache, facts, keep, isPointer),
      );
      return write ? [{ local, address, copy, write }] : [];
    });
  });
}

function writeAfter(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  isPointer: AtomTest,
): Sighting | undefined {
  const { func } = facts.fn;
  if (keep.sink === 'result') return func && writeThroughResult(cache, func);
  if (keep.sink !== 'store') return undefined;
  const write = findAfter(
    facts,
    keep,
    (event) =>
      event.kind === 'write' &&
      !event.vague &&
      event.through?.atoms.some(isPointer) === true &&
      event.at.operation !== keep.at.operation,
  );
  if (write) return isStoredBack(facts, write, isPointer) ? undefined : { facts, node: write.node };
  const holder = holderOf(facts, keep);
  return holder && writeThroughField(cache, holder);
}

/** The changed copy is copied on as a whole, as in `s[i] = *best`. */
function isStoredBack(facts: Facts, write: FlowEvent, isPointer: AtomTest): boolean {
  const copiesOut = (event: FlowEvent): boolean =>
    event.kind === 'read' &&
    event.use === 'copy' &&
    !event.cell.parent &&
    event.at.operation.kind === 'assign' &&
    event.through?.atoms.some(isPointer) === true;
  return findAfter(facts, write, copiesOut) !== undefined;
}
