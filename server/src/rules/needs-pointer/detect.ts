/** Values that go to a decoder or scanner which can only fill what a pointer points to. */
import type { FactCache } from '../../flow/cache';
import type { CallEvent, SignalEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { eventsOfOperation } from '../../flow/operation-effects';
import { calledFunc } from '../../flow/summary/library';
import type { Signal } from '../../flow/summary/summary';
import type { Call, Value } from '../../ir/ir';
import { behaviourOf } from '../../library/lookup';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import { endsInDecoder } from './forwarding';

export interface Unfillable {
  readonly call: Call;
  /** The value as it is put in an interface, or passed for a type parameter. */
  readonly value: Value;
}

export function unfillablesOf(cache: FactCache, facts: Facts): Unfillable[] {
  const direct = passedStraightOn(facts);
  const tested = facts.byKind.call.flatMap((event) => passedAfterTests(cache, event));
  return [...direct, ...tested.filter(({ value }) => direct.every((other) => other.value !== value))];
}

/** The forwarder first tries the argument for other types, or hands the decoder the address of its parameter. */
function passedAfterTests(cache: FactCache, { call, summary }: CallEvent): Unfillable[] {
  const decoded = summary?.effects.filter((effect) => effect.kind === 'write' && effect.how === 'refill');
  if (!decoded?.length || behaviourOf(calledFunc(call))) return [];
  return call.args.flatMap((arg, input) => {
    const value = arg.kind === 'box' ? arg.operand : arg;
    // A value that is made on the spot is one that nobody was going to read.
    const isUnfillable =
      value.kind === 'load' &&
      decoded.some(({ path }) => path.input === input) &&
      !canBeFilled(value, 'fill') &&
      endsInDecoder(cache, call, input, value.type);
    return isUnfillable ? [{ call, value }] : [];
  });
}

function passedStraightOn(facts: Facts): Unfillable[] {
  return facts.byKind.signal.flatMap((fill) => {
    const call = fill.at.cause?.call;
    if (
      !call ||
      (fill.signal !== 'fill' && fill.signal !== 'fillSlice') ||
      isCheckedFirst(facts, fill, call)
    ) {
      return [];
    }
    const boxed = fill.contents.atoms.flatMap((atom) =>
      atom.kind === 'mark' && atom.site.kind === 'box' ? [atom.site.operand] : [],
    );
    const values = boxed.length > 0 ? boxed : genericArguments(facts, call);
    // An interface variable may hold a pointer on another path, or have been given one since.
    const isDirect = (value: Value): boolean =>
      call.node.start <= value.node.start && value.node.end <= call.node.end;
    const unfillable = values.filter((value) => !canBeFilled(value, fill.signal));
    const isCertain = values.length === 1 && fill.contents.set;
    return unfillable.filter((value) => isDirect(value) || isCertain).map((value) => ({ call, value }));
  });
}

/** A forwarder that looks at the type, or lets other code see it, may deal with values in its own way. */
function isCheckedFirst(facts: Facts, fill: SignalEvent, call: Call): boolean {
  if (behaviourOf(calledFunc(call))) return false;
  const summary = eventsOfOperation(facts, fill).find((event) => event.kind === 'call')?.summary;
  const effects = summary?.effects ?? [];
  const filled = effects
    .filter((effect) => effect.kind === 'signal' && effect.signal === fill.signal)
    .map(({ path }) => path.input);
  return effects.some(
    (effect) =>
      filled.includes(effect.path.input) &&
      (effect.kind === 'keep' || (effect.kind === 'signal' && effect.signal === 'inspect')),
  );
}

function genericArguments(facts: Facts, call: Call): Value[] {
  const func = calledFunc(call);
  const effects = facts.byKind.call.find((event) => event.call === call)?.summary?.effects ?? [];
  return effects.flatMap((effect) => {
    const { input, steps } = effect.path;
    const isFilled = effect.kind === 'signal' && effect.signal.startsWith('fill') && steps.length === 0;
    const param = func?.type.params[input - (func.receiver ? 1 : 0)];
    return isFilled && param?.type.kind === 'typeparam' ? (call.args[input] ?? []) : [];
  });
}

function canBeFilled({ type }: Value, signal: Signal): boolean {
  const kind = kindOf(type);
  if (['pointer', 'interface', 'typeparam', 'unknown'].includes(kind)) return true;
  if (kind === 'slice' && signal === 'fillSlice') return true;
  const scan = lookupMember(type, 'Scan', undefined);
  return scan?.kind === 'method' && (scan.method.receiver?.type.kind !== 'pointer' || scan.path.length > 0);
}
