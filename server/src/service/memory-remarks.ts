/** What the panel says of a step beside what it did. */
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import type { Sentence } from '../trace/snapshot';
import type { Trace, TraceStep } from '../trace/trace';
import { InputError } from '../workspace/errors';
import { FileCheck } from './check';
import type { Remark } from './memory-protocol';
import type { Service } from './service';

export function remarksOn(service: Service, trace: Trace, index: number): Remark[] {
  const step = trace.step(index);
  const remarks = warningsAt(service, step);
  if (trace.reason && index === trace.stepCount - 1) {
    remarks.push({ kind: trace.end === 'panicked' ? 'panic' : 'end', text: trace.reason });
  } else if (step.panics) {
    remarks.push({ kind: 'panic', text: [`Line ${step.line} panics.`] });
  }
  return remarks;
}

/** The warnings that the step makes come true: those on its lines, and those whose other half is there. */
function warningsAt(service: Service, step: TraceStep): Remark[] {
  const check = checkOf(service, step.path);
  if (!check) return [];
  const { file } = check.at;
  const declaration = declarationAt(file, file.lines.startOf(step.line) + step.character);
  const warnings = declaration
    ? check.findingsIn(declaration).filter(({ severity }) => severity === 'warning')
    : [];
  return warnings.flatMap((finding) => {
    const text = warningText(finding, step);
    return text ? { kind: 'warning', text } : [];
  });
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

function warningText(finding: Finding, step: TraceStep): Sentence | undefined {
  const isOnStep = ({ file, node }: { file: SourceFile; node: Span }): boolean => {
    const line = file.lines.lineOf(node.start);
    return file.path === step.path && step.line <= line && line <= step.endLine;
  };
  if (isOnStep(finding)) return ['The warning comes true here: ', ...sentenceOf(finding.message)];
  const related = finding.related.find(isOnStep);
  const line = finding.file.lines.lineOf(finding.node.start);
  return related && [`Behind the warning on line ${line}: `, ...sentenceOf(related.message)];
}

/** A finding's message has the user's code in backticks. */
function sentenceOf(message: string): Sentence {
  return message.split('`').map((part, index) => (index % 2 === 0 ? part : { code: part }));
}
