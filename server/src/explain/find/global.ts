/** The references that a package makes to one of its globals. */
import { functionsNaming } from '../../flow/package-uses';
import type { Store } from '../../ir/ir';
import { operationsOf, rootOf } from '../../ir/visit';
import { textOf } from '../../syntax/walk';
import { isExported } from '../../types/names';
import { type Claim, may } from '../claims/claim';
import { linesOfEach } from './source';
import type { Subject } from './subject';

/** For an assignment to the global: another global that some line points at it. An exported one has too many users. */
export function globalPointersClaim({ cache, place, store, text }: Subject): Claim | undefined {
  if (place.kind !== 'global' || !store || isExported(place.variable.name)) return undefined;
  const pointsThere = ({ target, value }: Store): boolean => {
    const addressed = value.kind === 'address' ? rootOf(value.place) : undefined;
    return (
      addressed?.kind === 'global' &&
      addressed.variable === place.variable &&
      rootOf(target).kind === 'global'
    );
  };
  for (const fn of functionsNaming(cache, place.variable)) {
    const stores = operationsOf(fn).flatMap((operation) =>
      operation.kind === 'assign' ? operation.stores : [],
    );
    const target = stores.find(pointsThere)?.target;
    if (!target) continue;
    const others = [textOf(fn.home.declaration.file, target.node)];
    return may({
      kind: 'reachedBy',
      subject: text,
      others,
      isOverwritten: true,
      at: linesOfEach(fn, [target]),
    });
  }
  return undefined;
}
