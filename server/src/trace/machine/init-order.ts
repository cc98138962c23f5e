/** What Go runs before `main` or a test, and in which order. */
import { groupBy } from '../../base/groups';
import { initializerOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source';
import { importPathsOf } from '../../syntax/walk';
import type { Func, Home, Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { entitiesOf, funcOf } from '../../types/package';
import { errorType } from '../../types/universe';
import type { SourcePackage } from '../../workspace/package';
import { type Member, mentionedIn, Mentions, type Scope } from './mentions';

/** A package with the files that are built: its tests too, if one of them is run. */
export interface Unit {
  readonly pkg: SourcePackage;
  readonly files: readonly SourceFile[];
}

/** One `var` spec. */
export interface Initializer {
  /** Undefined when its variables start as zero. */
  readonly fn: IrFunction | undefined;
  readonly variables: readonly Variable[];
  /** One of its values needs another, so Go would not evaluate them together. */
  readonly isTangled: boolean;
}

export interface OrderedUnit extends Unit {
  /** The packages in scope that it imports, directly or not. */
  readonly imports: ReadonlySet<SourcePackage>;
}

/** The packages that a program is made of, each after those that it imports. */
export function unitsInOrder(
  last: SourcePackage,
  unitOf: (pkg: SourcePackage) => Unit,
  isInScope: Scope,
): OrderedUnit[] {
  const units = new Map<SourcePackage, OrderedUnit>();
  const seen = new Set<SourcePackage>();
  const visit = (pkg: SourcePackage): void => {
    seen.add(pkg);
    const unit = unitOf(pkg);
    const imports = new Set<SourcePackage>();
    for (const path of [...new Set(unit.files.flatMap(importPathsOf))].sort()) {
      const imported = pkg.resolveImport(path);
      if (!imported || !isInScope(imported)) continue;
      if (!seen.has(imported)) visit(imported);
      for (const each of [imported, ...(units.get(imported)?.imports ?? [])]) imports.add(each);
    }
    units.set(pkg, { ...unit, imports });
  };
  visit(last);
  return [...units.values()];
}

export function variablesOf(unit: Unit): Variable[] {
  return homesIn(unit, 'var')
    .flatMap(entitiesOf)
    .filter((entity) => entity.kind === 'variable');
}

/** Again and again, the first in the source that depends on none that is still to come. All are of one package. */
export function initializersInOrder(variables: readonly Variable[], mentions: Mentions): Initializer[] {
  const bySpec = groupBy(variables, ({ spec }) => spec);
  const pending = [...bySpec.values()].map((set) => {
    const [first] = set;
    const isInDoubt = first !== undefined && variables.length > 1;
    const needs = isInDoubt ? mentions.usedBy(first, (pkg) => pkg === first.home?.pkg) : new Set<Member>();
    const isTangled = (first?.spec?.values.length ?? 0) > 1 && set.some((own) => needs.has(own));
    const others = [...needs].filter((need) => !set.some((own) => own === need));
    return { fn: first && initializerOf(first), variables: set, others, isTangled };
  });
  const unset = new Set<Member>(variables);
  const ordered: Initializer[] = [];
  while (pending.length > 0) {
    const ready = pending.findIndex(
      ({ others, isTangled }) => isTangled || !others.some((need) => unset.has(need)),
    );
    for (const initializer of pending.splice(Math.max(ready, 0), 1)) {
      ordered.push(initializer);
      for (const variable of initializer.variables) unset.delete(variable);
    }
  }
  return ordered;
}

export function functionsNamed(unit: Unit, name: 'init' | 'TestMain'): Func[] {
  return homesIn(unit, 'func')
    .filter(({ declaration: { names, receiverName } }) => names[0] === name && !receiverName)
    .flatMap((home) => funcOf(home) ?? []);
}

/** Those that mention the variable, directly or through functions and the values of other variables. */
export function initFunctionsUsing(variable: Variable, unit: Unit): Func[] {
  const mentions = new Mentions();
  return functionsNamed(unit, 'init').filter((func) =>
    mentions.usedBy(func, (pkg) => pkg === unit.pkg).has(variable),
  );
}

/** Its value neither reads nor changes another variable in scope, so it is the same whenever it is computed. */
export function standsAlone({ home, spec }: Variable, isInScope: Scope): boolean {
  if (!home || !spec?.values.length) return true;
  const isStateful = (member: Member): boolean =>
    member.home !== undefined && isInScope(member.home.pkg) && !isSentinel(member);
  const calls: Node[] = [];
  const enters = (node: Node): boolean => {
    if (node.kind === 'CallExpr') calls.push(node);
    return node.kind !== 'CallExpr' && node.kind !== 'FuncLit';
  };
  const read = mentionedIn(home, spec, enters).filter(({ kind }) => kind === 'variable');
  return ![...read, ...calls.flatMap((call) => mentionedIn(home, call))].some(isStateful);
}

/** Such as `var ErrEmpty = errors.New("empty")`, which by custom nothing changes. */
export function isSentinel(member: Member): boolean {
  if (member.kind !== 'variable' || !member.spec?.values.length) return false;
  return /^[Ee]rr/.test(member.name) && identical(member.type, errorType);
}

function homesIn({ pkg, files }: Unit, keyword: 'var' | 'func'): Home[] {
  return files
    .flatMap(({ declarations }) => declarations)
    .filter((declaration) => declaration.keyword === keyword)
    .map((declaration) => ({ pkg, declaration }));
}
