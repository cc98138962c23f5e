import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import { canComplete } from '../../edit/control';
import type { Fix } from '../../edit/fix';
import { endOfTrailingComment, startsLine } from '../../edit/layout';
import { refuse } from '../../edit/refusal';
import { isComparedWithNil } from '../../edit/retype';
import { scopedNamesIn } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { insertAfter, listHolding } from '../../edit/statements';
import { STOPPING_NAMES } from '../../library/table';
import type { Expr, IfStmt, Node, Span, Stmt } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';

/**
 * Moves the statements from the use up to the `if` that reads the error or `ok` to below that `if`. There is no fix
 * unless that `if` is in the same block and leaves on a failure.
 */
export function moveBelowTestFixes(home: Home, use: Node, status: Node): Fix[] {
  const site = siteOf(home);
  const test = site.enclosing(status, 'IfStmt');
  if (!test || status.kind !== 'Ident' || test.init || !isEnteredOnFailure(site, test.condition, status)) {
    return [];
  }
  const statements = listHolding(site, test)?.statements ?? [];
  const first = statements.findIndex((statement) => contains(statement, use));
  const moved = first < 0 ? [] : statements.slice(first, statements.indexOf(test));
  const [head, last] = [moved[0], moved.at(-1)];
  if (!head || !last || !leaves(site, test)) return [];

  const title = `Move ${site.quote(head)} below the test of ${site.quote(status)}`;
  const fix = buildFix(title, (change) => {
    const span = { start: startWithComments(site, head), end: endOfTrailingComment(site.file, last.end) };
    if (!startsLine(site.file, span.start) || !startsLine(site.file, test.start)) {
      refuse('it shares its line with another statement');
    }
    const needed = scopedNamesIn(site, test).find((name) => {
      const declared = site.variableOf(name)?.ident;
      return declared && site.variableOf(name)?.role === 'local' && contains(span, declared);
    });
    if (needed) refuse(`the test uses ${site.quote(needed)}, which would be declared after it`);
    const isOnlyAboutFailure = !test.otherwise && site.find(test.condition, 'Ident').length <= 2;
    if (!isOnlyAboutFailure) change.caution(mayChange('it also comes after the rest of that `if`'));
    change.remove(site, span.start, startWithComments(site, test));
    insertAfter(change, site, test, site.text(span).trimEnd());
  });
  return [fix];
}

/** `err != nil` or `!ok`, perhaps with other cases beside it. */
function isEnteredOnFailure(site: Site, written: Expr, status: Expr): boolean {
  const condition = unparen(written);
  if (condition.kind === 'UnaryExpr') {
    return condition.operator === '!' && unparen(condition.operand) === status;
  }
  if (condition.kind !== 'BinaryExpr' || !contains(condition, status)) return false;
  if (condition.operator === '||') {
    return [condition.left, condition.right].some((side) => isEnteredOnFailure(site, side, status));
  }
  return condition.operator === '!=' && isComparedWithNil(site, status);
}

function leaves(site: Site, { body }: IfStmt): boolean {
  const last = body.statements.at(-1);
  const call = last?.kind === 'ExprStmt' && last.expression.kind === 'CallExpr' ? last.expression : undefined;
  const name = call && site.find(call.callee, 'Ident').at(-1)?.name;
  return !canComplete(site, body) || STOPPING_NAMES.test(name ?? '');
}

/** The comments on the lines just above a statement belong to it. */
function startWithComments({ file }: Site, statement: Stmt): number {
  const isJustAbove = (comment: Span, start: number): boolean =>
    startsLine(file, comment.start) && file.lines.lineOf(comment.end) + 1 === file.lines.lineOf(start);
  return file
    .comments()
    .reduceRight((start, comment) => (isJustAbove(comment, start) ? comment.start : start), statement.start);
}
