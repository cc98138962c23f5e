/** What builtins, and the library functions that the table describes, read and write. */
import type { BuiltinCallee } from '../../ir/ir';
import { unpackedArguments } from '../../ir/visit';
import type { Behaviour } from '../../library/facts';
import { behaviourOf, concurrentUseOf, isReadOnly, packageFactsOf, typeFactsOf } from '../../library/lookup';
import { FORMATTING_METHODS } from '../../library/table';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { namedTypeName, qualifiedName } from '../../types/names';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';
import { ELEMENT } from '../memory/cell';
import { holdsReferences } from '../memory/references';
import { pointeeType, typeOfPart } from '../typing';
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
  const { call, args, results } = invocation;
  const use = concurrentUseOf(qualifiedName(func));
  const described = behaviourOf(func);
  const isPure = !func.receiver && !func.abstract && func.home && packageFactsOf(func.home.pkg).pure;
  const isPlain = isReadOnly(func) || (isPure && args.flat().length === 0);
  if (!use && !described && !isPlain) return false;
  const behaviour: Behaviour = described ?? {};
  const { keeps, exposes, calls = [], forwards } = behaviour;
  const hasFunc = func.type.params.some(({ type }) => kindOf(type) === 'func');
  if (keeps || exposes || forwards || (hasFunc && calls.length === 0)) return false;
  // Whether an implementation guards itself is not known.
  if (func.abstract && !use && func.name !== 'Error') return false;

  const written = [
    behaviour.updates,
    behaviour.changes,
    behaviour.refills,
    behaviour.reorders,
    behaviour.fills,
  ].flat();
  const offset = args.length - func.type.params.length;
  for (const [index, arg] of args.entries()) {
    const type = func.type.params[index - offset]?.type;
    if (calls.includes(index)) {
      w.point.callsBack = true;
      invocation.callBack(arg);
    } else if (
      type ? !guardsItself(type) : use !== 'safe' && func.receiver && !guardsItself(func.receiver.type)
    ) {
      const writes = written.includes(index) || (!type && use === 'changes');
      const isPacked = func.type.variadic && index === args.length - 1;
      touch(w, invocation, isPacked ? elementsOf(referentsOf(arg)) : arg, writes);
    }
  }
  if (behaviour.ends) w.point.next.length = 0;
  for (const result of results.filter(({ type }) => holdsReferences(type))) {
    const own = w.variable(result);
    const part = behaviour.returns ?? (behaviour.view ? 0 : undefined);
    if (part !== undefined) w.copy([own], args[part] ?? []);
    else {
      const made = w.region(result, { kind: 'result', isFresh: true });
      w.copy([own], [made]);
      // It may hold what its arguments held.
      const isRelated = result.type !== errorType && !guardsItself(result.type);
      const held = isRelated ? elementsOf(referentsOf(args.flat())) : [];
      const holdsMore = unpackedArguments(call).some(({ type }) => holdsReferencesBehind(type));
      const isCollection = ['slice', 'map'].includes(kindOf(result.type));
      if (holdsMore) w.copy(isCollection ? elementsOf(referentsOf([made])) : [own], held);
      if (behaviour.splits !== undefined) {
        w.copy(elementsOf(referentsOf([made])), args[behaviour.splits] ?? []);
      }
    }
  }
  return true;
}

/** What the value leads to is surely used, and what lies further may be. */
function touch(w: Walker, { call }: Invocation, value: readonly Spot[], writes: boolean): void {
  const targets = targetsIn(value);
  const boxes = targets.filter((target) => target.kind === 'box').filter(({ type }) => !guardsItself(type));
  const isUnknownWriter =
    writes && call.args.some(({ type }) => kindOf(type) === 'interface') && targets.some(isFromUser);
  if (isUnknownWriter || boxes.some(({ type }) => hasOwnMethod(type, writes))) {
    w.point.gap = {
      node: call.node,
      given: value,
      isStandard: !boxes.some(({ type }) => hasOwnMethod(type, writes)),
      mayWait: false,
    };
    return;
  }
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

function holdsReferencesBehind(type: Type): boolean {
  const kind = kindOf(type);
  return (kind === 'slice' || kind === 'map') && holdsReferences(typeOfPart(type, ELEMENT));
}
