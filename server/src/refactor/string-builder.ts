/** A string that `+=` lengthens in a loop becomes a `strings.Builder` of the same name, which copies each byte once. */
import type { Change } from '../edit/change';
import { repeatsSince } from '../edit/control';
import { declarationOf, type LocalDeclaration } from '../edit/declarations';
import { hasEffects } from '../edit/effects';
import { qualify } from '../edit/imports';
import { newLineLike } from '../edit/layout';
import { refuse } from '../edit/refusal';
import type { Site } from '../edit/site';
import { listHolding } from '../edit/statements';
import { isCaptured, writesTo } from '../edit/writes';
import type { AssignStmt, Expr, Node } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { type Cursor, offer, type Refactoring } from './refactoring';

/** On the variable's name, or on a `+=` to it. */
export function useStringBuilder({ site, node }: Cursor): Refactoring[] {
  const named = isAddition(node) ? node.left[0] : node;
  const variable = named?.kind === 'Ident' ? site.variableOf(named) : undefined;
  if (variable?.role !== 'local' || variable.type.kind !== 'basic' || variable.type.name !== 'string') {
    return [];
  }
  const declaration = declarationOf(site, variable);
  if (!declaration) return [];
  const isRepeated = writesTo(site, variable).some(
    (write) => isAddition(write.node) && repeatsSince(site, write.node, declaration.statement),
  );
  if (!isRepeated) return [];
  return [
    offer(`Build \`${variable.name}\` with a \`strings.Builder\``, undefined, (change) =>
      rewrite(change, site, variable, declaration),
    ),
  ];
}

function isAddition(node: Node): node is AssignStmt {
  return node.kind === 'AssignStmt' && node.operator === '+';
}

function rewrite(change: Change, site: Site, variable: Variable, declaration: LocalDeclaration): void {
  const { name } = variable;
  if (isCaptured(site, variable)) refuse(`a func literal uses \`${name}\``);
  redeclare(change, site, declaration);
  const writes = writesTo(site, variable).filter(({ node }) => node !== declaration.statement);
  for (const { node } of writes) {
    const value = node.kind === 'AssignStmt' && node.left.length === 1 ? node.right[0] : undefined;
    if (value && isAddition(node)) writePieces(change, site, variable, node, value);
    else if (value && isEmptyString(site, value)) change.replace(site, node, `${name}.Reset()`);
    else refuse(`${site.quote(node)} at ${site.where(node)} does not just add to \`${name}\``);
  }
  const reads = site.usesOf(variable).filter((use) => !writes.some(({ target }) => contains(target, use)));
  for (const use of reads) change.replace(site, use, `${name}.String()`);
}

function redeclare(change: Change, site: Site, { name, statement, value, isAlone }: LocalDeclaration): void {
  if (!isAlone || (statement.kind === 'GenDecl' && statement.specs.length > 1)) {
    refuse(`\`${name.name}\` is declared together with other variables`, 'Give it a declaration of its own.');
  }
  const declared = `var ${name.name} ${qualify(change, site, statement.start, 'strings', 'Builder')}`;
  if (!value || isEmptyString(site, value)) return change.replace(site, statement, declared);
  if (site.identsNamed(name.name).some((ident) => contains(value, ident))) {
    refuse(`\`${name.name}\` starts from something else of the same name`);
  }
  const opening = `${declared}${newLineLike(site.file, statement.start)}${name.name}.WriteString(`;
  change.replace(site, { start: statement.start, end: value.start }, opening);
  change.replace(site, { start: value.end, end: statement.end }, ')');
}

/** `a + b` would still make a string, so each piece is written by itself where nothing can tell. */
function writePieces(
  change: Change,
  site: Site,
  variable: Variable,
  statement: AssignStmt,
  value: Expr,
): void {
  const readsItself = site.usesOf(variable).some((use) => contains(value, use));
  // Go reads the variables of an expression after its calls, which may have changed them.
  const isSplit =
    !readsItself &&
    listHolding(site, statement) &&
    !site.text(value).includes('\n') &&
    !hasEffects(site, value);
  const pieces = isSplit ? piecesOf(site, value) : [value];
  const call = `${variable.name}.WriteString(`;
  let { start } = statement;
  for (const piece of pieces) {
    const closing = piece === pieces[0] ? '' : `)${newLineLike(site.file, statement.start)}`;
    change.replace(site, { start, end: piece.start }, closing + call);
    start = piece.end;
  }
  change.insert(site, statement.end, ')');
}

function piecesOf(site: Site, expr: Expr): Expr[] {
  const isJoined = expr.kind === 'BinaryExpr' && !site.info.constantOf(expr);
  return isJoined ? [...piecesOf(site, expr.left), expr.right] : [expr];
}

function isEmptyString(site: Site, expr: Expr): boolean {
  return ['""', '``'].includes(site.text(expr));
}
