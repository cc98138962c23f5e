import type { Expr } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import type { Func, Home } from '../../types/entity';
import type { SourcePackage } from '../../workspace/package';
import { refuse } from '../refusal';
import { baseName, siteOf, type Site } from '../site';

/** A mention of a function: its name, with the package or the receiver before it. */
export interface Reference {
  readonly site: Site;
  readonly expr: Expr;
}

/** Every mention in the user's code, tests included. It refuses when some could be missed. */
export function referencesTo(func: Func, home: Home): Reference[] {
  if (home.pkg.hasVariantOf(func.name)) {
    refuse(`a file for another platform or build tag declares \`${func.name}\` too`);
  }
  const users = home.pkg.dependents();
  for (const pkg of users) {
    const unseen = pkg.excludedFiles().find((file) => mentionsInCode(file, func.name));
    if (unseen) refuse(`${baseName(unseen)} may use \`${func.name}\`, and this build leaves that file out`);
  }
  return sitesMentioning(users, func.name).flatMap((site) => referencesIn(site, func));
}

/** Only these declarations need to be parsed to find the name's uses. */
export function sitesMentioning(packages: readonly SourcePackage[], name: string): Site[] {
  const word = wholeWord(name);
  return homesIn(packages)
    .filter(({ declaration }) => textOf(declaration.file, declaration).search(word) >= 0)
    .map(siteOf);
}

/** Every declaration of the packages and their tests. */
export function homesIn(packages: readonly SourcePackage[]): Home[] {
  const homes = new Map<string, Home[]>();
  for (const user of packages) {
    for (const { path, declarations } of [...user.files, ...user.testFiles()]) {
      const inFile = declarations.map((declaration) => ({ pkg: user, declaration }));
      if (!homes.has(path)) homes.set(path, inFile);
    }
  }
  return [...homes.values()].flat();
}

function referencesIn(site: Site, func: Func): Reference[] {
  const { declaration } = site.home;
  if (declaration.hasErrors()) refuse(`the code at ${site.where(declaration)} has a syntax error`);
  return site.identsNamed(func.name).flatMap((ident) => {
    if (ident === func.ident) return [];
    const parent = site.parentOf(ident);
    const expr = parent?.kind === 'SelectorExpr' && parent.name === ident ? parent : ident;
    const entity = site.info.entityOf(ident);
    if (!entity && func.receiver && expr.kind === 'SelectorExpr' && !isPlainlyForeign(site, expr.operand)) {
      refuse(`it is not known whether ${site.quote(expr)} at ${site.where(expr)} means this method`);
    }
    return entity?.kind === 'func' && entity.ident === func.ident ? { site, expr } : [];
  });
}

/** A package, or a variable or field that is declared with a type which could not be resolved. */
function isPlainlyForeign(site: Site, operand: Expr): boolean {
  const name = operand.kind === 'SelectorExpr' ? operand.name : operand;
  const entity = name.kind === 'Ident' ? site.info.entityOf(name) : undefined;
  if (entity?.kind === 'package') return true;
  if (entity?.kind !== 'variable' || !entity.home || !entity.ident) return false;
  const declarer = siteOf(entity.home).enclosing(
    entity.ident,
    'Field',
    'ValueSpec',
    'AssignStmt',
    'RangeStmt',
  );
  return (declarer?.kind === 'Field' || declarer?.kind === 'ValueSpec') && declarer.type !== undefined;
}

function mentionsInCode(file: SourceFile, name: string): boolean {
  return [...file.text.matchAll(wholeWord(name))].some(
    ({ index }) => !file.comments().some(({ start, end }) => start <= index && index < end),
  );
}

function wholeWord(name: string): RegExp {
  return new RegExp(`(?<![\\p{L}\\p{N}_])${name}(?![\\p{L}\\p{N}_])`, 'gu');
}
