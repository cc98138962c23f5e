/** What builtins, and the library functions that the table describes, read and write. */
import type { BuiltinCallee, Call, Local } from '../../ir/ir';
import type { Behaviour } from '../../library/facts';
import { behaviourOf, concurrentUseOf, isReadOnly, packageFactsOf, typeFactsOf } from '../../library/lookup';
import { FORMATTING_METHODS } from '../../library/table';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { namedTypeName, qualifiedName } from '../../types/names';
import { isInterface, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';
import { holdsReferences } from '../memory/references';
import { pointeeType } from '../typing';
import type { Invocation } from './calls';
import { elementsOf } from './evaluate';
import { referentsOf, type Spot, spotsReachedFrom, type Target, targetsIn } from './memory';
import type { Walker } from './walker';

export function performBuiltin(w: Walker, { call, args }: Invocation, name: BuiltinCallee['name']): void {
  const [first = [], second = []] = args.map(referentsOf);
  if (name === 'close') w.sync('close', first);
  if (name === 'copy' || name === 'delete' || name === 'clear') {
    w.access(elementsOf(first), call.node, { writes: true });
  }
  if (name !== 'copy') return;
  w.access(elementsOf(second), call.node);
  w.copy(elementsOf(first), elementsOf(second));
}

/** False where nothing is known of the function. */
export function performLibrary(w: Walker, invocation: Invocation, func: Func): boolean {
  const { args } = invocation;
  const use = concurrentUseOf(qualifiedName(func));
  const behaviour = behaviourOf(func) ?? (use || onlyReads(func, args) ? {} : undefined);
  if (!behaviour || handsOn(func, behaviour)) return false;
  // Whether an implementation guards itself is not known.
  if (func.abstract && !use && func.name !== 'Error') return false;

  const { updates, changes, refills, reorders, fills, calls } = behaviour;
  const written = [updates, changes, refills, reorders, fills, use === 'changes' ? 0 : undefined].flat();
  const offset = args.length - func.type.params.length;
  const used: Spot[] = [];
  for (const [index, arg] of args.entries()) {
    const type = (index < offset ? func.receiver : func.type.params[index - offset])?.type;
    if (calls?.includes(index)) {
      w.point.callsBack = true;
      invocation.callBack(arg);
    } else if (type && !guardsItself(type) && !(index < offset && use === 'safe')) {
      const isPacked = func.type.variadic && index === args.length - 1;
      const value = isPacked ? elementsOf(referentsOf(arg)) : arg;
      touch(w, invocation, value, written.includes(index));
      used.push(...value);
    }
  }
  if (behaviour.ends) w.point.next.length = 0;
  for (const result of invocation.results.filter(({ type }) => holdsReferences(type))) {
    if (behaviourOf(func)) giveDescribed(w, invocation, result, behaviour);
    else giveUndescribed(w, invocation, result, used);
  }
  return true;
}

function onlyReads(func: Func, args: Invocation['args']): boolean {
  const isPure = !func.receiver && !func.abstract && func.home && packageFactsOf(func.home.pkg).pure;
  return isReadOnly(func) || (isPure === true && args.flat().length === 0);
}

/** It keeps an argument, or may call one at any time. */
function handsOn({ type }: Func, { keeps, exposes, forwards, calls }: Behaviour): boolean {
  const takesFunc = type.params.some((param) => kindOf(param.type) === 'func');
  return Boolean(keeps ?? exposes ?? forwards) || (takesFunc && !calls);
}

function giveDescribed(w: Walker, { args }: Invocation, result: Local, behaviour: Behaviour): void {
  const { returns, view, splits, clones } = behaviour;
  const whole = returns ?? (view ? 0 : undefined);
  if (whole !== undefined) return w.copy([w.variable(result)], args[whole] ?? []);
  const made = [w.region(result, { kind: 'result', isFresh: true })];
  w.copy([w.variable(result)], made);
  if (splits !== undefined) w.copy(elementsOf(referentsOf(made)), args[splits] ?? []);
  if (clones !== undefined) {
    w.copy(elementsOf(referentsOf(made)), elementsOf(referentsOf(args[clones] ?? [])));
  }
}

/** It may hold what it was made from, as those of `context.WithValue` and `bytes.NewReader` do. */
function giveUndescribed(w: Walker, { call }: Invocation, result: Local, used: readonly Spot[]): void {
  const isStored = isInterface(result.type) && result.type !== errorType && !guardsItself(result.type);
  const mayHold = used.length > 0 && result.type !== errorType;
  if (mayHold) addGap(w, call, used, true);
  const isFresh = !isStored && (!mayHold || guardsItself(result.type));
  w.copy([w.variable(result)], [w.region(result, { kind: 'result', isFresh })]);
}

function addGap({ point }: Walker, { node }: Call, given: readonly Spot[], isStandard: boolean): void {
  const { gap } = point;
  point.gap = {
    node,
    given: [...(gap?.given ?? []), ...given],
    isStandard: isStandard && (gap?.isStandard ?? true),
    mayWait: false,
  };
}

/** What the value leads to is surely used, and what lies further may be. */
function touch(w: Walker, { call }: Invocation, value: readonly Spot[], writes: boolean): void {
  const targets = targetsIn(value);
  const boxes = targets.filter((target) => target.kind === 'box').filter(({ type }) => !guardsItself(type));
  const isUnknownWriter =
    writes && call.args.some(({ type }) => kindOf(type) === 'interface') && targets.some(isFromUser);
  const callsOwnCode = boxes.some(({ type }) => hasOwnMethod(type, writes));
  if (isUnknownWriter || callsOwnCode) return addGap(w, call, value, !callsOwnCode);
  const holders = [
    ...(targets.some(({ kind }) => kind === 'box') ? [] : value),
    ...boxes.map(({ spot }) => spot),
  ];
  const direct = referentsOf(holders);
  w.access(direct, call.node, { writes });
  const further = spotsReachedFrom(holders).filter((spot) => !direct.includes(spot));
  for (const spot of further) w.access([spot], call.node, { writes, isGuess: true });
}

function isFromUser(target: Target): boolean {
  if (target.kind !== 'ref') return false;
  const { origin } = target.spot.region;
  const holder = origin.kind === 'pointee' ? origin.holder.region.origin : undefined;
  return (
    holder !== undefined && (holder.kind !== 'variable' || holder.variable.home?.pkg.origin !== 'standard')
  );
}

/** Any method of it is safe to call. */
export function guardsItself(type: Type): boolean {
  const name = namedTypeName(kindOf(type) === 'pointer' ? pointeeType(type) : type);
  return (
    kindOf(type) === 'chan' ||
    typeFactsOf(type).immutable === true ||
    (name !== undefined && concurrentUseOf(`${name}.Method`) === 'safe')
  );
}

/** A method of the user's that the library would call. */
function hasOwnMethod(type: Type, writes: boolean): boolean {
  return [...FORMATTING_METHODS, ...(writes ? ['Read', 'Write', 'UnmarshalJSON'] : [])].some((name) => {
    const member = lookupMember(type, name, undefined);
    return member?.kind === 'method' && member.method.home?.pkg.origin !== 'standard';
  });
}
