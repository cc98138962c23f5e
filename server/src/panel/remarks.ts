/** What the panel says of a step beside what it did. */
import { remember } from '../base/memo';
import { endsWithin, type Steps, USUAL_COST } from '../base/steps';
import { baseName } from '../workspace/paths';
import type { Cursor, Remark, Standpoint, View, Warning } from '../protocol/memory';
import type { Sentence } from '../protocol/snapshot';
import type { Finding, Related } from '../rules/finding';
import { FileCheck } from '../service/check';
import type { Service } from '../service/service';
import { declarationAt } from '../syntax/walk';
import type { Doubt, Trace, TraceStep } from '../trace/trace';
import { InputError } from '../workspace/errors';
import { findingFor } from './demonstration';
import { judge } from './faults/judges';
import { functionFor } from './subject';

/** In a large package a function's first findings take seconds, which a picture must not wait for. */
const mostPreparationCost = 30 * USUAL_COST;
/** The steps at which each warning comes true, which take a further run to find. */
const verdicts = new WeakMap<Trace, Map<string, readonly number[]>>();

export function* remarksOn(
  service: Service,
  trace: Trace,
  standpoint: Standpoint,
  doubts: readonly Doubt[],
): Steps<Pick<View, 'remarks' | 'awaitsWarnings'>> {
  const index = standpoint.step;
  const step = trace.step(index);
  const warnings = yield* warningsAt(service, trace, standpoint);
  const remarks = warnings ?? [];
  if (trace.reason && index === trace.stepCount - 1) {
    remarks.push({ kind: trace.end === 'panicked' ? 'panic' : 'end', text: trace.reason });
  } else if (step.panics) {
    remarks.push({ kind: 'panic', text: [`Line ${step.line} panics.`] });
  }
  for (const { steps, text, isEvident } of doubts) {
    if (!isEvident && steps.includes(index)) remarks.push({ kind: 'doubt', text });
  }
  return { remarks, awaitsWarnings: warnings === undefined };
}

/** Those that name the step's lines, and the one that the user follows. Undefined while they are slow to find. */
function* warningsAt(
  service: Service,
  trace: Trace,
  { step: index, warning }: Standpoint,
): Steps<Remark[] | undefined> {
  const step = trace.step(index);
  const findings = yield* findingsAtHand(service, step);
  if (!findings) return undefined;
  const here = findings.filter((finding) => finding.severity === 'warning' && placeOn(step, finding));
  const followed = warning && unlessFaulty(() => followedFinding(service, warning));
  const isElsewhere = followed && !here.some((finding) => keyOf(finding) === keyOf(followed));
  const remarks: Remark[] = [];
  for (const finding of isElsewhere ? [followed, ...here] : here) {
    const text = yield* warningText(finding, trace, index);
    if (text) remarks.push({ kind: 'warning', text });
  }
  return remarks;
}

/** Those of the declaration at the position. Undefined while they are slow to find. */
export function* findingsAtHand(
  service: Service,
  { path, line, character = 0 }: Cursor,
): Steps<Finding[] | undefined> {
  const check = unlessFaulty(() => new FileCheck(service, path));
  if (!check) return [];
  const { file } = check.at;
  const declaration = declarationAt(file, file.lines.startOf(line) + character);
  if (!declaration) return [];
  return (yield* endsWithin(check.prepare(declaration), mostPreparationCost))
    ? check.findingsIn(declaration)
    : undefined;
}

function followedFinding(service: Service, warning: Warning): Finding | undefined {
  const { declaration } = functionFor(service, warning).home;
  return findingFor(new FileCheck(service, warning.path).findingsIn(declaration), warning);
}

/** A faulty project file is reported with the warnings, and must not cost the picture too. Nor must a function that is gone. */
function unlessFaulty<Result>(find: () => Result): Result | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function* warningText(finding: Finding, trace: Trace, index: number): Steps<Sentence | undefined> {
  const step = trace.step(index);
  const here = placeOn(step, finding);
  const inFile = finding.file.path === step.path ? '' : ` of ${baseName(finding.file.path)}`;
  const where = `line ${lineOf(finding)}${inFile}`;
  const judged = remember(verdicts, trace, () => new Map<string, readonly number[]>());
  const steps = judged.get(keyOf(finding)) ?? (yield* judge(trace, finding)).steps;
  judged.set(keyOf(finding), steps);
  if (steps.includes(index)) {
    const warning = here === finding ? 'The warning' : `The warning on ${where}`;
    return [`${warning} comes true here: `, ...sentenceOf(finding.message), '.'];
  }
  if (!here) return undefined;
  const lead = here === finding ? 'This line has a warning: ' : `Part of the warning on ${where}: `;
  return [lead, ...sentenceOf(here.message), '.'];
}

function placeOn(step: TraceStep, finding: Finding): Related | undefined {
  return [finding, ...finding.related].find(
    (place) => place.file.path === step.path && step.line <= lineOf(place) && lineOf(place) <= step.endLine,
  );
}

function keyOf({ rule, file, node }: Finding): string {
  return `${rule} ${node.start} ${file.path}`;
}

function lineOf({ file, node }: Related): number {
  return file.lines.lineOf(node.start);
}

/** A finding's message has the user's code in backticks. */
function sentenceOf(message: string): Sentence {
  return message.split('`').map((part, index) => (index % 2 === 0 ? part : { code: part }));
}
