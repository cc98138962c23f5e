import type { CallExpr, Expr, IndexExpr, UnaryExpr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { coreType } from '../../types/shape';
import { buildFix } from '../build';
import type { Change } from '../change';
import { expectedTypeOf } from '../expected-type';
import type { Fix } from '../fix';
import { canUseNew, pointToCopy } from '../new-copy';
import { pinPlace } from '../pin';
import { acceptsAddressOf, holderOf, isMapEntry, isSamePlace, shapeOf } from '../places';
import { refuse } from '../refusal';
import { freshName, nameAfterType } from '../scope';
import { contains, siteOf, type Site } from '../site';
import { anchorForEvaluating, declareBefore } from '../statements';
import { insertStores } from '../store-back';
import { offsetOf, storePoints } from '../store-points';
import { writesIn } from '../writes';

/** Puts `&` before an argument that is to be filled. It is disabled if the argument has no address. */
export function addAddressFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Pass the address of ${site.quote(value)}`, (change) => takeAddress(change, site, value));
}

/** Puts `&` before a value whose pointer has the methods. One that has no address is copied first. */
export function usePointerFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Use a pointer to ${site.quote(value)}`, (change) => {
    if (acceptsAddressOf(site, value)) change.takeAddress(site, value);
    else if (site.info.typeOf(value).kind === 'tuple') {
      refuse('the value is one of several results of a call');
    } else pointToCopy(change, site, value, undefined);
  });
}

/** `&f()` becomes `new(f())`, or before Go 1.26 the address of a new variable. */
export function newCopyFix(home: Home, address: UnaryExpr): Fix {
  const site = siteOf(home);
  const { operand } = address;
  const means = canUseNew(site, address.start) ? 'with `new`' : 'in a variable';
  return buildFix(`Point to a copy of ${site.quote(operand)}, ${means}`, (change) => {
    const expected = expectedTypeOf(site, address);
    const pointer = expected && coreType(expected);
    const isConstant = site.info.constantOf(operand) !== undefined;
    change.remove(site, address.start, address.start + 1);
    pointToCopy(
      change,
      site,
      operand,
      isConstant && pointer?.kind === 'pointer' ? pointer.element : undefined,
    );
  });
}

/**
 * Reads a map's entry into a variable, changes that and stores it back. `place` is the entry or a part of
 * it: the target of the assignment, or the operand of the pointer method.
 */
export function updateEntryFix(home: Home, place: Expr): Fix {
  const site = siteOf(home);
  const entry = holderOf(site, place);
  return buildFix(`Read ${site.quote(entry)}, change it and store it back`, (change) => {
    if (entry.kind !== 'IndexExpr' || !isMapEntry(site, entry)) {
      refuse(`${site.quote(entry)} is not in a map`);
    }
    updateEntry(change, site, entry, place);
  });
}

function updateEntry(change: Change, site: Site, entry: IndexExpr, place: Expr): void {
  const anchor = anchorForEvaluating(change, site, entry);
  const written = writesIn(site, anchor.statement)
    .map(({ target }) => holderOf(site, target))
    .filter((holder) => site.enclosing(holder, 'Block') === site.enclosing(entry, 'Block'))
    .filter((holder) => !contains(holder, entry) && isSamePlace(site, holder, entry));
  const points = storePoints(site, [place]);

  const name = freshName(change, site, anchor.list, nameAfterType(site.info.typeOf(entry), 'entry'), 'entry');
  const pinned = pinPlace(change, site, entry, anchor.statement, points.map(offsetOf));
  declareBefore(change, site, anchor, `${name} := ${pinned}`);
  for (const mention of [entry, ...written]) change.exchange(site, mention, name);
  insertStores(change, site, points, [`${pinned} = ${name}`]);
}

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

function takeAddress(change: Change, site: Site, value: Expr): void {
  if (!acceptsAddressOf(site, value)) refuse(`${site.quote(value)} is not addressable`);
  change.takeAddress(site, value);
}
