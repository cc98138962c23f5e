/** Writes to a map field that a constructor leaves out, on a value that can come from that constructor. */
import type { FactCache } from '../../flow/cache';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf, loadedVariable } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Local, MapEntry, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { forEachValue, operationsOf, rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { hasMethod } from '../../types/members';
import { isExported } from '../../types/names';
import { isInterface } from '../../types/shape';
import { type Constructor, constructorsOmitting } from './constructors';
import { isDecoded, namedSettersOf, type Setters, withUnnamedSetters } from './setters';

export interface OmittedMapWrite {
  readonly entry: MapEntry;
  readonly field: Variable;
  readonly constructors: readonly [Constructor, ...Constructor[]];
}

const MAX_CALLERS_DEEP = 3;

export function omittedMapWritesOf(cache: FactCache, facts: Facts): OmittedMapWrite[] {
  const { fn } = facts;
  return facts.byKind.write.flatMap((write) => {
    const entry = write.store?.target;
    if (entry?.kind !== 'mapEntry' || write.through?.set !== false || write.at.cause) return [];
    const field = loadedVariable(entry.map);
    if (field?.role !== 'field' || field.home?.pkg.origin !== fn.home.pkg.origin) return [];
    const omitting = constructorsOmitting(cache, field);
    if (omitting.length === 0) return [];
    const owner = ownerOf(entry.map);
    const reaching = (setters: Setters): Constructor[] => {
      if (setters === 'any' || (setters !== 'none' && (!owner || dependsOnState(fn, write, owner)))) {
        return [];
      }
      return omitting.filter((constructor) => mayComeFrom(cache, fn, owner, constructor, setters));
    };
    const named = namedSettersOf(cache, field, fn);
    if (reaching(named).length === 0 || isDecoded(cache, field)) return [];
    const [first, ...others] = reaching(withUnnamedSetters(cache, field, named));
    return first ? { entry, field, constructors: [first, ...others] as const } : [];
  });
}

/** The `s` of `s.field`. */
function ownerOf(map: Value): Local | undefined {
  const base = map.kind === 'load' && map.place.kind === 'field' ? map.place.base : undefined;
  if (base?.kind === 'deref') return localOf(base.pointer);
  return base?.kind === 'local' ? base.local : undefined;
}

function localOf(value: Value): Local | undefined {
  return (value.kind === 'load' || value.kind === 'address') && value.place.kind === 'local'
    ? value.place.local
    : undefined;
}

/** A condition on the struct may tell the values that have the map from those that have not. */
function dependsOnState(fn: IrFunction, { at }: FlowEvent, owner: Local): boolean {
  const branches = fn.blocks.filter(({ id, terminator }) => id < at.block.id && terminator.kind !== 'jump');
  const isGuarded = guardsOf(fn, at.block).length > 0 || at.block.loop !== undefined;
  let readsOwner = false;
  for (const block of isGuarded ? branches : []) {
    for (const operation of [...block.instructions, block.terminator]) {
      if (operation.kind === 'call' && operation.results.length === 0) continue;
      forEachValue(operation, (value) => {
        const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
        readsOwner ||= root?.kind === 'local' && root.local === owner;
      });
    }
  }
  return readsOwner;
}

/** Where no code makes the map, every value is without it. Otherwise the way from the constructor has to be shown. */
function mayComeFrom(
  cache: FactCache,
  fn: IrFunction,
  owner: Local | undefined,
  constructor: Constructor,
  setters: Setters,
  depth = 0,
): boolean {
  if (setters === 'none') return true;
  if (!owner?.variable || depth > MAX_CALLERS_DEEP) return false;
  const { stores } = settingsOf(fn, owner.variable);
  const [only, other] = stores.filter(({ store }) => store.target.kind === 'local');
  if (only) return !other && setters === 'literals' && isResultOf(fn, only.store.value, constructor);
  const position = fn.params.indexOf(owner);
  if (position < 0) return false;
  if (!fn.func) return depth === 0 && isOptionOf(fn, constructor);
  if (depth === 0 && owner.role === 'receiver' && isOpenToCallers(fn, constructor)) return true;
  return (
    setters === 'literals' &&
    callSitesOf(cache, fn.func).some(({ facts, event }) => {
      const argument = event.call.args[position];
      if (!argument || isResultOf(facts.fn, argument, constructor)) return argument !== undefined;
      const local = localOf(
        argument.kind === 'load' && argument.place.kind === 'deref' ? argument.place.pointer : argument,
      );
      if (!local || dependsOnState(facts.fn, event, local)) return false;
      return mayComeFrom(cache, facts.fn, local, constructor, setters, depth + 1);
    })
  );
}

function isResultOf(fn: IrFunction, value: Value, constructor: Constructor): boolean {
  const temporary = temporaryOf(value);
  const definition = temporary && definitionOf(fn, temporary);
  return definition?.kind === 'call' && calledFunc(definition) === constructor.fn.func;
}

/** A literal that a function hands out, where the constructor calls func values of that kind on what it makes. */
function isOptionOf(literal: IrFunction, { fn, holder }: Constructor): boolean {
  const option = literal.parent?.results[0]?.type;
  return operationsOf(fn).some(
    (operation) =>
      operation.kind === 'call' &&
      operation.callee.kind === 'indirect' &&
      option !== undefined &&
      identical(operation.callee.value.type, option) &&
      operation.args.some((arg) => holder && localOf(arg)?.variable === holder),
  );
}

/** Other packages, or the users of an interface, may call the method on whatever the constructor gives them. */
function isOpenToCallers({ func, home }: IrFunction, { fn }: Constructor): boolean {
  if (!func || !isExported(func.name)) return false;
  const result = fn.results[0]?.type;
  if (result && isInterface(result)) return hasMethod(result, func) === true;
  return home.pkg.name !== 'main' && isExported(fn.func?.name ?? '');
}
