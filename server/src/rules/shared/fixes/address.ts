import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import { expectedTypeOf } from '../../../edit/expected-type';
import type { Fix } from '../../../edit/fix';
import { canUseNew, pointToCopy } from '../../../edit/new-copy';
import { acceptsAddressOf } from '../../../edit/places';
import { refuse } from '../../../edit/refusal';
import { type Site, siteOf } from '../../../edit/site';
import type { Expr, UnaryExpr } from '../../../syntax/ast';
import type { Home } from '../../../types/entity';
import { coreType } from '../../../types/shape';

/** Puts `&` before an argument that is to be filled. It is disabled if the argument has no address. */
export function addAddressFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Pass the address of ${site.quote(value)}`, (change) => takeAddress(change, site, value));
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

export function takeAddress(change: Change, site: Site, value: Expr): void {
  if (!acceptsAddressOf(site, value)) refuse(`${site.quote(value)} is not addressable`);
  change.takeAddress(site, value);
}
