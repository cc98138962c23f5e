import { remember } from '../base/memo';
import type { Block, Expr, Ident, Node, Span } from '../syntax/ast';
import type { ImportSpec } from '../syntax/source';
import { unparen } from '../syntax/walk';
import type { Entity } from '../types/entity';
import { lookupInPackage } from '../types/package';
import type { Type } from '../types/type';
import { lookupInUniverse } from '../types/universe';
import type { Change } from './change';
import type { Site } from './site';

const keywords = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map
   package range return select struct switch type var`.split(/\s+/),
);

/** What the function itself declares under the name, as seen from the offset. */
export function localAt(site: Site, name: string, offset: number): Entity | undefined {
  const visible = localsNamed(site, name).filter(({ scope }) => scope.start <= offset && offset <= scope.end);
  return visible.toSorted((a, b) => a.scope.start - b.scope.start).at(-1)?.entity;
}

/** Whether a statement directly in the block declares the name. */
export function isDeclaredAtTop(site: Site, block: Block, name: string): boolean {
  return localsNamed(site, name).some(({ scope }) => scope.start > block.start && scope.end === block.end);
}

/** Whether every name in the expression stands for the same thing at the offset. */
export function meansTheSameAt(site: Site, expr: Expr, offset: number): boolean {
  return scopedNamesIn(site, expr).every(
    ({ name, start }) => localAt(site, name, offset) === localAt(site, name, start),
  );
}

/** Whether a predeclared name such as `new` has its usual meaning at the offset. */
export function isPredeclaredAt(site: Site, name: string, offset: number): boolean {
  return !localAt(site, name, offset) && !isDeclaredOutside(site, name);
}

/** Whether the package or one of the file's imports declares the name. */
export function isDeclaredOutside(site: Site, name: string): boolean {
  const imports = site.file.imports.flatMap((group) => group.specs);
  return (
    lookupInPackage(site.pkg, name) !== undefined || imports.some((spec) => nameOfImport(site, spec) === name)
  );
}

export function nameOfImport({ pkg }: Site, { name, path }: ImportSpec): string {
  return name?.name ?? pkg.resolveImport(path)?.name ?? path.slice(path.lastIndexOf('/') + 1);
}

/** A name for a new variable whose scope is the region: it hides nothing, and nothing there hides it. */
export function freshName(
  change: Change,
  site: Site,
  region: Span,
  ...wishes: [string, ...string[]]
): string {
  const taken = remember(change.names, site, () => new Map<string, Span>());
  const mentioned = new Set(scopedNamesIn(site, region).map((ident) => ident.name));
  const isFree = (name: string): boolean =>
    !taken.has(name) &&
    !mentioned.has(name) &&
    !keywords.has(name) &&
    !lookupInUniverse(name) &&
    !localAt(site, name, region.start) &&
    !isDeclaredOutside(site, name);

  let name = wishes.find(isFree);
  for (let suffix = 2; name === undefined; suffix++) {
    if (isFree(wishes[0] + suffix)) name = wishes[0] + suffix;
  }
  taken.set(name, region);
  return name;
}

/** What a person might call a variable that holds the expression: `items` for `cart.Items()`. */
export function nameAfter(expr: Expr, otherwise: string): string {
  const inner = unparen(expr);
  if (inner.kind === 'CallExpr') return nameAfter(inner.callee, otherwise);
  return inner.kind === 'SelectorExpr' ? unexported(inner.name.name) : otherwise;
}

export function nameAfterType(type: Type, otherwise: string): string {
  return type.kind === 'named' ? unexported(type.entity.name) : otherwise;
}

/** `urlPath` for `URLPath`. */
function unexported(name: string): string {
  return name.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}+/u, (capitals) => capitals.toLowerCase());
}

/** The names in the region that are looked up in scopes: all but fields and methods. */
export function scopedNamesIn(site: Site, region: Span): Ident[] {
  return site.find(region, 'Ident').filter((ident) => {
    const parent = site.parentOf(ident);
    const entity = site.info.entityOf(ident);
    const isField = entity?.kind === 'variable' && entity.role === 'field' && !entity.embedded;
    return !isField && !(parent?.kind === 'SelectorExpr' && parent.name === ident);
  });
}

interface Local {
  readonly entity: Entity;
  readonly scope: Span;
}

/** Not cached, since an edit further up moves the offsets. */
function localsNamed(site: Site, name: string): Local[] {
  const locals: Local[] = [];
  for (const variable of site.info.variables) {
    const { ident, scope } = variable;
    if (variable.name !== name || !ident || !scope) continue;
    const start = Math.max(scope.start, startOfScope(site, ident));
    locals.push({ entity: variable, scope: { start, end: scope.end } });
  }
  for (const ident of site.identsNamed(name)) {
    const entity = site.info.entityOf(ident);
    if ((entity?.kind !== 'constant' && entity?.kind !== 'type') || entity.ident !== ident) continue;
    const { end } = site.enclosing(ident, 'Block', 'CaseClause', 'CommClause') ?? site.home.declaration;
    locals.push({ entity, scope: { start: ident.end, end } });
  }
  return locals;
}

/** A variable cannot be seen from its own initialiser. */
function startOfScope(site: Site, ident: Ident): number {
  const declarer: Node = site.parentOf(ident) ?? ident;
  if (declarer.kind === 'RangeStmt') return declarer.body.start;
  return declarer.kind === 'TypeSwitchStmt' ? declarer.subject.end + 1 : declarer.end;
}
