import { remember } from '../base/memo';
import type { Func } from '../types/entity';
import { namedTypeName, qualifiedName } from '../types/names';
import type { Type } from '../types/type';
import type { SourcePackage } from '../workspace/package';
import type { Behaviour, ConcurrentUse, PackageFacts, Purpose, Resizing, TypeFacts } from './facts';
import { alternativesOf, regExpOf } from './pattern';
import { LIBRARY, STOPPING_NAMES } from './table';

/** Every call asks, so these rows have no wildcards and are found by name. */
const behaviours = new Map(
  Object.entries(LIBRARY.functions).flatMap(([pattern, behaviour]) =>
    alternativesOf(pattern).map((name) => [name, behaviour] as const),
  ),
);

const resizings = new Map(
  Object.entries(LIBRARY.resizing).flatMap(([pattern, resizing]) =>
    alternativesOf(pattern).map((name) => [name, resizing] as const),
  ),
);

const packageRows = rowFinder(LIBRARY.packages);
const computingRows = rowFinder(LIBRARY.computes);
const typeRows = rowFinder(LIBRARY.types);
const readOnlyRows = rowFinder(LIBRARY.readOnly);
const concurrentUseRows = rowFinder(LIBRARY.concurrentUse);
const purposeRows = rowFinder(LIBRARY.purposes);
const factsByImportPath = new Map<string, PackageFacts>();

export function behaviourOf(func: Func | undefined): Behaviour | undefined {
  return func && behaviours.get(qualifiedName(func));
}

/** By qualified name, which is known even of a package that has not been downloaded. */
export function resizingOf(name: string): Resizing | undefined {
  return resizings.get(name);
}

/** A guess, so it may only ever lead to silence. */
export function mayStopByName({ name }: Func): boolean {
  return STOPPING_NAMES.test(name);
}

export function packageFactsOf({ importPath }: SourcePackage): PackageFacts {
  return remember(factsByImportPath, importPath, () => Object.assign({}, ...packageRows(importPath)));
}

export function typeFactsOf(type: Type): TypeFacts {
  return Object.assign({}, ...typeRows(namedTypeName(type) ?? ''));
}

/** It writes nothing that its arguments reach. */
export function isReadOnly(func: Func): boolean {
  return readOnlyRows(qualifiedName(func)).at(-1) ?? false;
}

export function onlyComputes(qualified: string): boolean {
  return computingRows(qualified).at(-1) ?? false;
}

export function concurrentUseOf(qualified: string): ConcurrentUse | undefined {
  return concurrentUseRows(qualified).at(-1);
}

export function purposeOf(qualified: string | undefined): Purpose | undefined {
  return qualified === undefined ? undefined : purposeRows(qualified).at(-1);
}

function rowFinder<Row>(rows: Readonly<Record<string, Row>>): (name: string) => Row[] {
  const compiled = Object.entries(rows).map(([pattern, row]) => ({ regExp: regExpOf(pattern), row }));
  return (name) => compiled.filter(({ regExp }) => regExp.test(name)).map(({ row }) => row);
}
