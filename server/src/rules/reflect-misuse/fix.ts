import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import type { CallExpr, Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { takeAddress } from '../shared/fixes/address';

/** Appends `.Elem()` to the operand of a method of `reflect.Value` or `reflect.Type` that stands for a pointer. */
export function addElemFix(home: Home, reflected: Expr): Fix {
  const site = siteOf(home);
  return buildFix('Follow the pointer with `.Elem()`', (change) => {
    change.insert(site, site.contextOf(reflected).outer.end, '.Elem()');
  });
}

/** `reflect.ValueOf(v)` becomes `reflect.ValueOf(&v).Elem()`, which can be set. */
export function settableValueFix(home: Home, valueOf: CallExpr): Fix {
  const site = siteOf(home);
  const value = valueOf.args[0] ?? valueOf;
  return buildFix(`Reflect on ${site.quote(value)} itself, through its address`, (change) => {
    const { kind } = shapeOf(site, value);
    if (kind === 'interface') refuse(`${site.quote(value)} is an interface, which must be given a pointer`);
    if (kind !== 'pointer') takeAddress(change, site, value);
    change.insert(site, valueOf.end, '.Elem()');
  });
}
