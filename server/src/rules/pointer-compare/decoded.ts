/** A decoder allocates each pointer that it fills in an empty struct. */
import type { FactCache } from '../../flow/cache';
import { refersTo } from '../../flow/carrying';
import { readsOf, writesOf } from '../../flow/event-index';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findBefore } from '../../flow/timeline';
import type { Value } from '../../ir/ir';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { operationsOf, rootOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { kindOf } from '../../types/shape';

/** How many helpers may lie between the variable and the decoder. */
const MAX_HELPERS = 1;

/** The call that decoded the struct variable which the value is, or is a field of, if nothing has copied it since. */
export function decodingOf(cache: FactCache, facts: Facts, value: Value, helpers = 0): Node | undefined {
  const root = value.kind === 'load' ? rootOf(value.place) : undefined;
  if (value.kind !== 'load' || root?.kind !== 'local' || root.local.role !== 'variable') return undefined;
  if (kindOf(root.type) !== 'struct') return undefined;
  const variable = facts.space.variable(root.local);
  const [declaration, filling, other] = writesOf(facts, variable);
  const first = declaration?.store?.value;
  const use = readsOf(facts, variable).find(({ place }) => place === value.place);
  if (!first || other || !use) return undefined;
  const decoding = filling ? filledBy(filling, first) : returnedBy(cache, facts, first, helpers);
  return decoding && !findBefore(facts, use, handsOn(use.cell, filling)) ? decoding : undefined;
}

function filledBy({ how, at: { operation } }: WriteEvent, first: Value): Node | undefined {
  const isEmpty = first.kind === 'zero' || (first.kind === 'composite' && first.parts.length === 0);
  const decodes = operation.kind === 'call' && behaviourOf(calledFunc(operation))?.fills !== undefined;
  return isEmpty && decodes && how === 'refill' ? operation.node : undefined;
}

function returnedBy(cache: FactCache, { fn }: Facts, result: Value, helpers: number): Node | undefined {
  const temporary = helpers < MAX_HELPERS ? temporaryOf(result) : undefined;
  const call = temporary && definitionOf(fn, temporary);
  if (call?.kind !== 'call' || call.results[0] !== temporary) return undefined;
  const func = calledFunc(call);
  const helper = func?.home?.pkg.origin === 'workspace' ? cache.irOf(func) : undefined;
  if (!helper) return undefined;
  const returned = operationsOf(helper)
    .flatMap((operation) =>
      operation.kind === 'assign' && operation.form === 'return' ? operation.stores.slice(0, 1) : [],
    )
    .map(({ value }) => value)
    .filter((value) => value.kind !== 'composite' || value.parts.length > 0);
  const isDecoded = (value: Value): boolean =>
    decodingOf(cache, factsOf(cache, helper), value, helpers + 1) !== undefined;
  return returned.length > 0 && returned.every(isDecoded) ? call.node : undefined;
}

function handsOn(cell: Cell, filling: FlowEvent | undefined): EventTest {
  return (event) => {
    if (event.at.operation === filling?.at.operation) return false;
    if (event.kind === 'keep') return event.carried.some(refersTo(cell));
    if (event.kind === 'call') return event.args.some(({ atoms }) => atoms.some(refersTo(cell)));
    return event.kind === 'read' && event.use === 'copy' && event.cell.overlaps(cell);
  };
}
