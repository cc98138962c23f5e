/**
 * Finds an append that can write over elements which another slice still needs, and `slices.Delete` or its kin
 * doing the same.
 * Sound because both slices come from one array, and the other is used or kept after the append, here, in a caller
 * or in a goroutine. An unknown capacity counts as spare room.
 * It is only a hint where the harm rests on the order of calls that no one function shows.
 * Leaves alone full slices, `s[:n:n]`, a result that replaces the original, and deliberate reuse of `s[:0]`.
 */
import { availableFirst } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import type { Facts } from '../../flow/interpret/analyse';
import { fieldOfCell } from '../../flow/typing';
import type { Home } from '../../types/entity';
import { calleeCode, code, quote } from '../../wording/code';
import type { Severity } from '../finding';
import type { Report, Rule } from '../rule';
import { expressionOf, fixesFor } from '../shared/fixing';
import { relatedAt } from '../shared/related';
import type { CodeLocation } from '../shared/writes-through';
import type { AppendOverwrite } from './bases';
import { sharedWithChildren, type SharedWithChild } from './children';
import { appendOverwritesOf } from './detect';
import { clipFix, clipInCopyFix, clipSliceFix, cloneFix } from './fix';
import { type Shift, shiftsOf } from './shifts';
import { describe } from './wording';

export const appendAlias: Rule = {
  id: 'append-alias',
  category: 'aliasing',
  severity: 'warning',
  summary: 'An append writes into spare capacity that another slice still uses',
  supersedes: ['caller-data-write', 'shallow-copy-write'],
  check: ({ cache, facts, home }) => [
    ...appendOverwritesOf(cache, facts).map((overwrite) => ({
      node: overwrite.append.node,
      ...describe(home, overwrite),
      severity: severityOf(facts, overwrite),
      fixes: () => fixesOf(home, overwrite),
    })),
    ...shiftsOf(cache, facts).map((shift) => reportShift(home, shift)),
    ...sharedWithChildren(cache, facts).map((shared) => reportCopy(facts, shared)),
  ],
};

function severityOf(facts: Facts, overwrite: AppendOverwrite): Severity {
  switch (overwrite.kind) {
    case 'on every request':
      return 'hint';
    case 'second half':
      return warningIfAllIn(facts, [overwrite.split]);
    case 'kept and popped':
      return warningIfAllIn(facts, [overwrite.pop]);
    default:
      return 'warning';
  }
}

function warningIfAllIn({ fn }: Facts, steps: readonly CodeLocation[]): Severity {
  return steps.every((step) => step.facts.fn === fn) ? 'warning' : 'hint';
}

/** Clipping at the append always ends it, but where there is a better place it would copy on every call. */
function fixesOf(home: Home, overwrite: AppendOverwrite): Fix[] {
  const { node } = overwrite.append;
  const atAppend = node.kind === 'CallExpr' ? [clipFix(home, node)] : [];
  if (overwrite.kind === 'second half' && overwrite.split.node.kind === 'SliceExpr') {
    return availableFirst(clipSliceFix(overwrite.split.facts.fn.home, overwrite.split.node), ...atAppend);
  }
  const kept = overwrite.kind === 'kept and popped' && overwrite.kept && expressionOf(overwrite.kept);
  return kept
    ? availableFirst(cloneFix(overwrite.use.facts.fn.home, kept, 'where it is kept'), ...atAppend)
    : atAppend;
}

function reportShift(home: Home, { resize: { call, slice }, use }: Shift): Report {
  const name = code(home, slice.node);
  const harm = use
    ? 'the old slice is no longer intact when it is read afterwards'
    : 'the field, which keeps its old length, is spoilt';
  return {
    node: call.node,
    message: `${calleeCode(home, call)} moves the elements of ${name} in place, so ${harm}`,
    related: use ? [relatedAt(use, 'the old slice is read here')] : [],
    fixes: fixesFor(slice.node, (given) => cloneFix(home, given, 'first')),
  };
}

function reportCopy(facts: Facts, { copy: { value, parent, fields }, growths }: SharedWithChild): Report {
  const { home } = facts.fn;
  const name = quote(fieldOfCell(parent)?.name ?? '_');
  return {
    node: value.node,
    severity: warningIfAllIn(facts, growths),
    message: `the copy shares the spare capacity of ${name} with the original and its other copies, so what one appends can overwrite what another did`,
    related: growths.map((growth, index) =>
      relatedAt(growth, `${name} grows here${index > 0 ? ' too' : ', in the copy'}`),
    ),
    fixes: fixesFor(value.node, (copied) =>
      fields.length > 0 ? clipInCopyFix(home, copied, fields) : clipSliceFix(home, copied),
    ),
  };
}
