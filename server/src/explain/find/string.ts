/** A string's bytes cannot change, so they matter only for what is copied, allocated and kept alive. */
import { placementOfAllocation } from '../../escape/escape';
import type { FactCache } from '../../flow/cache';
import type { IrFunction, Store, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { kindOf } from '../../types/shape';
import { type Claim, claim, must } from '../claims/claim';
import { isSame } from './names';
import { assignedValue, definitionOfSubject, eventsSince } from './origin';
import { linesOfEach, sourceText } from './source';
import type { Subject } from './subject';

export type NewBytes = 'heap' | 'stackWhileSmall';

export function stringClaims(subject: Subject): (Claim | undefined)[] {
  if (subject.kind !== 'string') return [];
  const [source, made] = [sourceClaim(subject), newBytesClaim(subject)];
  return [source, source && made?.certainty === 'may' ? undefined : made];
}

/** Where the store puts the bytes that it makes; undefined if it makes none. */
export function storageOfNewBytes(cache: FactCache, fn: IrFunction, store: Store): NewBytes | undefined {
  const value = sourceOf(fn, store.value);
  if (!makesBytes(value) || (!fn.func && !fn.literal)) return undefined;
  const { storage } = placementOfAllocation(cache, fn, value);
  if (storage === 'unknown') return undefined;
  return storage === 'heap' ? 'heap' : 'stackWhileSmall';
}

function makesBytes(value: Value): boolean {
  if (kindOf(value.type) !== 'string') return false;
  return value.kind === 'binary' || (value.kind === 'convert' && kindOf(value.operand.type) === 'slice');
}

function sourceClaim(subject: Subject): Claim | undefined {
  const [value, write] = [assignedValue(subject), definitionOfSubject(subject)];
  const isCut = value?.kind === 'slice' && value.operand.kind !== 'constant';
  const isCopy = value?.kind === 'convert' && makesBytes(value);
  if (!write || (!isCut && !isCopy) || !isSame(subject, value.operand, eventsSince(subject, write))) {
    return undefined;
  }
  return must({
    kind: 'stringBytes',
    subject: subject.text,
    source: sourceText(subject, value.operand.node),
    isCopy,
  });
}

/** Of the assignments that the value may come from; at the declaration, of all. */
function newBytesClaim(subject: Subject): Claim | undefined {
  const { cache, facts, history, cells, store, text } = subject;
  const writes = store?.declares
    ? facts.byKind.write.filter(({ cell }) => cell === cells[0])
    : history.definitions;
  const placed = writes.flatMap((write) => {
    const where = write.store && storageOfNewBytes(cache, facts.fn, write.store);
    return where ? [{ node: write.node, where }] : [];
  });
  const onHeap = placed.filter(({ where }) => where === 'heap');
  const told = onHeap.length > 0 ? onHeap : placed;
  const where = told[0]?.where;
  return (
    where &&
    claim(where === 'heap', {
      kind: 'storage',
      subject: text,
      part: 'bytes',
      where,
      at: linesOfEach(subject, told),
    })
  );
}
