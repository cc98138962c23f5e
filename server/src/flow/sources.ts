/** The expressions that a reference may have come from. Unlike the facts, this goes by the text and not by paths. */
import type { IrFunction, Value } from '../ir/ir';
import { settingsOf } from '../ir/settings';
import { definitionOf, sourceOf } from '../ir/temporaries';
import { operandsOfValue, rootOf } from '../ir/visit';
import { firstOf } from './carrying';
import { holdsReferences } from './memory/references';

/** How many variables and calls a value is followed back through. */
const MAX_DEPTH = 5;

/** The nearest value that passes the test, going back through operands, arguments and local variables. */
export function findSource(
  fn: IrFunction,
  values: readonly Value[],
  test: (value: Value) => boolean,
  isDeadEnd?: (value: Value) => boolean,
): Value | undefined {
  const seen = new Set<Value>();
  const search = (held: Value, depth: number): Value | undefined => {
    const value = sourceOf(fn, held);
    if (seen.has(value)) return undefined;
    seen.add(value);
    if (test(value)) return value;
    if (!holdsReferences(value.type) || isDeadEnd?.(value)) return undefined;
    const earlier = depth < MAX_DEPTH ? earlierValuesOf(fn, value) : [];
    return (
      firstOf(earlier, (other) => search(other, depth + 1)) ??
      firstOf(operandsOfValue(value), (operand) => search(operand, depth))
    );
  };
  return firstOf(values, (value) => search(value, 0));
}

function earlierValuesOf(fn: IrFunction, value: Value): readonly Value[] {
  const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
  const named = root?.kind === 'local' ? [root.local] : [];
  const locals = value.kind === 'closure' ? value.captured : named;
  return locals.flatMap((local) => {
    if (local.variable) return settingsOf(fn, local.variable).stores.map(({ store }) => store.value);
    const definition = definitionOf(fn, local);
    if (definition?.kind === 'assign') return definition.stores.map((store) => store.value);
    return definition?.kind === 'call' ? definition.args : [];
  });
}
