import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { assignInsteadOfDeclaring } from '../../edit/redeclare';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { reassignmentsOf } from '../../edit/writes';
import type { AssignStmt, Ident } from '../../syntax/ast';
import type { Home } from '../../types/entity';

/** `:=` becomes `=`. `shadowing` are its names that were meant to be the outer variables. */
export function assignOuterFix(home: Home, statement: AssignStmt, shadowing: readonly Ident[]): Fix {
  const site = siteOf(home);
  const names = shadowing.map(({ name }) => `\`${name}\``).join(' and ');
  return buildFix(`Assign to the outer ${names}`, (change) => {
    assignInsteadOfDeclaring(change, site, statement, shadowing);
    for (const ident of shadowing) requireNoRedeclaration(site, ident, statement);
  });
}

/** A later `x, err := …` in the same block reuses `x` now, and would declare it anew. */
function requireNoRedeclaration(site: Site, ident: Ident, statement: AssignStmt): void {
  const inner = site.variableOf(ident);
  const again = (inner ? reassignmentsOf(site, inner) : []).find(
    ({ node }) => node !== statement && node.kind === 'AssignStmt' && node.operator === ':=',
  );
  if (again) refuse(`the \`:=\` at ${site.where(again.node)} would declare \`${ident.name}\` again`);
}
