import type { AssignStmt, Expr, Ident } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Change } from './change';
import { endOfTrailingComment } from './layout';
import { refuse } from './refusal';
import { localAt, scopedNamesIn } from './scope';
import type { Site } from './site';
import { spellType } from './spell';
import { anchorOf, declareBefore, withLabel, type Anchor } from './statements';

/** Turns `:=` into `=`. The variables that it declared, but for those `dropped`, are declared before it. */
export function assignInsteadOfDeclaring(
  change: Change,
  site: Site,
  statement: AssignStmt,
  dropped: readonly Ident[],
): void {
  const operator = operatorOffset(site, statement);
  change.remove(site, operator, operator + 1);

  const kept = statement.left.flatMap((target) => declaredBy(site, target, dropped) ?? []);
  if (kept.length === 0) return;
  const anchor = anchorOf(site, statement);
  const hidden = scopedNamesIn(site, { start: anchor.statement.start, end: statement.end }).find((ident) =>
    kept.some((variable) => variable.name === ident.name && variable.ident !== ident),
  );
  if (hidden) refuse(`declaring \`${hidden.name}\` first would hide the one that the statement reads`);

  const lines = kept.map(({ name, type }) => `var ${name} ${spellType(change, site, statement.start, type)}`);
  if (anchor.statement === statement || !kept.some(({ name }) => clashesOutside(site, anchor, name))) {
    declareBefore(change, site, anchor, ...lines);
  } else {
    const { start, end } = withLabel(site, anchor.statement);
    change.insert(site, start, `{\n${lines.join('\n')}\n`);
    change.insert(site, endOfTrailingComment(site.file, end), '\n}');
  }
}

/** The offset of the `=`, `:=` or `+=`. */
function operatorOffset(site: Site, statement: AssignStmt): number {
  const afterTargets = statement.left.at(-1)?.end ?? statement.start;
  const gap = /^(\s|\/\*[^]*?\*\/)*/.exec(site.text({ start: afterTargets, end: statement.end }));
  return afterTargets + (gap?.[0].length ?? 0);
}

function declaredBy(site: Site, target: Expr, dropped: readonly Ident[]): Variable | undefined {
  const variable = site.variableOf(target);
  const isNew = variable?.ident === target && variable.name !== '_';
  return isNew && !dropped.some((ident) => ident === target) ? variable : undefined;
}

/** A variable that moves out of an `if` or `for` header is seen by the rest of the block. */
function clashesOutside(site: Site, { statement, list }: Anchor, name: string): boolean {
  const others = scopedNamesIn(site, list).filter((ident) => !contains(statement, ident));
  return localAt(site, name, statement.start) !== undefined || others.some((ident) => ident.name === name);
}
