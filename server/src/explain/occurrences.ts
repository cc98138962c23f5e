/** Finds what the IR made of a piece of syntax. */
import { MemoTable, remember } from '../base/memo';
import type { Operation } from '../flow/events';
import type { BasicBlock, IrFunction, Place, Store, Value } from '../ir/ir';
import { forEachValue } from '../ir/visit';
import type { Node } from '../syntax/ast';

export interface Position {
  readonly block: BasicBlock;
  readonly operation: Operation;
}

export interface PlaceOccurrence extends Position {
  readonly place: Place;
  /** Set when it is the target of an assignment. */
  readonly store: Store | undefined;
}

export interface ValueOccurrence extends Position {
  readonly value: Value;
}

export interface Occurrences {
  /** The places that the source spells out: variables, fields, elements and `*p`. */
  readonly places: ReadonlyMap<Node, PlaceOccurrence>;
  /** Outermost first, where something implicit wraps what is written. */
  readonly values: ReadonlyMap<Node, readonly ValueOccurrence[]>;
  /** Calls, and the starts of range loops. */
  readonly operations: ReadonlyMap<Node, Position>;
}

const indexes = new MemoTable<IrFunction, Occurrences>();

export function occurrencesIn(fn: IrFunction): Occurrences {
  return remember(indexes, fn, () => index(fn));
}

function index(fn: IrFunction): Occurrences {
  const places = new Map<Node, PlaceOccurrence>();
  const values = new Map<Node, ValueOccurrence[]>();
  const operations = new Map<Node, Position>();
  const addPlace = (at: Position, place: Place, store?: Store): void => {
    if (isWritten(place) && (store || !places.has(place.node))) {
      places.set(place.node, { block: at.block, operation: at.operation, place, store });
    }
    if (place.kind === 'field' || place.kind === 'element') addPlace(at, place.base);
  };
  for (const block of fn.blocks) {
    for (const operation of [...block.instructions, block.terminator]) {
      const at = { block, operation };
      if (operation.kind === 'call' || operation.kind === 'iterate') operations.set(operation.node, at);
      forEachValue(operation, (value) => {
        remember(values, value.node, () => []).push({ block, operation, value });
        if (value.kind === 'load' || value.kind === 'address') addPlace(at, value.place);
      });
      if (operation.kind !== 'assign' || operation.form === 'return' || operation.form === 'renew') continue;
      for (const store of operation.stores) addPlace(at, store.target, store);
    }
  }
  return { places, values, operations };
}

/** Something implicit borrows the node of the nearest expression. */
function isWritten(place: Place): boolean {
  const { node } = place;
  switch (place.kind) {
    case 'local':
      return node.kind === 'Ident' && place.local.role !== 'temporary';
    case 'global':
      return true;
    case 'field':
      return node.kind === 'SelectorExpr' && node.name.name === place.field.name && place.base.node !== node;
    case 'deref':
      return !place.implicit;
    default:
      return node.kind === 'IndexExpr';
  }
}
