/** Reads of a flag's value that come before the flags are parsed. */
import type { FactCache } from '../../flow/cache';
import { firstOf, shareTarget } from '../../flow/carrying';
import type { CallEvent, FlowEvent, Operation, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import { type Contents, references } from '../../flow/memory/contents';
import { factsNaming } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import { initializerOf } from '../../ir/functions';
import type { Call } from '../../ir/ir';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { operationsOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';

export interface EarlyFlagRead {
  readonly read: ReadEvent;
  /** The call that defines the flag. */
  readonly definition: Call;
  readonly parse: FlowEvent | undefined;
}

export function earlyFlagReadsOf(cache: FactCache, facts: Facts): EarlyFlagRead[] {
  return facts.byKind.read
    .filter(({ place }) => place?.kind === 'deref' && !place.implicit)
    .flatMap(
      (read) => firstOf(read.through?.atoms ?? [], (atom) => earlyRead(cache, facts, read, atom)) ?? [],
    );
}

function earlyRead(
  cache: FactCache,
  facts: Facts,
  read: ReadEvent,
  pointer: Atom,
): EarlyFlagRead | undefined {
  const origin = pointer.kind === 'symbol' && !pointer.cell.parent ? pointer.cell.object.origin : undefined;
  if (origin?.kind === 'global') {
    const initializer = initializerOf(origin.variable);
    const definition = initializer && operationsOf(initializer).find(isDefinition);
    return definition && !calledFunc(definition)?.receiver
      ? earlyReadOfGlobal(cache, facts, read, definition)
      : undefined;
  }
  const definition = origin?.kind === 'result' ? definitionOf(facts.fn, origin.local) : undefined;
  if (!definition || !isDefinition(definition)) return undefined;
  const event = facts.byKind.call.find(({ call }) => call === definition);
  return event && earlyReadOfLocal(facts, read, event);
}

function isDefinition(operation: Operation): operation is Call {
  return operation.kind === 'call' && behaviourOf(calledFunc(operation))?.flag === 'defines';
}

function earlyReadOfLocal(facts: Facts, read: ReadEvent, defined: CallEvent): EarlyFlagRead | undefined {
  const set = calledFunc(defined.call)?.receiver ? defined.args[0] : undefined;
  const parses = parsing(facts, set);
  const parse = findAfter(facts, read, parses);
  const isAtOnce = read.place?.kind === 'deref' && temporaryOf(read.place.pointer) !== undefined;
  const mayParse: EventTest = (event) => parses(event) || (set !== undefined && handsOver(facts, event, set));
  const isEarly =
    parse && !findBefore(facts, read, mayParse, (event) => event === defined) && !isSetByHand(facts, read);
  return isAtOnce || isEarly ? { read, definition: defined.call, parse } : undefined;
}

/** Globals are initialised, and `init` runs, before `main`. Of any other function the turn is not known. */
function earlyReadOfGlobal(
  cache: FactCache,
  facts: Facts,
  read: ReadEvent,
  definition: Call,
): EarlyFlagRead | undefined {
  const { func, parent } = facts.fn;
  const parses = parsing(facts, undefined);
  const parse = findAfter(facts, read, parses);
  if (!func) return parent ? undefined : { read, definition, parse };
  if (func.receiver || findBefore(facts, read, parses) || isSetByHand(facts, read)) return undefined;
  const otherParses = (other: Facts): boolean =>
    other.fn.func !== func && other.fn.name === 'init' && other.events.some(parses);
  const isEarly =
    func.name === 'init'
      ? !factsNaming(cache, func).some(otherParses)
      : parse && ['main', 'TestMain'].includes(func.name);
  return isEarly ? { read, definition, parse } : undefined;
}

/** `set` is undefined for the command line's flags. */
function parsing(facts: Facts, set: Contents | undefined): EventTest {
  if (!set) return (event) => event.kind === 'call' && event.summary?.parsesFlags === true;
  return (event) =>
    event.kind === 'signal' && event.signal === 'parse' && shareTarget(facts, event.contents, set);
}

function handsOver(facts: Facts, event: FlowEvent, set: Contents): boolean {
  const call = event.at.cause?.call;
  const isRegistration = call && calledFunc(call)?.name.endsWith('Var');
  return (
    event.kind === 'keep' &&
    event.sink === 'unknown' &&
    !isRegistration &&
    shareTarget(facts, references(event.carried, true), set)
  );
}

/** Working out a default from the value so far is no mistake. */
function isSetByHand(facts: Facts, read: ReadEvent): boolean {
  return facts.byKind.write.some((write) => write.store && write.cell === read.cell);
}
