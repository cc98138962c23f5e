import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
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

/** `reflect.ValueOf(&i).Elem()` becomes `reflect.Indirect(reflect.ValueOf(i))`, whether `i` holds a struct or a pointer to one. */
export function insideInterfaceFix(home: Home, start: CallExpr): Fix {
  const site = siteOf(home);
  return buildFix('Reflect on what the interface holds', (change) => {
    const [address] = start.args;
    const followed = elemCallOn(site, start);
    if (address?.kind !== 'UnaryExpr' || !followed) {
      refuse('the interface is not followed where its address is taken', 'Add `.Elem()` where it is meant.');
    }
    const name = (member: string): string => qualify(change, site, start.start, 'reflect', member);
    const inside = `${name('Indirect')}(${name('ValueOf')}(${site.text(address.operand)}))`;
    change.replace(site, followed, site.text(start.callee).endsWith('TypeOf') ? `${inside}.Type()` : inside);
  });
}

function elemCallOn(site: Site, operand: Expr): CallExpr | undefined {
  const selector = site.parentOf(operand);
  if (selector?.kind !== 'SelectorExpr' || selector.name.name !== 'Elem') return undefined;
  const call = site.parentOf(selector);
  return call?.kind === 'CallExpr' ? call : undefined;
}

/** `reflect.ValueOf(v)` becomes `v`. */
export function useValueItselfFix(home: Home, valueOf: CallExpr): Fix {
  const site = siteOf(home);
  const value = valueOf.args[0] ?? valueOf;
  return buildFix(`Use ${site.quote(value)} as it is`, (change) => {
    if (!site.text(valueOf).endsWith(`(${site.text(value)})`) || shapeOf(site, value).kind !== 'struct') {
      refuse(`${site.quote(value)} cannot stand in for the call`);
    }
    change.replace(site, valueOf, site.text(value));
  });
}

export function passContentsFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Pass what ${site.quote(value)} holds`, (change) => {
    change.insert(site, value.end, '.Interface()');
    change.caution(mayChange('`Interface` panics on an unexported field'));
  });
}

/** The caller passes a pointer, and the helper's `reflect.ValueOf(x)` follows one, so that values still work as before. */
export function followPointerFix(home: Home, argument: Expr, helper: Home, start: CallExpr): Fix {
  const [caller, site] = [siteOf(home), siteOf(helper)];
  return buildFix(`Let \`reflect\` follow a pointer to ${caller.quote(argument)}`, (change) => {
    if (!site.text(start.callee).endsWith('ValueOf')) {
      refuse('the helper starts from the type', 'Follow a pointer there with `Elem`.');
    }
    if (shapeOf(caller, argument).kind !== 'pointer') takeAddress(change, caller, argument);
    change.wrap(site, start, `${qualify(change, site, start.start, 'reflect', 'Indirect')}(`, ')');
    if (site.identsNamed('Elem').length > 0) {
      change.caution(mayChange('the helper follows a pointer elsewhere too'));
    }
  });
}
