/** What the panel says of a step beside what it did. */
import type { Remark, View } from '../protocol/memory';
import type { Sentence } from '../protocol/snapshot';
import type { Finding, Related } from '../rules/finding';
import { FileCheck } from '../service/check';
import type { Service } from '../service/service';
import type { Declaration } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import type { Doubt, Trace, TraceStep } from '../trace/trace';
import { InputError } from '../workspace/errors';

/** In a large package a function's first findings take seconds, which a picture must not wait for. */
const mostPreparationSteps = 30;

export function remarksOn(
  service: Service,
  trace: Trace,
  index: number,
  doubts: readonly Doubt[],
): Pick<View, 'remarks' | 'awaitsWarnings'> {
  const step = trace.step(index);
  const warnings = warningsAt(service, trace, index);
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

/** Those on the step's lines, and those whose other half is there. Undefined while they are slow to find. */
function warningsAt(service: Service, trace: Trace, index: number): Remark[] | undefined {
  const step = trace.step(index);
  const check = checkOf(service, step.path);
  if (!check) return [];
  const { file } = check.at;
  const declaration = declarationAt(file, file.lines.startOf(step.line) + step.character);
  if (!declaration) return [];
  if (!endsWithin(check.prepare(declaration), mostPreparationSteps)) return undefined;
  return check.findingsIn(declaration).flatMap((finding) => {
    const text = finding.severity === 'warning' && warningText(finding, declaration, trace, index);
    return text ? { kind: 'warning', text } : [];
  });
}

function endsWithin(steps: Iterator<void>, most: number): boolean {
  for (let taken = 0; taken < most; taken++) if (steps.next().done) return true;
  return false;
}

/** A faulty project file is reported with the warnings, and must not cost the picture too. */
function checkOf(service: Service, path: string): FileCheck | undefined {
  try {
    return new FileCheck(service, path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A warning comes true on the last of the lines that tell its story, if the path has run the others. */
function warningText(
  finding: Finding,
  within: Declaration,
  trace: Trace,
  index: number,
): Sentence | undefined {
  const places = [finding, ...finding.related].filter(
    ({ file, node }) => file === within.file && within.start <= node.start && node.start < within.end,
  );
  const here = places.find((place) => runs(trace.step(index), place));
  if (!here) return undefined;
  const line = lineOf(finding);
  const isLast = places.every((place) => lineOf(place) <= trace.step(index).endLine);
  if (isLast && places.every((place) => hasRun(trace, index, place))) {
    const warning = here === finding ? 'The warning' : `The warning on line ${line}`;
    return [`${warning} comes true here: `, ...sentenceOf(finding.message), '.'];
  }
  const lead = here === finding ? 'This line has a warning: ' : `Part of the warning on line ${line}: `;
  return [lead, ...sentenceOf(here.message), '.'];
}

function hasRun(trace: Trace, upTo: number, place: Related): boolean {
  for (let index = upTo; index >= 0; index--) if (runs(trace.step(index), place)) return true;
  return false;
}

function runs(step: TraceStep, place: Related): boolean {
  const line = lineOf(place);
  return place.file.path === step.path && step.line <= line && line <= step.endLine;
}

function lineOf({ file, node }: Related): number {
  return file.lines.lineOf(node.start);
}

/** A finding's message has the user's code in backticks. */
function sentenceOf(message: string): Sentence {
  return message.split('`').map((part, index) => (index % 2 === 0 ? part : { code: part }));
}
