/**
 * A slice or map that a loop fills is made large enough at once. A slice's capacity shows only through `cap`, a
 * reslice, and two slices on one array, so the title has a caveat unless the function does none of that.
 */
import { changes, mayChange } from '../edit/caveat';
import type { Change } from '../edit/change';
import { declarationOf, type LocalDeclaration } from '../edit/declarations';
import { hasEffects } from '../edit/effects';
import type { Caveat } from '../edit/fix';
import { qualify } from '../edit/imports';
import { shapeOf } from '../edit/places';
import { refuse } from '../edit/refusal';
import { meansTheSameAt } from '../edit/scope';
import type { Site } from '../edit/site';
import { builtin } from '../edit/spell';
import { insertBefore, listHolding } from '../edit/statements';
import { hasPackageSlices } from '../edit/versions';
import { isAliased, writesAffecting, writesIn } from '../edit/writes';
import type { AssignStmt, Expr, Ident, Node, RangeStmt } from '../syntax/ast';
import { contains, unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { type Cursor, offer, type Refactoring } from './refactoring';

interface Filling {
  readonly variable: Variable;
  readonly declaration: LocalDeclaration;
  readonly loop: RangeStmt;
  /** The statement of the loop that adds one element or entry. */
  readonly addition: AssignStmt;
}

/** On the declaration of an empty slice or map, or on the statement that adds to it. */
export function giveCapacity({ site, node }: Cursor): Refactoring[] {
  const filling = fillingAt(site, node);
  if (!filling) return [];
  const { variable, declaration, loop } = filling;
  const isMap = shapeOf(site, declaration.name).kind === 'map';
  const action = `Give \`${variable.name}\` ${isMap ? 'room' : 'a capacity'} for all of ${site.quote(loop.subject)}`;
  const caveat = isMap ? undefined : caveatOf(site, filling);
  return [offer(action, caveat, (change) => reserve(change, site, filling, isMap))];
}

function fillingAt(site: Site, node: Node): Filling | undefined {
  const statement = site.enclosing(node, 'AssignStmt', 'GenDecl', 'Block');
  const [name] = statement && statement.kind !== 'Block' ? site.find(statement, 'Ident') : [];
  const variable = name && site.variableOf(name);
  const declaration = variable?.role === 'local' ? declarationOf(site, variable) : undefined;
  if (!variable || !declaration?.isAlone || !startsEmpty(site, declaration)) return undefined;

  const addition = site
    .usesOf(variable)
    .map((use) => site.enclosing(use, 'AssignStmt'))
    .find((each) => each && addsOne(site, each, variable));
  const loop = addition && site.enclosing(addition, 'RangeStmt', 'ForStmt', 'FuncLit');
  if (!addition || loop?.kind !== 'RangeStmt' || listHolding(site, loop) !== declaration.list) {
    return undefined;
  }
  const isAtCursor = statement === addition || statement === declaration.statement;
  const hasLength = ['slice', 'array', 'map'].includes(shapeOf(site, loop.subject).kind);
  return isAtCursor && hasLength && isNamed(loop.subject)
    ? { variable, declaration, loop, addition }
    : undefined;
}

function startsEmpty(site: Site, { name, value, spec }: LocalDeclaration): boolean {
  const { kind } = shapeOf(site, name);
  if (!value) return kind === 'slice' && spec?.values.length === 0 && hasPackageSlices(site);
  if (kind !== 'slice' && kind !== 'map') return false;
  if (value.kind === 'CompositeLit') return value.elements.length === 0;
  if (value.kind !== 'CallExpr' || site.builtinOf(value) !== 'make') return false;
  const [, length, capacity] = value.args;
  return kind === 'map' ? !length : length !== undefined && site.text(length) === '0' && !capacity;
}

function addsOne(site: Site, statement: AssignStmt, variable: Variable): boolean {
  const [target] = statement.left;
  if (target?.kind === 'IndexExpr') {
    return site.variableOf(target.operand) === variable && shapeOf(site, target.operand).kind === 'map';
  }
  const [call] = statement.right;
  return (
    appendsTo(site, statement, variable) &&
    call?.kind === 'CallExpr' &&
    call.args.length === 2 &&
    !call.spread
  );
}

/** `s = append(s, …)`. */
function appendsTo(
  site: Site,
  { left: [target, other], right: [call] }: AssignStmt,
  variable: Variable,
): boolean {
  const [base] = call?.kind === 'CallExpr' && site.builtinOf(call) === 'append' ? call.args : [];
  return !other && [target, base].every((each) => each && site.variableOf(each) === variable);
}

/** Evaluating it once more does nothing. */
function isNamed(expr: Expr): boolean {
  const inner = unparen(expr);
  return inner.kind === 'Ident' || (inner.kind === 'SelectorExpr' && isNamed(inner.operand));
}

function caveatOf(site: Site, filling: Filling): Caveat | undefined {
  const { variable, declaration } = filling;
  if (!declaration.value && !staysNilIfEmpty(site, filling)) {
    return changes('it is not nil when it stays empty');
  }
  const isHidden =
    !isAliased(site, variable) && site.usesOf(variable).every((use) => hidesCapacity(site, filling, use));
  return isHidden ? undefined : mayChange('`append` moves it to a new array at other times');
}

/** `slices.Grow` leaves nil alone for no elements, and here each turn adds one. */
function staysNilIfEmpty(site: Site, { variable, loop, addition }: Filling): boolean {
  const before = { start: loop.body.start, end: addition.start };
  const isSeenBefore = site.usesOf(variable).some((use) => contains(before, use));
  const maySkip = site.find(before, 'BranchStmt').length > 0;
  return listHolding(site, addition) === loop.body && !isSeenBefore && !maySkip;
}

function hidesCapacity(site: Site, { variable, loop }: Filling, use: Ident): boolean {
  const { outer, parent } = site.contextOf(use);
  const statement = site.enclosing(use, 'AssignStmt');
  const isAppending = (each: Node | undefined): boolean =>
    each?.kind === 'AssignStmt' && appendsTo(site, each, variable);
  if (parent?.kind === 'AssignStmt' && parent.left.includes(outer)) return true;
  if (parent?.kind === 'CallExpr' && site.builtinOf(parent) === 'append' && parent.args[0] === outer) {
    return isAppending(statement) && statement?.right[0] === parent;
  }
  if (site.builtinOf(parent) === 'cap' || parent?.kind === 'SliceExpr') return false;
  if (site.builtinOf(parent) === 'len' || parent?.kind === 'ReturnStmt') return true;
  // Once it is full, whoever gets it has the array that it keeps.
  const isFull =
    use.start > loop.end &&
    !site.usesOf(variable).some((other) => other.start > loop.end && isAppending(site.parentOf(other)));
  if (parent?.kind !== 'IndexExpr') return isFull;
  return (
    isFull ||
    !writesIn(site, site.home.declaration).some(({ target, assigns }) => !assigns && contains(target, use))
  );
}

function reserve(change: Change, site: Site, filling: Filling, isMap: boolean): void {
  const { variable, declaration, loop } = filling;
  const { value, statement } = declaration;
  const offset = value ? statement.start : loop.start;
  const size = `${builtin(site, offset, 'len')}(${site.text(loop.subject)})`;
  if (!value) {
    const grow = qualify(change, site, offset, 'slices', 'Grow');
    return insertBefore(change, site, loop, `${variable.name} = ${grow}(${variable.name}, ${size})`);
  }
  requireKnownEarly(site, filling);
  if (value.kind === 'CallExpr') return change.insert(site, value.args.at(-1)?.end ?? value.end, `, ${size}`);
  const type = value.kind === 'CompositeLit' && value.type ? site.text(value.type) : '';
  change.replace(site, value, `${builtin(site, offset, 'make')}(${type}, ${isMap ? '' : '0, '}${size})`);
}

/** A wrong length would only be a poor guess, but following a pointer before it is set or tested would panic. */
function requireKnownEarly(site: Site, { declaration: { statement, list }, loop }: Filling): void {
  const { subject } = loop;
  if (!meansTheSameAt(site, subject, statement.start)) {
    refuse(
      `${site.quote(subject)} is not yet declared at ${site.where(statement)}`,
      'Move the declaration down to the loop.',
    );
  }
  const between = list.statements.filter(({ start }) => statement.end <= start && start < loop.start);
  const mayPrepare = (each: Node): boolean =>
    (each.kind !== 'GenDecl' && (each.kind !== 'AssignStmt' || each.operator !== ':=')) ||
    hasEffects(site, each) ||
    writesAffecting(site, subject, each).length > 0;
  const obstacle = unparen(subject).kind === 'Ident' ? undefined : between.find(mayPrepare);
  if (obstacle) {
    refuse(
      `${site.quote(subject)} may not be ready before ${site.where(obstacle)}`,
      'Move the declaration down to the loop.',
    );
  }
}
