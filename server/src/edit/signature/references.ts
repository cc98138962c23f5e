import { remember } from '../../base/memo';
import { takeStoring } from '../../base/shared-steps';
import type { Expr, Span } from '../../syntax/ast';
import { untilNextEdit } from '../../syntax/edits';
import { declarationsMentioning, indexOfWord } from '../../syntax/mentions';
import type { Declaration, Gap, SourceFile } from '../../syntax/source';
import { declarationAt } from '../../syntax/walk';
import type { Func, Home } from '../../types/entity';
import { homesHolding } from '../../types/holders';
import type { PackageFile, Users } from '../../workspace/package';
import { oncePerName } from '../file-memo';
import { refuse } from '../refusal';
import { baseName, siteOf, type Site } from '../site';

/** A mention of a function: its name, with the package or the receiver before it. */
export interface Reference {
  readonly site: Site;
  readonly expr: Expr;
}

/** Every mention in the user's code, tests and other targets included. It refuses when some could be missed. */
export function referencesTo(func: Func, home: Home): Reference[] {
  if (home.pkg.hasVariantOf(func.name)) {
    refuse(
      `a file for another platform or build tag declares \`${func.name}\` too`,
      'Change all of them by hand.',
    );
  }
  const users = home.pkg.usersOf(home.declaration.file);
  const unreadable = users.unreadableMentioning(func.name);
  if (unreadable) refuse(`a file that may use \`${func.name}\` cannot be edited: ${unreadable.message}`);
  const sites = func.receiver
    ? sitesOfMethod(users, home, func)
    : sitesMentioning(users.mentioning(func.name), func.name);
  return sites.flatMap((site) => referencesIn(site, func, home));
}

const byFile = untilNextEdit((homes: readonly Home[]) => {
  const declarations = new Map<SourceFile, Set<Declaration>>();
  for (const { declaration } of homes) {
    remember(declarations, declaration.file, () => new Set()).add(declaration);
  }
  return declarations;
});

/** Only code that has a value of the type can use its method. In its own folder, an undeclared name may give one. */
function sitesOfMethod(users: Users, home: Home, method: Func): Site[] {
  const holders = byFile(takeStoring(homesHolding(users, home)));
  return users.mentioning(method.name).flatMap((at) => {
    if (at.pkg.directory === home.pkg.directory) return sitesThatMayUse(at, method);
    const declarations = holders.get(at.file);
    return declarations
      ? sitesThatMayUse(at, method).filter((site) => declarations.has(site.home.declaration))
      : [];
  });
}

/** Many types may have a method of one name, and each one's fix must not go through the uses of them all. */
function sitesThatMayUse(at: PackageFile, method: Func): Site[] {
  const users = usersByReceiver(at, method.name);
  const mayUse = new Set([...(users.get(receiverNameOf(method)) ?? []), ...(users.get(undefined) ?? [])]);
  return [...mayUse]
    .sort((a, b) => a - b)
    .flatMap((start) => {
      const declaration = declarationAt(at.file, start);
      return declaration ? siteOf({ pkg: at.pkg, declaration }) : [];
    });
}

/** Where declarations start, by the name of the type whose method they mention. Those under undefined could mean any. */
const usersByReceiver = oncePerName((at, name) => {
  const users = new Map<string | undefined, number[]>();
  for (const site of sitesMentioning([at], name)) {
    const { declaration } = site.home;
    const receivers = unreadUseIn(site, name) ? [undefined] : receiversIn(site, name);
    for (const receiver of new Set(receivers)) remember(users, receiver, () => []).push(declaration.start);
  }
  return users;
});

function receiversIn(site: Site, name: string): (string | undefined)[] {
  return site.identsNamed(name).flatMap((ident) => {
    const entity = site.info.entityOf(ident);
    if (entity) return entity.kind === 'func' ? [receiverNameOf(entity)] : [];
    return site.parentOf(ident)?.kind === 'SelectorExpr' ? [undefined] : [];
  });
}

function receiverNameOf({ home }: Func): string {
  return home?.declaration.receiverName ?? '';
}

function unreadUseIn(site: Site, name: string): Span | undefined {
  const { declaration } = site.home;
  const mayHideUse = ({ span, cause }: Gap): boolean =>
    cause === 'unread' && indexOfWord(site.text(span), name) >= 0;
  return declaration.hasErrors() ? declaration : declaration.gaps().find(mayHideUse)?.span;
}

/** Only these declarations need to be parsed to find the name's uses. */
export function sitesMentioning(files: readonly PackageFile[], name: string): Site[] {
  return files.flatMap(({ pkg, file }) =>
    [...declarationsMentioning(file, name)].map((declaration) => siteOf({ pkg, declaration })),
  );
}

/** One declaration gives an entity for each target, and for each path that links lead to it by. */
export function isSameFunc(a: Func, b: Func): boolean {
  if (a.ident === b.ident) return true;
  const [first, second] = [a, b].map(({ home }) => home?.pkg.realPathOf(home.declaration.file));
  return first !== undefined && first === second && a.ident?.start === b.ident?.start;
}

function referencesIn(site: Site, func: Func, home: Home): Reference[] {
  const unread = unreadUseIn(site, func.name);
  if (unread) refuse(`the code at ${site.where(unread)} has a syntax error`);
  return site.identsNamed(func.name).flatMap((ident) => {
    if (ident === func.ident) return [];
    const parent = site.parentOf(ident);
    const expr = parent?.kind === 'SelectorExpr' && parent.name === ident ? parent : ident;
    const entity = site.info.entityOf(ident);
    if (!entity && func.receiver && expr.kind === 'SelectorExpr' && !isPlainlyForeign(site, expr.operand)) {
      refuse(`it is not known whether ${site.quote(expr)} at ${site.where(expr)} means this method`);
    }
    if (!entity && expr === ident && !func.receiver && isLeftOutBeside(site, home)) {
      refuse(`${baseName(site.file)} may use \`${func.name}\`, and no build has that file`);
    }
    return entity?.kind === 'func' && isSameFunc(entity, func) ? { site, expr } : [];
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

/** A file that is tagged `ignore` may be run together with its neighbours, by naming them all. */
function isLeftOutBeside({ pkg }: Site, home: Home): boolean {
  const isNamesake = pkg.directory === home.pkg.directory && pkg.name === home.pkg.name;
  return isNamesake && ![...pkg.files, ...pkg.testFiles()].includes(home.declaration.file);
}
