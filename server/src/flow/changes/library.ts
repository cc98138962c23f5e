/** Calls of code that is not followed: `flow`'s summary says what it does, or else nothing does. */
import type { Value } from '../../ir/ir';
import { conductOf, DECODING_NAMES } from '../../library/changers';
import { behaviourOf, isReadOnly, resizingOf } from '../../library/lookup';
import { COMPARING_NAMES, PRINTF_NAMES } from '../../library/table';
import type { Func } from '../../types/entity';
import { namedTypeName, qualifiedName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import { qualifiedCalleeOf } from '../callee-names';
import { quickSummaryOf } from '../facts';
import { isImprecise } from '../interpret/inputs';
import { ANYTHING, DEREF, type Shape, type Source, type Summary, type WriteEffect } from '../summary/summary';
import { callMethodOf, enterSource, type Invocation, placeOfArgument } from './calls';
import type { Change } from './outcome';
import { innermostOf, isDecoded } from './subject';
import { behind, both, copied, doubted, NO_TIES, partOf, SUBJECT, type Ties, under } from './ties';
import { elementsOf, typed } from './values';
import type { Walker } from './walker';

export function callLibrary(w: Walker, invocation: Invocation, func: Func | undefined): void {
  const { node, args, results } = invocation;
  const written = node.kind === 'CallExpr' ? qualifiedCalleeOf(w.fn.info, node) : undefined;
  const name = func ? qualifiedName(func) : (written ?? '');
  const conduct = conductOf(name);
  if (conduct === 'reads') return;
  const summary = func && quickSummaryOf(w.around.cache, 1, func);
  for (const [index, result] of results.entries()) {
    const shape = summary?.results[index];
    const ties = resizingOf(name) && !behaviourOf(func) ? args[0] : shape && tiesOfShape(shape, args);
    w.add(result, typed(ties ?? NO_TIES, result.type));
  }
  if ((func && isReadOnly(func)) || resizingOf(name) === 'capacity') return;

  for (const [position, ties] of args.entries()) {
    if (ties.length === 0) continue;
    const before = w.sightings.length;
    const argument = { w, invocation, position, ties };
    if (summary) applyWrites(argument, summary);
    if (w.sightings.length === before) applyConventions(argument, name, func);
    if (w.sightings.length === before) applyKeeps(argument, summary, func);
  }
}

interface Argument {
  readonly w: Walker;
  readonly invocation: Invocation;
  readonly position: number;
  readonly ties: Ties;
}

function change({ w, invocation, position }: Argument, how: Change, place: Ties): void {
  const where = placeOfArgument(w, invocation, position);
  w.write(how, where.node, place, where);
}

function applyWrites(argument: Argument, { effects }: Summary): void {
  for (const effect of effects) {
    if (effect.path.input !== argument.position) continue;
    if (effect.kind === 'signal' && effect.signal.startsWith('fill')) {
      decodeInto(argument, copied(along(argument.ties, effect.path.steps)));
    } else if (effect.kind === 'write' && effect.how === 'refill' && isImprecise(effect.path)) {
      decodeInto(argument, doubted(copied(along(argument.ties, effect.path.steps.slice(0, -1)))));
    } else if (effect.kind === 'write') {
      change(argument, effect.how === 'reorder' ? 'reorders' : 'calls', placeWritten(argument, effect));
    }
  }
}

/** A write to "anything that it reaches" is taken to mean the thing itself: a reader does not change its bytes. */
function placeWritten({ ties }: Argument, { path: { steps }, how }: WriteEffect): Ties {
  if (!steps.includes(DEREF) && steps.at(-1) !== ANYTHING) return NO_TIES;
  const isVague = steps.at(-1) === ANYTHING;
  const place = along(ties, isVague ? steps.with(-1, DEREF) : steps);
  return how === 'extend' || (isVague && !place.some(({ part }) => part === 'own')) ? doubted(place) : place;
}

/** The input decides which fields of a struct are set. */
function decodeInto(argument: Argument, pointer: Ties): void {
  change(argument, 'decodes', behind(pointer, false));
  const holder = pointer.find(({ part }) => part === 'holder');
  if (holder && isDecoded(argument.w.around.subject)) {
    change(argument, 'decodesStruct', [{ ...SUBJECT, certain: false }]);
  }
}

/** For what a summary does not show, since it is done by the runtime, by reflection, or later. */
function applyConventions(argument: Argument, name: string, func: Func | undefined): void {
  const { w, invocation, position, ties } = argument;
  const conduct = conductOf(name);
  const value = invocation.values[position];
  const isReceiver = position === 0 && (func?.receiver !== undefined || func?.abstract === true);
  // That a method takes its struct's lock is not what anyone means by changing that struct.
  const isAboutLocks = namedTypeName(innermostOf(w.around.subject.type))?.startsWith('sync.') === true;
  if (position === 0 && (conduct === 'changesFirst' || (conduct === 'synchronises' && isAboutLocks))) {
    change(argument, 'calls', behind(ties, false));
  } else if (position === 0 && resizingOf(name)) {
    change(argument, 'calls', elementsOf(ties));
  } else if (conduct === 'setsLater' && !isReceiver) {
    change(argument, 'calls', behind(ties, false));
  } else if (DECODING_NAMES.test(invocation.name) && !isReceiver && !behaviourOf(func) && value) {
    if (isPointer(value)) {
      decodeInto(argument, doubted(value.kind === 'sliceLiteral' ? elementsOf(ties) : ties));
    }
  }
}

function isPointer(value: Value): boolean {
  if (value.kind === 'box') return isPointer(value.operand);
  if (value.kind === 'sliceLiteral') return value.parts.some((part) => isPointer(part.value));
  return ['pointer', 'interface'].includes(kindOf(value.type));
}

function applyKeeps(argument: Argument, summary: Summary | undefined, func: Func | undefined): void {
  const { w, invocation, position, ties } = argument;
  if (PRINTF_NAMES.test(invocation.name) || COMPARING_NAMES.test(invocation.name)) return;
  const keeps = summary?.effects
    .filter((effect) => effect.kind === 'keep')
    .filter(({ path }) => path.input === position);
  // A concrete method's receiver is out of its interface, whose methods would lead back here without end.
  const isReceiver = position === 0 && func?.receiver !== undefined;
  if (keeps?.length === 0 || (!isReceiver && mayCallMethods(argument))) return;
  const where = placeOfArgument(w, invocation, position);
  const isKept = keeps?.every(({ sink }) => sink !== 'unknown');
  // A summary looks two calls deep, and a dependency's methods often only hand on to others.
  const isOfDependency = isReceiver && func.home?.pkg.origin === 'dependency';
  if (!isKept && isOfDependency && enterSource(w, { ...invocation, args: [ties] }, func)) return;
  w.handOver(isKept ? 'kept' : 'unseen', where.node, ties, where);
}

/** Code that takes an interface can do what its methods do, as `heap.Pop` does. Gives whether any changes it. */
function mayCallMethods({ w, invocation, position, ties }: Argument): boolean {
  const value = invocation.values[position];
  const shape = value && coreType(value.type);
  const held = ties[0]?.held;
  if (!value || !held || shape?.kind !== 'interface') return false;
  const before = w.sightings.length;
  for (const method of shape.methods) {
    callMethodOf(w, { ...invocation, values: [value], args: [doubted(ties)], results: [] }, held, method);
  }
  w.sightings.push(...w.sightings.splice(before).filter(({ group }) => group === 'change'));
  return w.sightings.length > before;
}

/** The place at the end of a summary's path. */
function along(ties: Ties, steps: readonly number[]): Ties {
  return steps.reduce((place, step) => {
    if (step === ANYTHING) return NO_TIES;
    return step === DEREF ? behind(copied(place), false) : partOf(place, step);
  }, ties);
}

function tiesOfShape(shape: Shape, args: readonly Ties[]): Ties {
  const all = [
    ...shape.sources.map((source) => tiesOfSource(source, args, shape.full)),
    ...shape.parts.map(([step, part]) => under([step], tiesOfShape(part, args))),
    shape.made ? under([DEREF], tiesOfShape(shape.made, args)) : NO_TIES,
  ];
  return all.reduce(both);
}

function tiesOfSource({ input, steps, address }: Source, args: readonly Ties[], isFull: boolean): Ties {
  const place = along(args[input] ?? NO_TIES, steps);
  const ties = address ? under([DEREF], place) : copied(place);
  return isFull ? ties.map((tie) => ({ ...tie, window: 'full' })) : ties;
}
