import { hasWrittenType } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { canUseNew } from '../../edit/new-copy';
import { isSamePlace } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { isComparedWithNil } from '../../edit/retype';
import { freshName } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { anchorForEvaluating, declareBefore } from '../../edit/statements';
import { holdsLock } from '../../flow/locks';
import type { Home } from '../../types/entity';
import { isComparable } from '../../types/members';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import type { SameAddress } from './address';
import type { FalseSnapshot } from './snapshot';

export function copyPointeeFix(home: Home, { address, value }: SameAddress): Fix {
  const site = siteOf(home);
  return buildFix(`Point to a copy of ${site.quote(value)}`, (change) => {
    requireCopyable(site.info.typeOf(value));
    if (canUseNew(site, address.start)) {
      change.replace(site, address, `new(${site.text(value)})`);
      return;
    }
    const anchor = anchorForEvaluating(change, site, address);
    const name = freshName(change, site, anchor.list, 'copied', 'clone');
    declareBefore(change, site, anchor, `${name} := ${site.text(value)}`);
    change.replace(site, address, `&${name}`);
  });
}

export function copySnapshotFix(home: Home, found: FalseSnapshot): Fix {
  const site = siteOf(home);
  const { snapshot, source, isDeep } = found;
  return buildFix(`Make \`${snapshot.name}\` a copy of the value`, (change) => {
    const shape = coreType(snapshot.type);
    if (shape.kind === 'pointer') copyValue(change, site, found, shape.element);
    else change.wrap(site, source, ...cloneCall(change, site, source.start, snapshot.type));
    if (isDeep) change.caution(mayChange('the copy still shares any pointer, slice or map inside it'));
  });
}

function copyValue(
  change: Change,
  site: Site,
  { snapshot, source, comparison }: FalseSnapshot,
  type: Type,
): void {
  requireCopyable(type);
  if (hasWrittenType(site.parentOf(source))) refuse(`\`${snapshot.name}\` is declared as a pointer`);
  const { node, left, right } = comparison;
  const comparesPointers = node.kind === 'BinaryExpr' && site.info.typeOf(left).kind === 'pointer';
  const [own, other] = site.variableOf(left) === snapshot ? [left, right] : [right, left];
  const isWhole = comparesPointers && site.variableOf(own) === snapshot;
  if (isWhole && !isComparable(type)) refuse('the values cannot be compared with `==`');
  if (isWhole) change.dereference(site, other);
  change.dereference(site, source);
  for (const use of site.usesOf(snapshot)) {
    if (isComparedWithNil(site, use)) {
      refuse(`\`${snapshot.name}\` is compared with nil at ${site.where(use)}`);
    }
    if (!isWhole || use !== own) change.takeAddress(site, use);
  }
  const mayBeNil = site
    .find(site.home.declaration, 'Ident', 'SelectorExpr')
    .some(
      (tested) =>
        tested.start > source.end && isComparedWithNil(site, tested) && isSamePlace(site, tested, source),
    );
  if (mayBeNil) change.caution(mayChange(`it panics if ${site.quote(source)} is nil`));
}

function requireCopyable(type: Type): void {
  if (holdsLock(type)) {
    refuse('the value holds a lock, which must not be copied: copy the fields that you need');
  }
}
