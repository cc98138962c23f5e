import { noteRead } from '../base/inputs';
import { inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import type { Entity, Func, Home } from './entity';
import type { TypeInfo } from './info';
import { scopeOf } from './package-scope';

/** Checks the whole declaration. The result is kept until its body changes, or anything that it looked up. */
export function typeInfoOf({ pkg, declaration }: Home): TypeInfo {
  noteRead(inputs.text(declaration));
  return scopeOf(pkg).topLevel(declaration).info;
}

/** Frees a function's tree and types. If they are wanted after all, they are made anew, with other identities. */
export function releaseBody({ pkg, declaration }: Home): void {
  if (declaration.keyword !== 'func') return;
  scopeOf(pkg).topLevel(declaration).releaseInfo();
  declaration.releaseBody();
}

export function funcOf({ pkg, declaration }: Home): Func | undefined {
  noteRead(inputs.header(pkg.directory, declaration));
  return scopeOf(pkg).topLevel(declaration).func;
}

/** What a top-level declaration declares. These last until its header changes, or anything that the header looked up. */
export function entitiesOf({ pkg, declaration }: Home): Entity[] {
  noteRead(inputs.header(pkg.directory, declaration));
  return scopeOf(pkg).topLevel(declaration).entities;
}

/** A package-level name, exported or not, outside the test files. A query that asks must be volatile. */
export function lookupInPackage(pkg: SourcePackage, name: string): Entity | undefined {
  return scopeOf(pkg).view(false).lookup(name, undefined);
}
