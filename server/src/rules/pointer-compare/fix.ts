import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { isAddressOf } from '../../edit/indirection';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import type { BinaryExpr, Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { coreType, isInterface } from '../../types/shape';
import type { Type } from '../../types/type';
import { isPlainValue } from './pointers';

/** `*a == *b` where that says it all and both are known to be set. `reflect.DeepEqual` copes with the rest. */
export function compareValuesFix(home: Home, comparison: BinaryExpr, areSet: boolean): Fix {
  const site = siteOf(home);
  const { left, right, operator } = comparison;
  return buildFix('Compare the values, and not their addresses', (change) => {
    const types = [left, right].map((side) => site.info.typeOf(side));
    if (types.some(isInterface)) {
      refuse('one side is an interface: compare with a variable that both sides share');
    }
    if (areSet && types.every(pointsToFlatValue)) {
      for (const side of [left, right]) follow(change, site, side);
      return;
    }
    const callee = qualify(change, site, comparison.start, 'reflect', 'DeepEqual');
    change.wrap(site, comparison, `${operator === '!=' ? '!' : ''}${callee}(`, ')');
    change.replace(site, { start: left.end, end: right.start }, ', ');
  });
}

function follow(change: Change, site: Site, pointer: Expr): void {
  // In the header of an `if`, a literal needs brackets once it has lost its `&`.
  if (isAddressOf(pointer) && unparen(pointer.operand).kind === 'CompositeLit') {
    change.wrap(site, pointer, '(', ')');
  }
  change.dereference(site, pointer);
}

function pointsToFlatValue(type: Type): boolean {
  return type.kind === 'pointer' && isFlat(type.element);
}

function isFlat(type: Type): boolean {
  const shape = coreType(type);
  if (shape.kind === 'array') return isFlat(shape.element);
  return shape.kind === 'struct' ? shape.fields.every((field) => isFlat(field.type)) : isPlainValue(type);
}
