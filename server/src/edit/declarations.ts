import type { AssignStmt, CompositeLit, Expr, GenDecl, Ident, Span, ValueSpec } from '../syntax/ast';
import type { Variable } from '../types/entity';
import { valueAssignedTo } from './assignments';
import type { Change } from './change';
import { endOfTrailingComment, startsLine } from './layout';
import { refuse } from './refusal';
import type { Site } from './site';
import { listHolding, type StatementList } from './statements';

/** A local variable's `:=` or `var`, where that is a statement of a block or clause. */
export interface LocalDeclaration {
  readonly name: Ident;
  readonly statement: AssignStmt | GenDecl;
  readonly list: StatementList;
  readonly spec: ValueSpec | undefined;
  readonly value: Expr | undefined;
  /** Its `:=` or spec declares no other name. */
  readonly isAlone: boolean;
}

export function declarationOf(site: Site, { ident: name }: Variable): LocalDeclaration | undefined {
  const parent = name && site.parentOf(name);
  const spec = parent?.kind === 'ValueSpec' ? parent : undefined;
  const statement = spec ? site.parentOf(spec) : parent;
  if (!name || (statement?.kind !== 'AssignStmt' && statement?.kind !== 'GenDecl')) return undefined;
  const list = listHolding(site, statement);
  const names = statement.kind === 'AssignStmt' ? statement.left : (spec?.names ?? []);
  return (
    list && { name, statement, list, spec, value: valueAssignedTo(site, name), isAlone: names.length === 1 }
  );
}

/** Removes the declaration and gives it as a statement, with the comment at the end of its line. */
export function cutDeclaration(change: Change, site: Site, declaration: LocalDeclaration): string {
  const { statement, spec, isAlone } = declaration;
  if (!isAlone) return cutFromShared(change, site, declaration);
  const isInGroup = spec && statement.kind === 'GenDecl' && statement.specs.length > 1;
  return isInGroup ? `var ${cutLine(change, site, spec)}` : cutLine(change, site, statement);
}

/** Removes a statement or a spec, and gives its text with the comment at the end of its line. */
export function cutLine(change: Change, site: Site, { start, end }: Span): string {
  const { file } = site;
  const withComment = endOfTrailingComment(file, end);
  const line = file.lines.lineOf(start);
  const ownsLine = startsLine(file, start) && withComment === file.lines.endOf(file.lines.lineOf(end));
  change.remove(site, ownsLine ? file.lines.endOf(line - 1) : start, withComment);
  return site.text({ start, end: withComment }).trimEnd();
}

/** Removes an element of a literal, and gives the comment at the end of its line. */
export function cutElement(change: Change, site: Site, literal: CompositeLit, element: Expr): string {
  const { file } = site;
  const withComma = { start: element.start, end: element.end + Number(file.text[element.end] === ',') };
  const lineEnd = file.lines.endOf(file.lines.lineOf(element.end));
  if (endOfTrailingComment(file, withComma.end) === lineEnd) {
    return cutLine(change, site, withComma).slice(withComma.end - withComma.start);
  }
  removeFromList(change, site, literal.elements, element);
  return '';
}

/** Removes one item of a list with commas between its items. */
function removeFromList(change: Change, site: Site, items: readonly Span[], item: Span): void {
  const [previous, next] = [items[items.indexOf(item) - 1], items[items.indexOf(item) + 1]];
  const comma = /^\s*,/.exec(site.text({ start: item.end, end: next?.start ?? item.end + 1 }));
  if (comma) change.remove(site, item.start, item.end + comma[0].length);
  else change.remove(site, previous?.end ?? item.start, item.end);
}

function cutFromShared(
  change: Change,
  site: Site,
  { name, statement, spec, value }: LocalDeclaration,
): string {
  const names = statement.kind === 'AssignStmt' ? statement.left : (spec?.names ?? []);
  const values = statement.kind === 'AssignStmt' ? statement.right : (spec?.values ?? []);
  const othersDeclare = names.some((other) => other !== name && site.variableOf(other)?.ident === other);
  if (!othersDeclare || (!value && values.length > 0)) {
    refuse(`\`${name.name}\` is declared together with others`);
  }
  removeFromList(change, site, names, name);
  if (value) removeFromList(change, site, values, value);
  const initial = value ? `= ${site.text(value)}` : '';
  return spec?.type ? `var ${name.name} ${site.text(spec.type)} ${initial}` : `${name.name} :${initial}`;
}
