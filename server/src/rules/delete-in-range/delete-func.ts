/** Turns the loop into a call of `slices.DeleteFunc`, and its body into the function that decides. */
import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import type { Change } from '../../edit/change';
import { canComplete, targetOf } from '../../edit/control';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { isMapEntry, isSamePlace, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { freshName, isDeclaredAtTop, meansTheSameAt } from '../../edit/scope';
import type { Site } from '../../edit/site';
import { spellType } from '../../edit/spell';
import { anchorOf, insertAfter } from '../../edit/statements';
import { hasPackageSlices } from '../../edit/versions';
import { writesIn } from '../../edit/writes';
import type { Expr, RangeStmt, Span, Stmt } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { DeletionInRange } from './detect';

export function deleteFuncFix(site: Site, { ranging, ends }: DeletionInRange, target: Expr): Fix {
  const loop = ranging.node;
  return buildFix('Delete with `slices.DeleteFunc`', (change) => {
    if (!hasPackageSlices(site)) refuse('`slices.DeleteFunc` needs Go 1.21');
    if (!loop.declares || site.parentOf(loop)?.kind === 'LabeledStmt' || hasEffects(site, loop.subject)) {
      refuse('the loop is not a plain one');
    }
    if (!isSamePlace(site, target, loop.subject)) checkOtherTarget(change, site, loop, target);
    const [first, last] = [anchorOf(site, ends[0]).statement, anchorOf(site, ends[1]).statement];
    const deletion = { start: first.start, end: last.end };
    const name = nameElement(change, site, loop, deletion, target);
    const slice = shapeOf(site, loop.subject);
    const type =
      slice.kind === 'slice' ? spellType(change, site, loop.start, slice.element) : refuse('it is no slice');
    const call = `${qualify(change, site, loop.start, 'slices', 'DeleteFunc')}(${site.text(loop.subject)}`;
    const header = `${site.text(target)} = ${call}, func(${name} ${type}) bool`;
    change.replace(site, { start: loop.start, end: loop.subject.end }, header);
    returnVerdicts(change, site, loop, deletion, last);
    change.insert(site, loop.end, ')');
  });
}

/** The result is now assigned where the loop stood, even if nothing was deleted. */
function checkOtherTarget(change: Change, site: Site, loop: RangeStmt, target: Expr): void {
  if (hasEffects(site, target) || !meansTheSameAt(site, target, loop.start)) {
    refuse(`${site.quote(target)} cannot be assigned to outside the loop`);
  }
  const outer = site.enclosing(site.parentOf(loop) ?? loop, 'RangeStmt');
  const isPresent = target.kind === 'IndexExpr' && outer && isSamePlace(site, outer.subject, target.operand);
  if (isMapEntry(site, target) && !isPresent) {
    change.caution(mayChange(`${site.quote(target)} is set even if it was missing`));
  }
}

/** The function gets only the element, so each `s[i]` becomes its parameter, and nothing else may use `s` or `i`. */
function nameElement(change: Change, site: Site, loop: RangeStmt, deletion: Span, result: Expr): string {
  const { subject, value, body } = loop;
  const key = loop.key && site.variableOf(loop.key);
  const isNamed = value?.kind === 'Ident' && value.name !== '_';
  const name = isNamed ? value.name : freshName(change, site, loop, 'element', 'item');
  if (isDeclaredAtTop(site, body, name)) refuse(`the loop's body declares \`${name}\` again`);
  const elements = site
    .find(body, 'IndexExpr')
    .filter((index) => !contains(deletion, index) && isSamePlace(site, index.operand, subject))
    .filter(({ indices }) => indices.every((index) => site.variableOf(index) === key));
  const isOutside = (use: Expr): boolean => !contains(deletion, use);
  const slices = site
    .find(body, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr')
    .filter((use) => isSamePlace(site, use, subject) || isSamePlace(site, use, result));
  const stray = [...(key ? site.usesOf(key) : []), ...slices].find(
    (use) => isOutside(use) && !elements.some((element) => contains(element, use)),
  );
  const written = writesIn(site, body).map(({ target }) => target);
  const other = stray ?? written.find((target) => elements.some((element) => contains(target, element)));
  if (other) refuse(`the loop also uses ${site.quote(other)}, at ${site.where(other)}`);
  for (const element of elements) change.replace(site, element, name);
  return name;
}

function returnVerdicts(change: Change, site: Site, loop: RangeStmt, deletion: Span, last: Stmt): void {
  const { body } = loop;
  const { list } = anchorOf(site, last);
  const owner = site.parentOf(list);
  const [only, another] = body.statements;
  const isAlone = list.statements.every((statement) => contains(deletion, statement));
  const isTest = only?.kind === 'IfStmt' && only === owner && !another && !only.init && !only.otherwise;
  if (isTest && isAlone && !/\/[/*]/.test(site.text({ start: only.condition.end, end: only.end }))) {
    change.replace(site, { start: only.start, end: only.condition.start }, 'return ');
    change.remove(site, only.condition.end, only.end);
    return;
  }
  const end = list.statements.at(-1) ?? last;
  const continues = continuesOf(site, loop);
  for (const exit of continues) {
    if (exit !== end && deletion.end < exit.start && exit.end < list.end) {
      refuse('the turn can end in several ways');
    }
    change.replace(site, exit, `return ${exit === end}`);
  }
  const isLastOfTurn = canComplete(site, end) ? endsTurn(site, loop, end) : continues.includes(end);
  if (!isLastOfTurn) refuse('the turn goes on after the deletion');
  if (end === last) {
    change.replace(site, deletion, 'return true');
  } else {
    change.remove(site, deletion.start, site.file.text.slice(deletion.end).search(/\S/) + deletion.end);
    if (canComplete(site, end)) insertAfter(change, site, end, 'return true');
  }
  const final = body.statements.at(-1);
  if (final && list !== body && canComplete(site, final)) insertAfter(change, site, final, 'return false');
}

/** Refuses a body that does anything else which would mean something different in a func literal. */
function continuesOf(site: Site, loop: RangeStmt): Stmt[] {
  const owner = site.enclosing(loop, 'FuncLit');
  return site.find(loop.body, 'ReturnStmt', 'DeferStmt', 'BranchStmt').filter((statement) => {
    if (site.enclosing(statement, 'FuncLit') !== owner) return false;
    const target = statement.kind === 'BranchStmt' ? targetOf(site, statement) : undefined;
    if (target && contains(loop.body, target)) return false;
    const isContinue = statement.kind === 'BranchStmt' && statement.keyword === 'continue' && target === loop;
    return isContinue || refuse(`the loop has ${site.quote(statement)} in it`);
  });
}

/** Nothing of the turn is left once the statement is done. */
function endsTurn(site: Site, loop: RangeStmt, statement: Stmt): boolean {
  const { list } = anchorOf(site, statement);
  if (list.statements.at(-1) !== statement) return false;
  if (list === loop.body) return true;
  const outer = anchorOf(site, site.parentOf(list) ?? list).statement;
  return outer.kind !== 'ForStmt' && outer.kind !== 'RangeStmt' && endsTurn(site, loop, outer);
}
