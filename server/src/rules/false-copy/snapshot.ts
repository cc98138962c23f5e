/** `before := p`, a write through `p`, and then a comparison of the two, which are one. */
import { type Site, siteOf } from '../../edit/site';
import { writesIn, writesTo } from '../../edit/writes';
import { shortNameOf } from '../../flow/callee-names';
import { firstOf, readOf } from '../../flow/carrying';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { allAfter, type EventTest } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { withClosures } from '../../ir/functions';
import type { IrFunction, Value } from '../../ir/ir';
import { temporaryOf } from '../../ir/temporaries';
import { operationsOf, valuesOf } from '../../ir/visit';
import { COMPARING_NAMES } from '../../library/table';
import type { Expr, Node, Span } from '../../syntax/ast';
import { indexOfWord } from '../../syntax/mentions';
import { contains, textOf } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import {
  type AccessPath,
  accessPathOf,
  type Comparison,
  comparisonsIn,
  partCompared,
  stepsBeyond,
} from '../shared/comparisons';
import { expressionOf } from '../shared/fixing';
import { isInTestFile } from '../shared/test-code';

export interface FalseSnapshot {
  readonly snapshot: Variable;
  /** The pointer, map or slice that it was given. */
  readonly source: Expr;
  readonly write: Node;
  readonly comparison: Comparison;
  /** The write goes through a further reference, which a copy of the value would still share. */
  readonly isDeep: boolean;
}

const SHARING_KINDS = ['pointer', 'map', 'slice'];

export function falseSnapshotsOf(facts: Facts): FalseSnapshot[] {
  // A test may well check that two names stay one object.
  if (isInTestFile(facts.fn)) return [];
  const aliases = facts.byKind.write.filter(declaresAlias);
  const texts = aliases.length > 0 ? textsOfComparisons(facts.fn) : [];
  const compared = aliases.filter(({ cell }) =>
    texts.some((text) => indexOfWord(text, cell.object.local?.variable?.name ?? '') >= 0),
  );
  if (compared.length === 0) return [];
  const site = siteOf(facts.fn.home);
  const comparisons = comparisonsIn(site, site.home.declaration);
  return compared.flatMap((declaring) => snapshotMadeBy(facts, site, declaring, comparisons) ?? []);
}

function declaresAlias({ store, cell, at: { operation } }: WriteEvent): boolean {
  if (!store?.declares || operation.kind !== 'assign' || operation.form !== 'plain') return false;
  const { value } = store;
  const isPlace = value.kind === 'address' || (value.kind === 'load' && !temporaryOf(value));
  return isPlace && cell.object.local?.role === 'variable' && SHARING_KINDS.includes(kindOf(value.type));
}

/** It is quick, and spares most functions the search of their tree. */
function textsOfComparisons(fn: IrFunction): string[] {
  const isVariable = ({ kind }: Value): boolean => kind !== 'constant' && kind !== 'zero';
  const comparisons = withClosures(fn).flatMap((each) => [
    ...valuesOf(each).filter(
      (value) => value.kind === 'binary' && isVariable(value.left) && isVariable(value.right),
    ),
    ...operationsOf(each)
      .filter((operation) => operation.kind === 'call')
      .filter(({ node }) => COMPARING_NAMES.test(shortNameOf(node))),
  ]);
  return comparisons.map(({ node }) => textOf(fn.home.declaration.file, node));
}

function snapshotMadeBy(
  facts: Facts,
  site: Site,
  declaring: WriteEvent,
  comparisons: readonly Comparison[],
): FalseSnapshot | undefined {
  const snapshot = declaring.cell.object.local?.variable;
  const value = declaring.store?.value;
  const source = value && expressionOf(value.node);
  const original = source && accessPathOf(site, source);
  if (!snapshot || !value || !source || !original) return undefined;
  return firstOf(comparisons, (comparison) => {
    if (comparison.node.start < source.end) return undefined;
    const part = partCompared(site, comparison, { root: snapshot, steps: [] }, original);
    if (!part || part.includes('len') || writesTo(site, snapshot).length > 0) return undefined;
    // Whether a field still holds the same pointer is a fair question, since any code may have replaced it.
    const asksIdentity =
      part.length === 0 &&
      comparison.node.kind === 'BinaryExpr' &&
      kindOf(site.info.typeOf(comparison.left)) === 'pointer';
    if (asksIdentity && value.node.kind !== 'Ident') return undefined;
    if (mayPart(facts, site, declaring, value, original, comparison)) return undefined;
    const between = { start: source.end, end: comparison.node.start };
    const change = changeSeen(facts, declaring, value, between) ?? changeSpeltOut(site, between, original);
    return change && { snapshot, source, comparison, ...change };
  });
}

/** The original may be given another pointer meanwhile, so that the two do differ. */
function mayPart(
  facts: Facts,
  site: Site,
  declaring: WriteEvent,
  value: Value,
  original: AccessPath,
  comparison: Comparison,
): boolean {
  const loop = site.enclosing(comparison.node, 'ForStmt', 'RangeStmt');
  const end = loop && !contains(loop, declaring.node) ? loop.end : comparison.node.start;
  const names = site.find(value.node, 'Ident').map((ident) => site.variableOf(ident));
  const repoints = writesIn(site, site.home.declaration).some(({ target, assigns }) => {
    const isMeanwhile =
      (target.start > value.node.end && target.start < end) || !!site.enclosing(target, 'FuncLit');
    if (!isMeanwhile) return false;
    if (target.kind === 'Ident' && names.includes(site.variableOf(target))) {
      // A variable whose address is the snapshot is still that variable after an assignment.
      return value.kind !== 'address' || kindOf(site.info.typeOf(target)) !== 'struct';
    }
    const rest = target.kind === 'StarExpr' ? undefined : stepsBeyond(accessPathOf(site, target), original);
    return assigns && rest !== undefined && (rest.length > 0 || value.kind === 'load');
  });
  if (repoints || value.kind !== 'load') return repoints;
  if (original.steps.length === 0 && value.place.kind === 'local') {
    return writesTo(site, original.root).some(({ assigns }) => !assigns);
  }
  const holder = readOf(facts, declaring, value.place)?.cell;
  if (!holder) return true;

  const field = fieldOfCell(holder);
  const mayReplace: EventTest = (event) => {
    if (event.node.start >= end) return false;
    if (event.kind === 'write') {
      return event.cell.overlaps(holder) || (!!field && fieldOfCell(event.cell) === field);
    }
    // Another goroutine may replace it during a wait. An unseen callee needs a way to it, unless it is a global.
    if (event.kind === 'join') return holder.object.origin.kind === 'global' || !isUnseenCall(facts, event);
    return (
      event.kind === 'keep' && event.carried.some((atom) => facts.space.targetOf(atom)?.contains(holder))
    );
  };
  return allAfter(facts, declaring, mayReplace, (event) => event === declaring).length > 0;
}

function isUnseenCall(facts: Facts, event: FlowEvent): boolean {
  return eventsOfOperation(facts, event).some((other) => other.kind === 'call' && !other.summary);
}

type Change = Pick<FalseSnapshot, 'write' | 'isDeep'>;

/** A call that the analysis cannot see into counts too: whatever it does, the comparison will not show it. */
function changeSeen(facts: Facts, declaring: WriteEvent, value: Value, between: Span): Change | undefined {
  const { space } = facts;
  const targets = targetsOf(space, facts.contentsOf(value));
  const isBelow = (cell: Cell): boolean => {
    const { origin } = cell.object;
    return (
      targets.some((target) => target.overlaps(cell)) || (origin.kind === 'pointee' && isBelow(origin.holder))
    );
  };
  const events = allAfter(facts, declaring, (event) => contains(between, event.node));
  const writes = events.filter((event) => event.kind === 'write').filter(({ cell }) => isBelow(cell));
  const handover = events.find(
    (event) =>
      event.kind === 'keep' &&
      event.sink === 'unknown' &&
      event.at.operation.kind === 'call' &&
      event.carried.some((atom) => targets.some((target) => target === space.targetOf(atom))),
  );
  const write = writes[0]?.node ?? handover?.node;
  const isDeep = writes.some(({ cell }) => !targets.some((target) => target.overlaps(cell)));
  return write && { write, isDeep: isDeep || writes.length === 0 };
}

/** For the fields of a type that is not resolved, and for what lies behind further references. */
function changeSpeltOut(site: Site, between: Span, original: AccessPath): Change | undefined {
  const write = writesIn(site, between).find(
    ({ target, assigns }) => assigns && stepsBeyond(original, accessPathOf(site, target)),
  );
  return write && { write: write.target, isDeep: true };
}
