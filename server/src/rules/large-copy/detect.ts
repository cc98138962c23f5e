/** The parameters, receivers and range variables of a package that copy a large value. */
import { remember } from '../../base/memo';
import type { FactCache, Query } from '../../flow/cache';
import { functionsOf } from '../../ir/functions';
import type { IrFunction, Local } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import type { Ident, RangeStmt } from '../../syntax/ast';
import { indexOfWord } from '../../syntax/mentions';
import type { Declaration, SourceFile } from '../../syntax/source';
import type { Home, Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { sizeOf } from '../../types/layout';
import { funcOf } from '../../types/package';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { isGenerated } from '../../workspace/generated';
import type { SourcePackage } from '../../workspace/package';
import { hasFixedSignature } from '../shared/fixed-signature';
import { isInTestFile } from '../shared/test-code';

export interface LargeCopy {
  readonly fn: IrFunction;
  readonly variable: Variable;
  readonly ident: Ident;
  readonly role: Local['role'];
  readonly range: RangeStmt | undefined;
  readonly size: number;
}

const queries = new Map<number, Query<IrFunction, LargeCopy[][]>>();

/** The copies that are the first of their type in the package, each with the others of that type. */
export function firstLargeCopiesIn(
  cache: FactCache,
  fn: IrFunction,
  limit: number,
): { first: LargeCopy; others: LargeCopy[] }[] {
  const own = isInTestFile(fn) ? [] : largeCopiesIn(fn, limit);
  if (own.length === 0) return [];
  const groups = cache.get(remember(queries, limit, queryFor), fn);
  const canChange = ({ role, fn: owner }: LargeCopy): boolean =>
    role !== 'param' || !hasFixedSignature(cache, owner);
  return own.flatMap((copy, index) => {
    const alike = groups[index] ?? [];
    const first = alike.find(canChange);
    if (!first || !isSameCopy(first, copy)) return [];
    return { first: copy, others: alike.filter((other) => other !== first) };
  });
}

/** A body that was freed and parsed again has new nodes. */
function isSameCopy(a: LargeCopy, b: LargeCopy): boolean {
  return a.fn.home.declaration === b.fn.home.declaration && a.ident.start === b.ident.start;
}

/** For each of the function's copies, the package's copies of that type, in source order. */
function queryFor(limit: number): Query<IrFunction, LargeCopy[][]> {
  return {
    volatile: true,
    same: (before, after) =>
      before.length === after.length && before.every((group, index) => areSame(group, after[index] ?? [])),
    compute(cache, fn) {
      const own = largeCopiesIn(fn, limit);
      const { pkg, declaration } = fn.home;
      // Generated code is checked only when it is asked for by name, and then stands alone.
      const all = isGenerated(declaration.file) ? new CopiesByType(own) : packageCopies(cache, pkg, limit);
      return own.map((copy) => all.alike(copy));
    },
  };
}

function areSame(a: readonly LargeCopy[], b: readonly LargeCopy[]): boolean {
  return a.length === b.length && a.every(({ variable }, index) => variable === b[index]?.variable);
}

class CopiesByType {
  /** By something that identical types have in common. */
  private readonly groups = new Map<string | number, { type: Type; copies: LargeCopy[] }[]>();

  constructor(copies: readonly LargeCopy[]) {
    for (const copy of copies) this.alike(copy).push(copy);
  }

  alike({ variable: { type }, size }: LargeCopy): LargeCopy[] {
    const candidates = remember(this.groups, type.kind === 'named' ? type.entity.name : size, () => []);
    const known = candidates.find((group) => identical(group.type, type));
    if (known) return known.copies;
    const copies: LargeCopy[] = [];
    candidates.push({ type, copies });
    return copies;
  }
}

/** The searches made since the last edit, which all the functions of a package share. */
const searchedSinceEdit: Query<FactCache, WeakMap<SourcePackage, Map<number, CopiesByType>>> = {
  volatile: true,
  compute: () => new WeakMap(),
};

function packageCopies(cache: FactCache, pkg: SourcePackage, limit: number): CopiesByType {
  const byLimit = remember(cache.get(searchedSinceEdit, cache), pkg, () => new Map());
  return remember(
    byLimit,
    limit,
    () =>
      new CopiesByType(
        pkg.files.filter((file) => !isGenerated(file)).flatMap((file) => fileCopies(pkg, file, limit)),
      ),
  );
}

function fileCopies(pkg: SourcePackage, file: SourceFile, limit: number): LargeCopy[] {
  return file.declarations
    .filter((declaration) => mayCopy({ pkg, declaration }, limit))
    .flatMap((declaration) => functionsOf({ pkg, declaration }))
    .flatMap((fn) => largeCopiesIn(fn, limit))
    .sort((a, b) => a.ident.start - b.ident.start);
}

/** Spares the parsing of bodies that have no loop or literal. */
function mayCopy(home: Home, limit: number): boolean {
  const { declaration, pkg } = home;
  if (declaration.keyword !== 'func' && declaration.keyword !== 'var') return false;
  const func = declaration.keyword === 'func' ? funcOf(home) : undefined;
  const inputs = [func?.receiver ?? [], func?.type.params ?? []].flat();
  const isCandidate =
    hasLoopOrLiteral(declaration) || inputs.some(({ type }) => largeSizeOf(pkg, type, limit));
  return isCandidate && !declaration.hasErrors();
}

function hasLoopOrLiteral({ file, start, end }: Declaration): boolean {
  const text = file.text.slice(start + 1, end);
  return indexOfWord(text, 'range') >= 0 || indexOfWord(text, 'func') >= 0;
}

function largeCopiesIn(fn: IrFunction, limit: number): LargeCopy[] {
  return fn.locals.flatMap(({ variable, role, loop, type }) => {
    const ident = variable?.ident;
    const range = loop?.node.kind === 'RangeStmt' && loop.node.value === ident ? loop.node : undefined;
    if (!variable || !ident || ident.name === '_' || (role !== 'param' && role !== 'receiver' && !range)) {
      return [];
    }
    const size = largeSizeOf(fn.home.pkg, type, limit);
    return size === undefined || isChanged(fn, variable) ? [] : { fn, variable, ident, role, range, size };
  });
}

/** Then the function needs its copy. */
function isChanged(fn: IrFunction, variable: Variable): boolean {
  return settingsOf(fn, variable).stores.some(({ store }) => store.target.node !== variable.ident);
}

function largeSizeOf({ target }: SourcePackage, type: Type, limit: number): number | undefined {
  // A pointer to a slice or an interface would only be `needless-pointer`, however low the limit is set.
  if (kindOf(type) !== 'struct' && kindOf(type) !== 'array') return undefined;
  const size = sizeOf(type, target);
  return size !== undefined && size > limit ? size : undefined;
}
