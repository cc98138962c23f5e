/** Copies that are changed in order to be shown. */
import type { CopyWrite } from '../../flow/copy-writes';
import type { ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { guardsOf } from '../../ir/guards';
import type { Place, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { temporaryOf } from '../../ir/temporaries';
import { operandsOfValue } from '../../ir/visit';
import { textOf } from '../../syntax/walk';
import { kindOf } from '../../types/shape';

const SHOWING_NAMES =
  /^(show|print|display|dump|log|format|describe|report|render|preview|trace|(Go)?String$)|mask|redact/i;
const MASKING = /\*\*|"\*"|\.\.\.|xxx|mask|redact|hidden|secret|passw|token/i;

export function isChangedToBeShown(facts: Facts, copyWrite: CopyWrite, reads: readonly ReadEvent[]): boolean {
  const { fn } = facts;
  const { operation } = copyWrite.write.at;
  const statement = 'node' in operation ? textOf(fn.home.declaration.file, operation.node) : '';
  if (SHOWING_NAMES.test(fn.func?.name ?? '')) return true;
  if (copyWrite.write.how !== 'grow' && MASKING.test(statement)) return true;
  return (
    isWorkingVariable(copyWrite) ||
    (isDefault(facts, copyWrite) && !reads.some(({ use }) => use === 'locate'))
  );
}

/** A counter, a cursor, or a string that is tidied up. */
function isWorkingVariable({ write: { cell, at, store }, local }: CopyWrite): boolean {
  if (cell.parent || !store) return false;
  const kind = kindOf(local.type);
  if (kind === 'basic') return at.block.loop !== undefined && at.block.loop !== local.loop;
  if (kind === 'pointer') return store.value.kind === 'load' && loads(store.value, store.target);
  return kind === 'string' && temporaryOf(store.value) !== undefined;
}

/** `if n > 99 { n = 99 }` */
function isDefault({ fn }: Facts, { write: { how, at, store } }: CopyWrite): boolean {
  if (how !== 'set' || !store) return false;
  return guardsOf(fn, at.block).some(({ branch }) => loads(branch.condition, store.target));
}

function loads(value: Value, place: Place): boolean {
  if (value.kind === 'load' && samePlace(value.place, place)) return true;
  return operandsOfValue(value).some((operand) => loads(operand, place));
}
