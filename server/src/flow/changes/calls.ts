/** Calls of the user's own code, which is followed, with func literals and interfaces. */
import { irOf } from '../../ir/functions';
import type {
  Call,
  Callee,
  Closure,
  FunctionValue,
  IrFunction,
  Local,
  MethodValue,
  Value,
} from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { sourceOf } from '../../ir/temporaries';
import { isFollowedInSource } from '../../library/changers';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { implementsInterface, lookupMember } from '../../types/members';
import { qualifiedName } from '../../types/names';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { pointerTo } from '../../types/universe';
import { shortNameOf } from '../callee-names';
import { DEREF } from '../summary/summary';
import { callBuiltin } from './builtins';
import { callLibrary } from './library';
import { NO_OUTCOME, type Outcome, type Sighting } from './outcome';
import { tieBack } from './stores';
import { behind, both, copied, doubted, NO_TIES, partOf, type Ties, under, yielded } from './ties';
import { evaluate, genericHolderTies, holderTies, typed } from './values';
import type { Walker } from './walker';

/** One call as the search sees it. A method value counts as one, which may never be made. */
export interface Invocation {
  readonly node: Node;
  /** As it is written, without what it is selected from. */
  readonly name: string;
  readonly values: readonly Value[];
  readonly args: readonly Ties[];
  readonly results: readonly Local[];
}

export function call(w: Walker, operation: Call): void {
  const { callee, node, args: values, results } = operation;
  const args = values.map((value) => both(evaluate(w, value), unboxedHolderTies(w, callee, value.type)));
  const invocation = { node, name: shortNameOf(node), values, args, results };
  if (callee.kind === 'builtin') callBuiltin(w, operation, callee.name, args);
  else if (callee.kind === 'function') callFunction(w, invocation, callee.func);
  else if (callee.kind === 'dynamic') callThroughInterface(w, invocation, callee.method);
  else callValue(w, invocation, callee.value);
}

/** A generic callee, and one that is not resolved, take any type without its being put in an interface. */
function unboxedHolderTies(w: Walker, callee: Callee, type: Type): Ties {
  if (callee.kind === 'function' && callee.typeArgs.length > 0) return genericHolderTies(w, type);
  return callee.kind === 'indirect' && callee.value.kind === 'unknown' ? holderTies(w, type) : NO_TIES;
}

/** Whoever has the literal may run it, so what it does is listed from here. Gives its ties as an iterator. */
export function makeClosure(w: Walker, closure: Closure): Ties {
  const { callbacks } = runClosure(w, closure, []);
  return (callbacks.get(0) ?? []).flatMap((ties, position) => under([yielded(position)], ties));
}

export function bindMethod(w: Walker, { method, receiver, node }: MethodValue, ties: Ties): void {
  if (ties.length === 0) return;
  const func = method.kind === 'function' ? method.func : method.method;
  const invocation = { node, name: func.name, values: [receiver], args: [doubted(ties)], results: [] };
  if (method.kind === 'function') callFunction(w, invocation, func);
  else callThroughInterface(w, invocation, func);
}

/** For a value of a known type in an interface. Gives false if that has no such method. */
export function callMethodOf(w: Walker, invocation: Invocation, type: Type, method: Func): boolean {
  const member = lookupMember(type, method.name, method.home?.pkg, w.fn.home.pkg);
  if (member?.kind !== 'method' || member.method.abstract) return false;
  const [receiver = NO_TIES, ...rest] = invocation.args;
  let place = kindOf(type) === 'pointer' ? behind(receiver, true) : receiver;
  for (const { index, field } of member.path) {
    place = partOf(place, index);
    if (kindOf(field.type) === 'pointer') place = behind(copied(place), true);
  }
  const own = member.method.receiver?.type.kind === 'pointer' ? under([DEREF], place) : copied(place);
  callFunction(w, { ...invocation, args: [own, ...rest] }, member.method);
  return true;
}

function callFunction(w: Walker, invocation: Invocation, func: Func): void {
  for (const giver of w.byName ? w.around.giversNamed(func.name) : []) {
    if (giver.func.ident === func.ident) takeFrom(w, invocation, giver.outcome);
  }
  if (!hasTies(invocation)) return;
  const isOwn = func.home?.pkg.origin === 'workspace';
  const isFollowed = isOwn || (!behaviourOf(func) && isFollowedInSource(qualifiedName(func)));
  if (!isFollowed || !enterSource(w, invocation, func)) callLibrary(w, invocation, func);
}

/** Gives false if there is no source to read. */
export function enterSource(w: Walker, invocation: Invocation, func: Func): boolean {
  const fn = func.home?.declaration.hasErrors() ? undefined : irOf(func);
  if (fn) enter(w, invocation, fn);
  return fn !== undefined;
}

/** Each argument is followed by itself, so that the change is listed at the one that suffers it. */
function enter(w: Walker, invocation: Invocation, fn: IrFunction): void {
  for (const [position, ties] of invocation.args.entries()) {
    if (ties.length === 0) continue;
    const inputs = fn.params.map((param, index) => (index === position ? typed(ties, param.type) : NO_TIES));
    const outcome = w.around.outcomeOf({ fn, inputs, byName: false });
    const place = placeOfArgument(w, invocation, position);
    if (!outcome) w.handOver('unseen', place.node, ties, place);
    const telling = mostTelling(outcome?.sightings ?? []);
    if (telling?.group === 'handover') {
      w.handOver(telling.how === 'unseen' ? 'unseen' : 'kept', place.node, [telling.tie], place);
    } else if (telling?.group === 'change') {
      const isDecoding = telling.how === 'decodes' || telling.how === 'decodesStruct';
      w.sightings.push({ ...telling, ...place, copy: undefined, how: isDecoding ? telling.how : 'calls' });
    }
    takeFrom(w, invocation, outcome ?? NO_OUTCOME);
  }
}

/** Where to show what a callee does with an argument. Of variadic ones, it is the first that has ties. */
export function placeOfArgument(
  w: Walker,
  { values, node, name }: Invocation,
  position: number,
): Pick<Sighting, 'node' | 'callee' | 'alias'> {
  const whole = values[position];
  const packed = whole?.kind === 'sliceLiteral' ? whole.parts.map((part) => part.value) : [];
  const value = packed.find((each) => w.values.get(each)?.length) ?? whole;
  return {
    node: value?.node ?? node,
    callee: calleeText(w, node, name) || undefined,
    alias: value && w.aliasIn(value),
  };
}

/** A function keeps its package, as `sort.Ints` does. A method is told by its name alone. */
function calleeText({ fn }: Walker, node: Node, name: string): string {
  const owner =
    node.kind === 'CallExpr' && node.callee.kind === 'SelectorExpr' ? node.callee.operand : undefined;
  return owner?.kind === 'Ident' && fn.info.entityOf(owner)?.kind === 'package'
    ? `${owner.name}.${name}`
    : name;
}

function mostTelling(sightings: readonly Sighting[]): Sighting | undefined {
  const changes = sightings.filter(({ group }) => group === 'change');
  return changes.find(({ tie }) => tie.certain) ?? changes[0] ?? sightings[0];
}

/** What a callee gives back: its results, and the arguments of the functions that it was given. */
function takeFrom(w: Walker, { values, results, name }: Invocation, outcome: Outcome): void {
  for (const [index, result] of results.entries()) {
    w.add(result, typed(outcome.results[index] ?? NO_TIES, result.type));
  }
  for (const [position, value] of values.entries()) tieBack(w, value, outcome.params[position] ?? NO_TIES);
  for (const [position, args] of outcome.callbacks) {
    const callback = values[position];
    const closure = callback && knownFunctionOf(w.fn, callback);
    if (closure?.kind === 'closure') runClosure(w, closure, args);
    else if (callback) {
      const called =
        callback.node.kind === 'Ident' ? textOf(w.fn.home.declaration.file, callback.node) : name;
      callValue(w, { node: callback.node, name: called, values: [], args, results: [] }, callback);
    }
  }
}

function callThroughInterface(w: Walker, invocation: Invocation, method: Func): void {
  const iface = invocation.values[0]?.type;
  if (!iface) return;
  for (const { func, outcome } of w.byName ? w.around.giversNamed(method.name) : []) {
    if (mayImplement(func, iface)) {
      takeFrom(w, invocation, {
        ...outcome,
        results: outcome.results.map(doubted),
        params: outcome.params.map(doubted),
      });
    }
  }
  if (!hasTies(invocation)) return;
  const types = new Set(invocation.args[0]?.map(({ held }) => held));
  const [held] = types;
  if (held && types.size === 1 && callMethodOf(w, invocation, held, method)) return;

  // Nearly any type may be an `io.Writer`, so for a library's interface the module's would mislead.
  const isOwn = method.home?.pkg.origin === 'workspace';
  const candidates = isOwn ? w.around.implementationsOf(method, iface) : [];
  const uncertain = { ...invocation, args: invocation.args.map(doubted) };
  for (const candidate of candidates) callFunction(w, uncertain, candidate);
  if (candidates.length === 0) callLibrary(w, invocation, method);
}

export function mayImplement({ receiver }: Func, iface: Type): boolean {
  const type = receiver?.type;
  if (!type) return false;
  // Whether a generic type implements it depends on its type arguments.
  const base = type.kind === 'pointer' ? type.element : type;
  const isGeneric = base.kind === 'named' && base.typeArgs.length > 0;
  return isGeneric || implementsInterface(pointerTo(base), iface) !== false;
}

function callValue(w: Walker, invocation: Invocation, value: Value): void {
  evaluate(w, value);
  const known = knownFunctionOf(w.fn, value);
  if (known?.kind === 'function') return callFunction(w, invocation, known.func);
  if (known) {
    takeFrom(w, invocation, runClosure(w, known, []));
    return enter(w, invocation, known.fn);
  }
  if (!hasTies(invocation)) return;
  const local = value.kind === 'load' && value.place.kind === 'local' ? value.place.local : undefined;
  const position = local ? w.fn.params.indexOf(local) : -1;
  if (position < 0) return callLibrary(w, invocation, undefined);
  const before = w.callbacks.get(position);
  w.callbacks.set(
    position,
    invocation.args.map((ties, index) => both(before?.[index] ?? NO_TIES, ties)),
  );
  if (w.byName) w.handOver('kept', invocation.node, invocation.args.flat(), { callee: invocation.name });
}

/** A literal is part of its function's text, so what it does is listed where it stands. */
function runClosure(w: Walker, { fn, captured }: Closure, args: readonly Ties[]): Outcome {
  const inputs = [
    ...fn.params.map((_, index) => args[index] ?? NO_TIES),
    ...captured.map((local) => w.tiesOf(local)),
  ];
  if (!w.byName && inputs.every((ties) => ties.length === 0)) return NO_OUTCOME;
  const outcome = w.around.outcomeOf({ fn, inputs, byName: w.byName }) ?? NO_OUTCOME;
  w.sightings.push(...outcome.sightings);
  for (const [index, local] of captured.entries()) w.add(local, doubted(outcome.captures[index] ?? NO_TIES));
  return outcome;
}

/** The function that a value is: written there, or the only one that its variable is ever given. */
function knownFunctionOf(fn: IrFunction, held: Value): Closure | FunctionValue | undefined {
  const value = sourceOf(fn, held);
  if (value.kind === 'closure' || value.kind === 'function') return value;
  const local = value.kind === 'load' && value.place.kind === 'local' ? value.place.local : undefined;
  if (local?.role !== 'variable' || !local.variable) return undefined;
  const given = settingsOf(fn, local.variable).stores.map(({ store }) => store.value);
  const [only, other] = given.filter(({ kind }) => kind !== 'zero');
  return !other && (only?.kind === 'closure' || only?.kind === 'function') ? only : undefined;
}

function hasTies({ args }: Invocation): boolean {
  return args.some((ties) => ties.length > 0);
}
