/** A method's `append(r.field, …)` that a handler or a caller keeps, while the field stays as it was. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import type { AppendEvent, KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { NOTHING } from '../../flow/memory/contents';
import { initialValueOf } from '../../flow/origins';
import { type CallSite, callSitesOf } from '../../flow/package-uses';
import { pathOf } from '../../flow/summary/export-paths';
import { fieldOfCell } from '../../flow/typing';
import type { IrFunction, Value } from '../../ir/ir';
import { operandsOfValue, rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import type { CodeLocation } from '../shared/writes-through';
import {
  addedBy,
  type AppendOverwrite,
  changes,
  comesFrom,
  receiverFieldOf,
  soleTargetOf,
  sourceCellOf,
} from './bases';
import { joinsOthers, keepByHandler } from './handlers';
import { mayHaveRoom } from './room';

export function keptElsewhere(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
): AppendOverwrite | undefined {
  const source = receiverFieldOf(facts, append.base);
  const { func } = facts.fn;
  if (!source || !func || facts.byKind.write.some((write) => changes(write, source))) return undefined;
  if (addedBy(append).every((added) => isFromReceiver(facts.fn, added))) return undefined;
  const isResult = comesFrom(facts, append);
  const isReturned = facts.byKind.exit.some(({ results }) =>
    results.some(({ atoms }) => atoms.some(isResult)),
  );
  const use =
    keepByHandler(cache, facts, isResult) ??
    (isReturned ? firstOf(callSitesOf(cache, func), (site) => keepByCaller(cache, site, source)) : undefined);
  return use && mayHaveRoom(cache, source) ? { kind: 'kept elsewhere', append, use } : undefined;
}

/** Then every call on one receiver adds the same. */
function isFromReceiver(fn: IrFunction, held: Value): boolean {
  const value = initialValueOf(fn, held);
  const root = value.kind === 'load' ? rootOf(value.place) : undefined;
  if (root?.kind === 'local') return root.local.role === 'receiver';
  const isComputed = root?.kind === 'deref' || ['constant', 'convert', 'box'].includes(value.kind);
  return isComputed && operandsOfValue(value).every((operand) => isFromReceiver(fn, operand));
}

/** The caller got the receiver from elsewhere, so it can run again on the same one. */
function keepByCaller(cache: FactCache, { facts, event }: CallSite, source: Cell): CodeLocation | undefined {
  const field = fieldOfCell(source);
  const receiver = event.args[0] ?? NOTHING;
  const origin = sourceCellOf(receiver) ?? soleTargetOf(facts, receiver);
  if (!origin?.isSingle() || !pathOf(facts.fn, origin)) return undefined;
  if (facts.byKind.write.some(({ cell }) => fieldOfCell(cell) === field)) return undefined;
  const isResult: AtomTest = (atom) => atom.kind === 'ref' && atom.site === event.call;
  const isInsideResult = ({ sink, values }: KeepEvent): boolean =>
    sink === 'result' && values.length > 0 && !values.some((value) => kindOf(value.type) === 'slice');
  const keep = keepsCarrying(facts, isResult).find((other) => joinsOthers(other) || isInsideResult(other));
  return keep ? { facts, node: keep.node } : keepByHandler(cache, facts, isResult);
}
