/** Decides at which steps of a path a warning comes true. To reach the warning's line is not enough. */
import type { Steps } from '../../base/steps';
import type { Finding } from '../../rules/finding';
import { declarationAt } from '../../syntax/walk';
import type { SourceSpan } from '../../trace/machine/watch';
import type { Trace } from '../../trace/trace';
import { changesCopy, dropsResult, missesOuter, outdatesCopy, rangesOverOldCopy, splitsLock } from './copies';
import { Evidence, type Judge } from './evidence';
import {
  appendsTwice,
  changesCaptured,
  changesGlobal,
  changesHandedOut,
  changesReturned,
  changesShared,
  overwritesKept,
  overwritesSlice,
  readsLaterTurn,
  skipsElement,
  usesOldArray,
  usesOverwritten,
  writesAgain,
  writesThrough,
} from './sharing';
import {
  appendsAfterZeros,
  boxesNil,
  callsItself,
  comparesEqualPointees,
  copiesNothing,
  keepsOldField,
  panicsOnNil,
  panicsWith,
  passesCopy,
  printsPointer,
} from './values';

/** By rule. Where a rule has several forms, the first judge that finds a step decides. */
const judges: Readonly<Record<string, readonly Judge[]>> = {
  'lost-receiver-write': [changesCopy, writesThrough],
  'lost-param-write': [changesCopy],
  'lost-range-write': [changesCopy],
  'lost-copy-write': [changesCopy, dropsResult],
  'lost-reassign': [changesCopy],
  'lost-append': [changesCopy, dropsResult],
  'unsaved-copy': [changesCopy],
  'printed-copy': [changesCopy],
  'shadowed-write': [missesOuter],
  'early-defer-value': [outdatesCopy],
  'range-array-copy': [rangesOverOldCopy],
  'empty-copy': [copiesNothing],
  'range-copy-address': [writesThrough],
  'shared-loop-var': [readsLaterTurn, changesCaptured, overwritesKept],
  'stale-element-pointer': [usesOldArray],
  'append-alias': [overwritesSlice, appendsTwice],
  'shallow-copy-write': [changesShared],
  'copy-after-share': [outdatesCopy],
  'lock-copy': [splitsLock, panicsWith(/copied by value/)],
  'reused-buffer': [overwritesKept, usesOverwritten],
  'reused-object': [overwritesKept],
  'make-then-append': [appendsAfterZeros],
  'early-deref': [outdatesCopy],
  'captured-write': [writesAgain],
  'escapes-lock': [changesHandedOut],
  'shared-default-write': [changesGlobal],
  'cached-object-write': [changesReturned, changesShared],
  'caller-data-write': [changesShared],
  'delete-in-range': [skipsElement, panicsWith(/out of range/)],
  'stale-decode': [keepsOldField],
  'past-length': [panicsWith(/out of range/)],
  'false-copy': [writesThrough],
  'self-capture': [callsItself],
  'nil-deref': [panicsOnNil(/nil pointer/)],
  'nil-map-write': [panicsOnNil(/nil map/)],
  'typed-nil': [boxesNil],
  'needs-pointer': [passesCopy],
  'reflect-misuse': [panicsWith(/reflect/)],
  'pointer-compare': [comparesEqualPointees],
  'printed-pointer': [printsPointer],
};

/** The others are advice, or are about code that does not compile. */
export function canComeTrue({ rule }: Pick<Finding, 'rule'>): boolean {
  return Object.hasOwn(judges, rule);
}

export interface Verdict {
  /** Those at which the warning comes true, in order. */
  readonly steps: readonly number[];
  /** The path runs the warning's statement. */
  readonly isReached: boolean;
  /** A call that the warning names and that the trace could not follow. */
  readonly skipped?: string;
  /** The operations that the further run took. */
  readonly work: number;
}

/** It runs the path again, if that enters the warning's function. */
export function* judge(trace: Trace, finding: Finding): Steps<Verdict> {
  if (!canComeTrue(finding) || !comesNear(trace, finding)) return { steps: [], isReached: false, work: 0 };
  const { machine, sightings } = yield* trace.watch([finding, ...finding.related].map(wholeLines));
  const evidence = new Evidence(finding, machine, sightings);
  const { work } = machine.budget;
  for (const form of judges[finding.rule] ?? []) {
    const steps = [...new Set(form(evidence))];
    if (steps.length > 0) return { steps: steps.sort((a, b) => a - b), isReached: true, work };
  }
  const [skipped] = evidence.visits.flatMap((visit) => evidence.skippedIn(visit));
  return { steps: [], isReached: evidence.visits.length > 0, skipped, work };
}

function comesNear(trace: Trace, { file, node }: Finding): boolean {
  const declaration = declarationAt(file, node.start) ?? node;
  const [top, bottom] = [file.lines.lineOf(declaration.start), file.lines.lineOf(node.start)];
  for (let index = 0; index < trace.stepCount; index++) {
    const { path, line } = trace.step(index);
    if (path === file.path && top <= line && line <= bottom) return true;
  }
  return false;
}

function wholeLines({ file, node }: SourceSpan): SourceSpan {
  const { lines } = file;
  return {
    file,
    node: { start: lines.startOf(lines.lineOf(node.start)), end: lines.endOf(lines.lineOf(node.end)) },
  };
}
