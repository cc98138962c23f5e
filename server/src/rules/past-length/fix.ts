import { availableFirst, buildFix } from '../../edit/build';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isAssignable, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { meansTheSameAt } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { builtin, spellType } from '../../edit/spell';
import { insertBefore } from '../../edit/statements';
import { isStable } from '../../edit/writes';
import type { Facts } from '../../flow/interpret/analyse';
import { soleOriginOf } from '../../flow/origins';
import type { Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import type { Expr, ForStmt, IndexExpr, RangeStmt } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { isInteger } from '../../types/basics';
import { capacityToLengthFix, emptyMakeOf } from '../shared/fixes/length';
import type { Overrun } from './detect';

export function overrunFixes(facts: Facts, { access, slice, position, size }: Overrun): Fix[] {
  const { home } = facts.fn;
  const site = siteOf(home);
  const { node } = access;
  const index = integerOf(position);
  const make = size === 0 ? emptyMakeOf(facts, slice) : undefined;
  const fits = make && (index ?? 0) < (integerOf(make.capacity) ?? Infinity);
  const fixes = fits ? [capacityToLengthFix(home, make)] : [];
  if (node.kind !== 'IndexExpr') return fixes;

  const origin = size === 0 && !make ? soleOriginOf(facts, slice) : undefined;
  const loop = site.enclosing(node, 'RangeStmt', 'ForStmt');
  if (origin && loop && !contains(loop, origin.node) && countsTurns(site, node, loop)) {
    fixes.push(lengthOfLoopFix(site, node, loop, origin));
  }
  const isNext = size === undefined || index === size || (index === undefined && loop !== undefined);
  if (isNext) fixes.push(appendFix(site, node));
  return availableFirst(...fixes);
}

/** The index is the loop's own counter, or another that is used on every turn. */
function countsTurns(site: Site, element: IndexExpr, loop: RangeStmt | ForStmt): boolean {
  const counter = element.indices[0] && site.variableOf(element.indices[0])?.ident;
  if (!counter) return false;
  if (contains({ start: loop.start, end: loop.body.start }, counter)) {
    return loop.kind === 'ForStmt' || (loop.key === counter && shapeOf(site, loop.subject).kind !== 'map');
  }
  return site.enclosing(element, 'Block') === loop.body && !contains(loop, counter);
}

function lengthOfLoopFix(site: Site, element: IndexExpr, loop: RangeStmt | ForStmt, origin: Value): Fix {
  const slice = element.operand;
  return buildFix(`Make ${site.quote(slice)} with an element for each turn of the loop`, (change) => {
    const bound = boundOf(site, loop) ?? refuse('the number of turns is not known before the loop');
    const isCount = isInteger(site.info.typeOf(bound));
    const length = isCount ? site.text(bound) : `${builtin(site, loop.start, 'len')}(${site.text(bound)})`;
    const type = spellType(change, site, loop.start, site.info.typeOf(slice));
    const make = `${builtin(site, loop.start, 'make')}(${type}, ${length})`;
    const { node } = origin;
    const isWrittenOut = origin.kind === 'make' || origin.kind === 'sliceLiteral';
    const isKnownThere =
      meansTheSameAt(site, bound, node.start) && isStable(site, bound, { start: node.end, end: loop.start });
    if (isWrittenOut && isKnownThere) {
      change.replace(site, node, make);
    } else {
      if (!meansTheSameAt(site, slice, loop.start)) {
        refuse(`${site.quote(slice)} is not known before the loop`);
      }
      insertBefore(change, site, loop, `${assignableText(site, slice)} = ${make}`);
    }
  });
}

/** What is ranged over, or the `n` of `i < n`. */
function boundOf(site: Site, loop: RangeStmt | ForStmt): Expr | undefined {
  if (loop.kind === 'RangeStmt') {
    const isCounted = ['slice', 'array', 'map', 'basic'].includes(shapeOf(site, loop.subject).kind);
    return isCounted && !hasEffects(site, loop.subject) ? loop.subject : undefined;
  }
  const { condition } = loop;
  const bound = condition?.kind === 'BinaryExpr' && condition.operator === '<' ? condition.right : undefined;
  return bound && isStable(site, bound, loop) && meansTheSameAt(site, bound, loop.start) ? bound : undefined;
}

function appendFix(site: Site, element: IndexExpr): Fix {
  const slice = element.operand;
  return buildFix(`Append to ${site.quote(slice)} instead`, (change) => {
    const statement = site.parentOf(element);
    const isSet =
      statement?.kind === 'AssignStmt' && statement.operator === '=' && statement.left.length === 1;
    const value = isSet && statement.left[0] === element ? statement.right[0] : undefined;
    if (!value) refuse(`${site.quote(element)} is not simply assigned to`);
    if (hasEffects(site, element)) refuse(`${site.quote(element)} has a call in it`);
    for (const index of element.indices) requireOtherUses(site, index);
    const name = assignableText(site, slice);
    change.replace(site, element, name);
    change.wrap(site, value, `${builtin(site, value.start, 'append')}(${name}, `, ')');
  });
}

/** Go refuses a variable that is only ever assigned. */
function requireOtherUses(site: Site, index: Expr): void {
  for (const ident of site.find(index, 'Ident')) {
    const variable = site.variableOf(ident);
    if (variable?.role !== 'local') continue;
    const isRead = site.usesOf(variable).some((use) => {
      const parent = site.parentOf(use);
      const isSet =
        parent?.kind === 'IncDecStmt' || (parent?.kind === 'AssignStmt' && parent.left.includes(use));
      return !isSet && !contains(index, use);
    });
    if (!isRead) refuse(`\`${variable.name}\` would no longer be used`);
  }
}

function assignableText(site: Site, slice: Expr): string {
  return isAssignable(site, slice) ? site.text(slice) : refuse(`${site.quote(slice)} cannot be assigned to`);
}
