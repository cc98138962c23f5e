import { availableFirst, buildFix } from '../../edit/build';
import { cloneCall } from '../../edit/clone';
import { repeatsSince } from '../../edit/control';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isAssignable, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { builtin, spellType } from '../../edit/spell';
import { anchorForPreparing, insertBefore } from '../../edit/statements';
import type { Facts } from '../../flow/interpret/analyse';
import { initialValueOf, soleOriginOf } from '../../flow/origins';
import type { IrFunction, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import type { CallExpr, Expr } from '../../syntax/ast';
import { identical } from '../../types/identity';
import { capacityToLengthFix, emptyMakeOf } from '../shared/fixes/length';
import type { EmptyCopy } from './detect';

export function emptyCopyFixes(facts: Facts, { call, target, source }: EmptyCopy): Fix[] {
  const { home } = facts.fn;
  const site = siteOf(home);
  const [to, from] = call.node.args;
  if (!to || !from) return [];
  const origin = soleOriginOf(facts, target);
  const repeats = origin !== undefined && repeatsSince(site, call.node, origin.node);
  const make = emptyMakeOf(facts, target);
  if (make && !repeats && measures(facts.fn, make.capacity, source)) return [capacityToLengthFix(home, make)];
  if (site.parentOf(call.node)?.kind !== 'ExprStmt') return [makeFirstFix(site, call.node, to, from)];
  const append = appendFix(site, call.node, to, from);
  // A clone would drop what earlier turns copied, the room that was reserved, or the difference from nil.
  const isClone = origin?.kind === 'zero' && !repeats && identical(target.type, source.type);
  return isClone ? availableFirst(cloneFix(site, call.node, to, from), append) : [append];
}

/** The size is the length of the slice, or a sum with that in it. */
function measures(fn: IrFunction, held: Value, slice: Value): boolean {
  const size = initialValueOf(fn, held);
  if (size.kind === 'binary') {
    return size.operator === '+' && [size.left, size.right].some((term) => measures(fn, term, slice));
  }
  return size.kind === 'intrinsic' && size.name === 'len' && size.operands.some((of) => sameValue(of, slice));
}

function cloneFix(site: Site, copy: CallExpr, to: Expr, from: Expr): Fix {
  return buildFix(`Assign a clone of ${site.quote(from)} to ${site.quote(to)}`, (change) => {
    const [open, close] = cloneCall(change, site, copy.start, site.info.typeOf(from));
    change.replace(site, copy, `${variableText(site, to)} = ${open}${site.text(from)}${close}`);
  });
}

function appendFix(site: Site, copy: CallExpr, to: Expr, from: Expr): Fix {
  return buildFix(`Append ${site.quote(from)} to ${site.quote(to)}`, (change) => {
    const variable = variableText(site, to.kind === 'SliceExpr' && !to.low ? to.operand : to);
    const append = builtin(site, copy.start, 'append');
    change.replace(site, copy, `${variable} = ${append}(${site.text(to)}, ${site.text(from)}...)`);
  });
}

function makeFirstFix(site: Site, copy: CallExpr, to: Expr, from: Expr): Fix {
  return buildFix(`Make ${site.quote(to)} as long as ${site.quote(from)} first`, (change) => {
    if (hasEffects(site, from)) refuse(`${site.quote(from)} would be evaluated twice`);
    const { statement } = anchorForPreparing(site, copy);
    const type = spellType(change, site, copy.start, site.info.typeOf(to));
    const length = `${builtin(site, copy.start, 'len')}(${site.text(from)})`;
    const make = `${builtin(site, copy.start, 'make')}(${type}, ${length})`;
    insertBefore(change, site, statement, `${variableText(site, to)} = ${make}`);
  });
}

function variableText(site: Site, slice: Expr): string {
  const isSlice = shapeOf(site, slice).kind === 'slice';
  const canBeSet = isSlice && isAssignable(site, slice) && !hasEffects(site, slice);
  return canBeSet ? site.text(slice) : refuse(`${site.quote(slice)} cannot be assigned to`);
}
