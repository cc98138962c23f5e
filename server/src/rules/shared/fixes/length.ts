import { buildFix } from '../../../edit/build';
import type { Fix } from '../../../edit/fix';
import { siteOf } from '../../../edit/site';
import type { Facts } from '../../../flow/interpret/analyse';
import { soleOriginOf } from '../../../flow/origins';
import type { Value } from '../../../ir/ir';
import { integerOf, sameValue } from '../../../ir/same';
import type { CallExpr } from '../../../syntax/ast';
import type { Home } from '../../../types/entity';

/** A `make([]T, 0, capacity)`. */
export interface EmptyMake {
  readonly call: CallExpr;
  readonly capacity: Value;
}

/** Undefined too where the slice is also appended to, since that counts on its being empty. */
export function emptyMakeOf(facts: Facts, slice: Value): EmptyMake | undefined {
  const origin = soleOriginOf(facts, slice);
  if (origin?.kind !== 'make' || origin.node.kind !== 'CallExpr') return undefined;
  const [length, capacity] = origin.sizes;
  const isAppendedTo = facts.byKind.append.some(({ value }) => sameValue(value.base, slice));
  return capacity && integerOf(length) === 0 && !isAppendedTo ? { call: origin.node, capacity } : undefined;
}

/** `make([]T, 0, n)` becomes `make([]T, n)`. */
export function capacityToLengthFix(home: Home, { call }: EmptyMake): Fix {
  const site = siteOf(home);
  const [, length = call, capacity = call] = call.args;
  return buildFix(`Make it with length ${site.quote(capacity)}`, (change) => {
    change.remove(site, length.start, capacity.start);
  });
}
