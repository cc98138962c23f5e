import type { Expr, Node, RangeStmt } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { valueAssignedTo } from './assignments';
import type { Change } from './change';
import { hasEffects } from './effects';
import { operandText } from './indirection';
import { commentsWithin } from './layout';
import { isAddressable, isSamePlace, shapeOf } from './places';
import { refuse } from './refusal';
import { useAsPointer } from './retype';
import { freshName, isDeclaredAtTop, localAt, meansTheSameAt, nameAfter } from './scope';
import type { Site } from './site';
import { anchorForEvaluating, declareBefore, insertAtTop } from './statements';
import { insertStores } from './store-back';
import { offsetOf, storePointsOf } from './store-points';
import { isCaptured, writesAffecting, writesTo, type Write } from './writes';

/** `for _, v := range s` becomes `for i := range s`, and `v` becomes `s[i]`. */
export function rangeByIndex(change: Change, site: Site, loop: RangeStmt): void {
  const { value, key, valueExpr } = variablesOf(site, loop);
  requireElements(site, loop.subject);
  const uses = site.usesOf(value);
  const offsets = uses.map((use) => use.start);
  const index = nameKey(change, site, loop, 'i', 'j', 'k', 'index');
  const afterKey = { start: loop.key?.end ?? valueExpr.start, end: valueExpr.end };
  change.replace(site, afterKey, commentsWithin(site.file, afterKey));

  // A closure may run after the slice variable has changed, so it gets a pointer to the element.
  if (!isCaptured(site, value) && (!key || isKeyUsableAt(site, key, offsets))) {
    const element = `${subjectAt(change, site, loop, offsets)}[${index}]`;
    for (const use of uses) change.replace(site, use, element);
    return;
  }
  if (isDeclaredAtTop(site, loop.body, value.name)) refuse(`the loop declares another \`${value.name}\``);
  const subject = subjectAt(change, site, loop, [loop.body.start]);
  insertAtTop(change, site, loop.body, `${value.name} := &${subject}[${index}]`);
  useAsPointer(change, site, value);
}

/** Adds `m[k] = v` after the writes to the value variable. */
export function storeBackInRange(change: Change, site: Site, loop: RangeStmt, writes: readonly Node[]): void {
  const { value, key } = variablesOf(site, loop);
  const isMap = shapeOf(site, loop.subject).kind === 'map';
  if (!isMap) requireElements(site, loop.subject);
  const isOriginal = (target: Expr): boolean => isElementOf(site, target, loop.subject);
  const points = storePointsOf(site, { variable: value, from: loop.body.start, writes, isOriginal });
  const offsets = points.map(offsetOf);
  let index = isMap ? nameKey(change, site, loop, 'key', 'k') : nameKey(change, site, loop, 'i', 'j', 'k');
  if (key && !isKeyUsableAt(site, key, offsets)) {
    index = freshName(change, site, loop, 'key');
    insertAtTop(change, site, loop.body, `${index} := ${key.name}`);
  }
  insertStores(change, site, points, [`${subjectAt(change, site, loop, offsets)}[${index}] = ${value.name}`]);
}

export function isElementOf(site: Site, expr: Expr, subject: Expr): boolean {
  const element = unparen(expr);
  return element.kind === 'IndexExpr' && isSamePlace(site, element.operand, subject);
}

export function hasElements(site: Site, subject: Expr): boolean {
  return ['slice', 'array', 'pointer'].includes(shapeOf(site, subject).kind);
}

function requireElements(site: Site, subject: Expr): void {
  if (!hasElements(site, subject)) refuse(`${site.quote(subject)} has no elements that can be indexed`);
  const isTemporary = shapeOf(site, subject).kind === 'array' && !isAddressable(site, subject);
  if (isTemporary || unparen(subject).kind === 'CompositeLit') {
    refuse(`${site.quote(subject)} is a temporary value that nothing else can see`);
  }
}

interface LoopVariables {
  readonly key: Variable | undefined;
  readonly value: Variable;
  readonly valueExpr: Expr;
}

function variablesOf(site: Site, loop: RangeStmt): LoopVariables {
  const value = loop.value && site.variableOf(loop.value);
  if (!loop.value || !value) refuse(`a range over ${site.quote(loop.subject)} gives no key to reach it by`);
  if (!loop.declares) refuse(`\`${value.name}\` is declared outside the loop`);
  const key = loop.key && site.text(loop.key) !== '_' ? site.variableOf(loop.key) : undefined;
  return { key, value, valueExpr: loop.value };
}

function nameKey(change: Change, site: Site, loop: RangeStmt, ...wishes: [string, ...string[]]): string {
  const key = loop.key ?? refuse('the loop has no key');
  if (site.text(key) !== '_') return site.text(key);
  const name = freshName(change, site, loop, ...wishes);
  change.replace(site, key, name);
  return name;
}

function isKeyUsableAt(site: Site, key: Variable, offsets: readonly number[]): boolean {
  return writesTo(site, key).length === 0 && offsets.every((at) => localAt(site, key.name, at) === key);
}

/** Text that stands for what is ranged over at each of the offsets. It may need a variable. */
function subjectAt(change: Change, site: Site, loop: RangeStmt, offsets: readonly number[]): string {
  const { subject } = loop;
  const isPath = !hasEffects(site, subject) && site.find(subject, 'CallExpr', 'SliceExpr').length === 0;
  const staysPut = writesAffecting(site, subject, loop.body).every((write) =>
    keepsIndices(site, write, subject),
  );
  if (isPath && staysPut && offsets.every((offset) => meansTheSameAt(site, subject, offset))) {
    return operandText(site, subject);
  }
  const anchor = anchorForEvaluating(change, site, subject);
  const name = freshName(change, site, anchor.list, nameAfter(subject, 'items'), 'items', 'elements');
  const address = shapeOf(site, subject).kind === 'array' ? '&' : '';
  declareBefore(change, site, anchor, `${name} := ${address}${site.text(subject)}`);
  change.replace(site, subject, name);
  return name;
}

/** An array stays where it is, and after `s = append(s, x)` it is the new slice that must be written. */
function keepsIndices(site: Site, { target, assigns }: Write, subject: Expr): boolean {
  if (shapeOf(site, subject).kind === 'array' && target.end - target.start >= subject.end - subject.start) {
    return true;
  }
  const value = assigns && isSamePlace(site, target, subject) ? valueAssignedTo(site, target) : undefined;
  const base = value?.kind === 'CallExpr' && site.builtinOf(value) === 'append' ? value.args[0] : undefined;
  return base !== undefined && isSamePlace(site, base, subject);
}
