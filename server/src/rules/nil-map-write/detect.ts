import type { FactCache } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import { functionsNaming, isEverMade, loadedVariable, mayBeSet } from '../../flow/package-uses';
import type { MapEntry } from '../../ir/ir';
import type { Variable } from '../../types/entity';

export interface UnmadeMapWrite {
  readonly entry: MapEntry;
  readonly variable: Variable;
}

/** Writes to a map in a field or global that nothing anywhere gives a value. */
export function unmadeMapWritesOf(cache: FactCache, facts: Facts): UnmadeMapWrite[] {
  return facts.byKind.write.flatMap(({ store, through }) => {
    const entry = store?.target;
    const variable =
      entry?.kind === 'mapEntry' && through?.set === false ? loadedVariable(entry.map) : undefined;
    if (
      entry?.kind !== 'mapEntry' ||
      !variable ||
      variable.spec?.values.length ||
      mayBeSet(cache, variable)
    ) {
      return [];
    }
    const isInUse = variable.role === 'global' ? !isShadowed(cache, variable) : isEverMade(cache, variable);
    return isInUse ? [{ entry, variable }] : [];
  });
}

/** Then the mistake is the `:=` that was meant to make it. */
function isShadowed(cache: FactCache, variable: Variable): boolean {
  return functionsNaming(cache, variable).some((fn) =>
    fn.locals.some((local) => local.variable?.name === variable.name),
  );
}
