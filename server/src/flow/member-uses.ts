/** Which declarations use a field or a method. Many types may share its name, and each must not pay for the others. */
import { restingOn } from '../base/inputs';
import { noteStored } from '../base/interruption';
import { MemoTable, remember } from '../base/memo';
import type { CompositeLit, Ident } from '../syntax/ast';
import type { Declaration } from '../syntax/source';
import { walk } from '../syntax/walk';
import type { Entity, Func, Home, Variable } from '../types/entity';
import type { TypeInfo } from '../types/info';
import { typeInfoOf } from '../types/package';
import { coreType } from '../types/shape';
import { declarationsWith, inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import type { FactCache, Query } from './cache';

/** The name in a member's declaration, which instances of a generic type share. Undefined could be any member. */
type Meaning = Ident | undefined;

/** The declarations that have a name in their text, and the indexes of those that use each of its meanings. */
interface Uses {
  readonly declarations: readonly Declaration[];
  readonly byMeaning: ReadonlyMap<Meaning, readonly number[]>;
}

const meaningsByInfo = new MemoTable<TypeInfo, Map<string, Set<Meaning>>>();

/** Filled as names are asked for, until the next edit. */
const usesQuery: Query<SourcePackage, Map<string, Uses>> = { volatile: true, compute: () => new Map() };

export function isMember(entity: Entity): entity is Variable | Func {
  if (entity.kind === 'func') return entity.receiver !== undefined || entity.abstract;
  return entity.kind === 'variable' && entity.role === 'field';
}

/** Those of the package and its tests that have the word in their text, and no syntax error. */
export function declarationsNaming(pkg: SourcePackage, name: string): Declaration[] {
  return [...declarationsWith(pkg, name, 'own'), ...declarationsWith(pkg, name, 'tests')].filter(
    (declaration) => !declaration.hasErrors(),
  );
}

/** Those among `declarationsNaming` that use this very member, or may. */
export function declarationsUsing(
  cache: FactCache,
  pkg: SourcePackage,
  { name, ident }: Variable | Func,
): Declaration[] {
  const { declarations, byMeaning } = restingOn(inputs.word(pkg.directory, name), () =>
    remember(cache.get(usesQuery, pkg), name, () => findUses(pkg, name)),
  );
  const indexes = new Set([...(byMeaning.get(ident) ?? []), ...(byMeaning.get(undefined) ?? [])]);
  return [...indexes].sort((a, b) => a - b).flatMap((index) => declarations[index] ?? []);
}

function findUses(pkg: SourcePackage, name: string): Uses {
  const declarations = declarationsNaming(pkg, name).filter(
    ({ keyword }) => keyword === 'func' || keyword === 'var',
  );
  const byMeaning = new Map<Meaning, number[]>();
  for (const [index, declaration] of declarations.entries()) {
    for (const meaning of meaningsIn({ pkg, declaration }).get(name) ?? []) {
      remember(byMeaning, meaning, () => []).push(index);
    }
  }
  return { declarations, byMeaning };
}

function meaningsIn(home: Home): ReadonlyMap<string, ReadonlySet<Meaning>> {
  const info = typeInfoOf(home);
  const known = meaningsByInfo.get(info);
  if (known) return known;
  const meanings = findMeanings(home.declaration, info);
  meaningsByInfo.set(info, meanings);
  noteStored(home.declaration.end - home.declaration.start);
  return meanings;
}

function findMeanings(declaration: Declaration, info: TypeInfo): Map<string, Set<Meaning>> {
  const meanings = new Map<string, Set<Meaning>>();
  const add = (name: string, meaning: Meaning): void => {
    remember(meanings, name, () => new Set()).add(meaning);
  };
  for (const root of [declaration.node(), declaration.body()].filter((node) => node !== undefined)) {
    walk(root, (node) => {
      if (node.kind === 'CompositeLit') addImpliedFields(node, info, add);
      if (node.kind !== 'Ident') return true;
      const entity = info.entityOf(node);
      if (!entity) add(node.name, undefined);
      else if (isMember(entity)) add(node.name, entity.ident);
      return false;
    });
  }
  return meanings;
}

/** A literal without keys sets fields without naming them. A struct type without a name has new fields each time that it is spelt out. */
function addImpliedFields(
  literal: CompositeLit,
  info: TypeInfo,
  add: (name: string, meaning: Meaning) => void,
): void {
  const given = info.typeOf(literal);
  const type = given.kind === 'pointer' ? given.element : given;
  const shape = coreType(type);
  const isUnnamed = type.kind === 'struct';
  if (shape.kind !== 'struct' || (literal.elements[0]?.kind === 'KeyValueExpr' && !isUnnamed)) return;
  for (const { name, ident } of shape.fields) add(name, isUnnamed ? undefined : ident);
}
