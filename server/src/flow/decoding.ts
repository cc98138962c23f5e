/** Calls in a loop that decode into a variable, and leave there whatever their input does not mention. */
import { MemoTable, remember } from '../base/memo';
import { loopsOf } from '../ir/guards';
import type { Call, Local, Loop, Value } from '../ir/ir';
import { settingsOf } from '../ir/settings';
import { sourceOf } from '../ir/temporaries';
import type { Node } from '../syntax/ast';
import { lookupMember } from '../types/members';
import { namedTypeName } from '../types/names';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { purposeOfCall, shortNameOf } from './callee-names';
import { shareTarget } from './carrying';
import type { CallEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Cell } from './memory/cell';
import { targetsOf } from './memory/contents';
import { eventsOfOperation } from './operation-effects';
import { renews } from './renewal';
import { calledFunc } from './summary/library';
import { type EventTest, reaches } from './timeline';
import { isSameMemory } from './variation';

export interface Decoding {
  readonly event: CallEvent;
  /** The argument: `&v`, or a pointer. */
  readonly pointer: Value;
  /** What that points to, and its type. */
  readonly cell: Cell;
  readonly type: Type;
  /** The variable that is decoded into, or that holds the pointer. */
  readonly local: Local | undefined;
  /** The innermost loop around the call. The cell is the same on each of its turns. */
  readonly loop: Loop;
  readonly isRenewal: EventTest;
}

const DECODING_METHODS = [
  'UnmarshalJSON',
  'UnmarshalXML',
  'UnmarshalYAML',
  'UnmarshalText',
  'UnmarshalBinary',
  'GobDecode',
];

const found = new MemoTable<Facts, Decoding[]>();

export function repeatedDecodingsOf(facts: Facts): readonly Decoding[] {
  return remember(found, facts, findDecodings);
}

function findDecodings(facts: Facts): Decoding[] {
  return facts.byKind.call.flatMap((event) => {
    const { block, cause } = event.at;
    const pointer = block.loop && cause?.timing === 'now' ? targetOf(facts, event) : undefined;
    const shape = pointer && coreType(pointer.type);
    if (!pointer || shape?.kind !== 'pointer' || decodesItself(shape.element)) return [];
    const [cell, other] = targetsOf(facts.space, facts.contentsOf(pointer));
    const [loop] = loopsOf(block);
    if (!cell || other || !loop || cell.isRepeated() || !isSameMemory(facts, pointer, loop)) return [];
    const isRenewal: EventTest = (later) => renews(later, cell.object);
    if (!reaches(facts, event, event, isRenewal)) return [];
    const place = pointer.kind === 'address' || pointer.kind === 'load' ? pointer.place : undefined;
    const local = place?.kind === 'local' && place.local.variable ? place.local : undefined;
    return [{ event, pointer, cell, type: shape.element, local, loop, isRenewal }];
  });
}

function targetOf(facts: Facts, event: CallEvent): Value | undefined {
  const { call, summary } = event;
  const listed = listedTargetOf(facts, call);
  if (listed) return unboxed(facts, listed);
  if (!summary?.effects.some((effect) => effect.kind === 'signal' && effect.signal === 'merge')) {
    return undefined;
  }
  const signals = eventsOfOperation(facts, event).filter((other) => other.kind === 'signal');
  const has = (arg: Value, wanted: string): boolean =>
    signals.some(
      ({ signal, contents }) => signal === wanted && shareTarget(facts, contents, facts.contentsOf(arg)),
    );
  // A helper that looks at the type may clear its target by reflection.
  const target = call.args.find((arg) => has(arg, 'merge') && !has(arg, 'inspect'));
  return target && unboxed(facts, target);
}

/** The decoders of other modules are known by their names, since their source may not be there. */
function listedTargetOf({ fn }: Facts, call: Call): Value | undefined {
  const { node, args } = call;
  const name = shortNameOf(node);
  // Every library for WebSockets has this method, and hands its argument to `encoding/json`.
  if (name === 'ReadJSON' && calledFunc(call)?.home?.pkg.origin !== 'workspace') return args.at(-1);
  if (!name.startsWith('Unmarshal') && !name.endsWith('Decode')) return undefined;
  if (purposeOfCall(fn.info, node) === 'decodes') return args[1];
  if (name !== 'Decode' || node.callee.kind !== 'SelectorExpr' || node.args.length !== 1) return undefined;
  const { operand } = node.callee;
  const variable = operand.kind === 'Ident' ? fn.info.entityOf(operand) : undefined;
  const stores = variable?.kind === 'variable' ? settingsOf(fn, variable).stores : [];
  const makesDecoder = (maker: Node): boolean =>
    maker.kind === 'CallExpr' && purposeOfCall(fn.info, maker) === 'makesDecoder';
  const isDecoder = makesDecoder(operand) || stores.some(({ store }) => makesDecoder(store.value.node));
  return isDecoder ? args.at(-1) : undefined;
}

function unboxed(facts: Facts, held: Value): Value {
  const value = sourceOf(facts.fn, held);
  return value.kind === 'box' ? unboxed(facts, value.operand) : value;
}

/** Its own method may well start afresh. That of `json.RawMessage` is known not to. */
function decodesItself(type: Type): boolean {
  if (namedTypeName(type) === 'encoding/json.RawMessage') return false;
  return DECODING_METHODS.some((name) => lookupMember(type, name, undefined)?.kind === 'method');
}
