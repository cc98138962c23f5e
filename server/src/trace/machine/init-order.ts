import { remember } from '../../base/memo';
import { initializerOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import { walk } from '../../syntax/walk';
import type { Entity, Func, Home, Variable } from '../../types/entity';
import { entitiesOf, funcOf, typeInfoOf } from '../../types/package';
import type { SourcePackage } from '../../workspace/package';

/** One `var` spec. */
export interface Initializer {
  /** Undefined when its variables start as zero. */
  readonly fn: IrFunction | undefined;
  readonly variables: readonly Variable[];
  /** One of its values needs another, so Go would not evaluate them together. */
  readonly isTangled: boolean;
}

/** The user's packages that a program is made of, each after those that it imports. */
export function packagesInOrder(main: SourcePackage): SourcePackage[] {
  const seen = new Set<SourcePackage>();
  const ordered: SourcePackage[] = [];
  const visit = (pkg: SourcePackage): void => {
    if (seen.has(pkg)) return;
    seen.add(pkg);
    const paths = pkg.files.flatMap((file) =>
      file.imports.flatMap(({ specs }) => specs.map(({ path }) => path)),
    );
    for (const path of paths.sort()) {
      const imported = pkg.resolveImport(path);
      if (imported?.origin === 'workspace') visit(imported);
    }
    ordered.push(pkg);
  };
  visit(main);
  return ordered;
}

/** Again and again, the first in the source that depends on none that is still to come. */
export function initializersInOrder(pkg: SourcePackage): Initializer[] {
  const variables = homesIn(pkg)
    .filter(({ declaration }) => declaration.keyword === 'var')
    .flatMap(entitiesOf)
    .filter((entity) => entity.kind === 'variable');
  const bySpec = new Map<unknown, Variable[]>();
  for (const variable of variables) {
    bySpec.set(variable.spec, [...(bySpec.get(variable.spec) ?? []), variable]);
  }
  const mentions = new Map<Entity, Entity[]>();
  const pending = [...bySpec.values()].map((set) => {
    const needs = needsOf(set, mentions);
    const fn = set[0] && initializerOf(set[0]);
    const isTangled =
      (set[0]?.spec?.values.length ?? 0) > 1 && needs.some((need) => set.some((own) => own === need));
    return { fn, variables: set, needs, isTangled };
  });
  const unset = new Set<Entity>(pending.flatMap((initializer) => initializer.variables));
  const ordered: Initializer[] = [];
  while (pending.length > 0) {
    const ready = pending.findIndex(
      ({ needs, isTangled }) => isTangled || !needs.some((need) => unset.has(need)),
    );
    for (const initializer of pending.splice(Math.max(ready, 0), 1)) {
      ordered.push(initializer);
      for (const variable of initializer.variables) unset.delete(variable);
    }
  }
  return ordered;
}

export function initFunctionsOf(pkg: SourcePackage): Func[] {
  return homesIn(pkg)
    .filter(
      ({ declaration: { keyword, names, receiverName } }) =>
        keyword === 'func' && names[0] === 'init' && !receiverName,
    )
    .flatMap((home) => funcOf(home) ?? []);
}

/** Those that mention the variable, directly or through functions and the values of other variables. */
export function initFunctionsUsing(variable: Variable, pkg: SourcePackage): Func[] {
  return initFunctionsOf(pkg).filter((func) => remember(usedByInit, func, allUsedBy).has(variable));
}

const usedByInit = new WeakMap<Func, ReadonlySet<Entity>>();

function allUsedBy(func: Func): ReadonlySet<Entity> {
  const reached = new Set<Entity>([func]);
  for (const entity of reached) {
    if (entity.kind !== 'func' && entity.kind !== 'variable') continue;
    for (const other of mentionedBy(entity)) reached.add(other);
  }
  return reached;
}

function homesIn(pkg: SourcePackage): Home[] {
  return pkg.files.flatMap((file) => file.declarations.map((declaration) => ({ pkg, declaration })));
}

/** The variables that a spec mentions, directly or through functions. */
function needsOf(variables: readonly Variable[], mentions: Map<Entity, Entity[]>): Entity[] {
  const reached = new Set<Entity>(variables[0] ? mentionedBy(variables[0]) : []);
  for (const entity of reached) {
    if (entity.kind !== 'func') continue;
    const mentioned = mentions.get(entity) ?? mentionedBy(entity);
    mentions.set(entity, mentioned);
    for (const other of mentioned) reached.add(other);
  }
  return [...reached].filter(({ kind }) => kind === 'variable');
}

function mentionedBy(entity: Func | Variable): Entity[] {
  const { home } = entity;
  const root: Node | undefined = entity.kind === 'func' ? home?.declaration.body() : entity.spec;
  if (!home || !root) return [];
  const info = typeInfoOf(home);
  const mentioned: Entity[] = [];
  walk(root, (node) => {
    const used = node.kind === 'Ident' ? info.entityOf(node) : undefined;
    const counts =
      used?.kind === 'func' ? !used.abstract : used?.kind === 'variable' && used.role === 'global';
    if (counts && used && 'home' in used && used.home?.pkg === home.pkg && used.ident !== node) {
      mentioned.push(used);
    }
    return true;
  });
  return mentioned;
}
