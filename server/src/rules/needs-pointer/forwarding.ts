/** Follows a value of a known type through functions that test its type before they pass it to a decoder. */
import type { FactCache } from '../../flow/cache';
import type { AtomTest } from '../../flow/carrying';
import type { CallEvent, FlowEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { eventsOfOperation } from '../../flow/operation-effects';
import { calledFunc } from '../../flow/summary/library';
import type { BasicBlock, Branch, Call, Local, Probe, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { successorsOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { identical } from '../../types/identity';
import { implementsInterface } from '../../types/members';
import { hasUnknown, isInterface } from '../../types/shape';
import type { Type } from '../../types/type';

/** `decoded`: it reaches a decoder and nothing else. `unclear`: some code may deal with it in its own way. */
type Fate = 'decoded' | 'untouched' | 'unclear';

/** A callee, and the argument that it was given. */
interface Visit {
  readonly facts: Facts;
  readonly parameter: Local;
  readonly type: Type;
  readonly isArgument: AtomTest;
}

const MAX_DEPTH = 4;

/** Whether an argument of that type fails every test of the callee's, and then goes to a decoder. */
export function endsInDecoder(cache: FactCache, call: Call, input: number, type: Type): boolean {
  return fateIn(cache, call, input, type, 0) === 'decoded';
}

function fateIn(cache: FactCache, call: Call, input: number, type: Type, depth: number): Fate {
  const func = calledFunc(call);
  const fn = func?.home?.pkg.origin === 'workspace' && depth < MAX_DEPTH ? cache.irOf(func) : undefined;
  const parameter = fn?.params[input];
  if (!fn || !parameter || !(isInterface(parameter.type) || parameter.type.kind === 'typeparam')) {
    return 'unclear';
  }
  const facts = factsOf(cache, fn);
  const own = facts.space.variable(parameter).root;
  const isArgument: AtomTest = (atom) => (atom.kind === 'symbol' || atom.kind === 'ref') && atom.cell === own;
  const visit = { facts, parameter, type, isArgument };
  const blocks = blocksReachedBy(visit);
  const fates = facts.events
    .filter(({ at }) => blocks.has(at.block))
    .map((event) => fateAt(cache, visit, event, depth));
  if (fates.includes('unclear')) return 'unclear';
  return fates.includes('decoded') ? 'decoded' : 'untouched';
}

function fateAt(cache: FactCache, visit: Visit, event: FlowEvent, depth: number): Fate {
  const { parameter, isArgument } = visit;
  const { operation, cause } = event.at;
  if (event.kind === 'call') return fateOfCall(cache, visit, event, depth);
  if (cause && !cause.closure) return 'untouched';
  if (event.kind === 'write') return event.cell.object.local === parameter ? 'unclear' : 'untouched';
  if (event.kind === 'keep') return event.carried.some(isArgument) ? 'unclear' : 'untouched';
  const isTested =
    event.kind === 'signal' && event.signal === 'inspect' && event.contents.atoms.some(isArgument);
  const isSettled = operation.kind === 'probe' && outcomeOfProbe(visit, operation) !== undefined;
  return isTested && !isSettled ? 'unclear' : 'untouched';
}

function fateOfCall(cache: FactCache, visit: Visit, event: CallEvent, depth: number): Fate {
  const { facts, parameter, type, isArgument } = visit;
  const events = eventsOfOperation(facts, event);
  const isSignalled = (wanted: string): boolean =>
    events.some(
      (other) => other.kind === 'signal' && other.signal === wanted && other.contents.atoms.some(isArgument),
    );
  const isKept = events.some((other) => other.kind === 'keep' && other.carried.some(isArgument));
  if (!isKept && !isSignalled('inspect') && !isSignalled('fill') && !isSignalled('merge')) return 'untouched';
  const input = event.args.findIndex(({ atoms }) => atoms.some(isArgument));
  const isAddress = event.args[input]?.atoms.some((atom) => atom.kind === 'ref' && isArgument(atom));
  if (!behaviourOf(calledFunc(event.call))) {
    return input < 0 || isAddress ? 'unclear' : fateIn(cache, event.call, input, type, depth + 1);
  }
  // Given the address of the parameter, the decoder replaces the copy in it, which only this function can see.
  const isReadBack = facts.byKind.read.some(
    (read) =>
      read.cell.object.local === parameter &&
      read.index > event.index &&
      read.at.operation !== event.call &&
      !read.at.cause,
  );
  return isSignalled('fill') && !(isAddress && isReadBack) ? 'decoded' : 'unclear';
}

function blocksReachedBy(visit: Visit): Set<BasicBlock> {
  const reached = new Set(visit.facts.fn.blocks.slice(0, 1));
  for (const block of reached) {
    const { terminator } = block;
    const outcome = terminator.kind === 'branch' ? outcomeOf(visit, block, terminator) : undefined;
    if (terminator.kind === 'branch' && outcome !== undefined) {
      reached.add(outcome ? terminator.whenTrue : terminator.whenFalse);
    } else for (const next of successorsOf(block)) reached.add(next);
  }
  return reached;
}

/** Undefined for a condition that the argument's type does not settle. */
function outcomeOf(visit: Visit, block: BasicBlock, { condition }: Branch): boolean | undefined {
  const { facts } = visit;
  const nilTest = nilTestOf(condition);
  if (nilTest) return holdsArgument(visit, nilTest.tested) ? !nilTest.isNilWhen : undefined;
  const ok =
    condition.kind === 'load' && condition.place.kind === 'local' ? condition.place.local : undefined;
  const stored = block.instructions
    .flatMap((instruction) => (instruction.kind === 'assign' ? instruction.stores : []))
    .findLast(({ target }) => target.kind === 'local' && target.local === ok)?.value;
  const temporary = temporaryOf(sourceOf(facts.fn, stored ?? condition));
  const probe = temporary && definitionOf(facts.fn, temporary);
  return probe?.kind === 'probe' ? outcomeOfProbe(visit, probe) : undefined;
}

function outcomeOfProbe(visit: Visit, { source }: Probe): boolean | undefined {
  if (source.kind !== 'assert' || !holdsArgument(visit, source.operand)) return undefined;
  if (isInterface(source.type)) return implementsInterface(visit.type, source.type);
  if (source.type.kind === 'pointer') return false;
  return hasUnknown(source.type) || source.type.kind === 'typeparam'
    ? undefined
    : identical(visit.type, source.type);
}

function holdsArgument({ facts, isArgument }: Visit, value: Value): boolean {
  const atoms = facts.contentsOf(value).atoms.filter(({ kind }) => kind !== 'nil');
  return isInterface(value.type) && atoms.length > 0 && atoms.every(isArgument);
}
