import { MemoTable, remember } from '../base/memo';
import type { Call, Instruction, IrFunction, Local, Terminator, Value } from './ir';
import { forEachValue, operationsOf, resultsOf, rootOf } from './visit';

const definitions = new MemoTable<IrFunction, Map<Local, Instruction | Terminator | undefined>>();
const loaded = new MemoTable<IrFunction, Set<Local>>();

/** The one operation that sets a temporary. */
export function definitionOf(fn: IrFunction, temporary: Local): Instruction | Terminator | undefined {
  return remember(definitions, fn, findDefinitions).get(temporary);
}

/** The temporary that a value merely loads. */
export function temporaryOf(value: Value): Local | undefined {
  const local = value.kind === 'load' && value.place.kind === 'local' ? value.place.local : undefined;
  return local?.role === 'temporary' ? local : undefined;
}

/** The value as it is written, looking through the temporaries that hold it on its way. */
export function sourceOf(fn: IrFunction, value: Value): Value {
  const temporary = temporaryOf(value);
  const definition = temporary && definitionOf(fn, temporary);
  if (definition?.kind === 'probe' && definition.results[0] === temporary) return definition.source;
  const held = definition?.kind === 'assign' ? definition.stores[0]?.value : undefined;
  return held ? sourceOf(fn, held) : value;
}

/** The call that the value is a result of. */
export function callGiving(fn: IrFunction, value: Value): Call | undefined {
  const temporary = temporaryOf(value);
  const definition = temporary && definitionOf(fn, temporary);
  return definition?.kind === 'call' ? definition : undefined;
}

export function isUsed(fn: IrFunction, temporary: Local): boolean {
  return temporary.addressed || remember(loaded, fn, findLoaded).has(temporary);
}

function findDefinitions(fn: IrFunction): Map<Local, Instruction | Terminator | undefined> {
  const found = new Map<Local, Instruction | Terminator | undefined>();
  for (const operation of operationsOf(fn)) {
    const target =
      operation.kind === 'assign' && operation.form === 'temporary' && operation.stores[0]?.target;
    const results = target && target.kind === 'local' ? [target.local] : resultsOf(operation);
    for (const result of results) found.set(result, found.has(result) ? undefined : operation);
  }
  return found;
}

function findLoaded(fn: IrFunction): Set<Local> {
  const found = new Set<Local>();
  for (const operation of operationsOf(fn)) {
    forEachValue(operation, (value) => {
      const root = value.kind === 'load' ? rootOf(value.place) : undefined;
      if (root?.kind === 'local' && root.local.role === 'temporary') found.add(root.local);
    });
  }
  return found;
}
