import type { Steps } from '../base/steps';
import type { Sentence } from '../protocol/snapshot';
import { EXAMPLE_INPUT, isCall, startLabel } from '../protocol/starts';
import type { Trace } from '../trace/trace';
import { caveatsAt, located } from './caveats';
import { codeBlock, codeSpan, escapeMarkdown } from './escape';
import { mermaidOf } from './mermaid';
import { sceneOf } from './scene';

/** Later steps get only their sentence, since no viewer could render a diagram for each. */
const mostDiagrams = 200;
/** Past these only the last step is listed, since the text would be too long to open. */
const mostListed = 10_000;
/** A diagram takes about as long as so many sentences. */
const sentencesInDiagram = 200;
const costOfDiagram = 1000;

/** Where the inputs came from, and the values that the user gave. The trace itself knows what was flipped. */
export interface TraceInputs {
  readonly start?: string | undefined;
  readonly values?: readonly (readonly [name: string, value: string])[];
}

/** Every step of a trace, each with its sentence and a Mermaid diagram. */
export function* markdownOf(trace: Trace, inputs: TraceInputs = {}): Steps<string> {
  yield* trace.findDoubts();
  const sections = [`# Memory of ${codeSpan(trace.name)}`];
  const choices = choicesOf(trace, inputs).map((choice) => `- ${sentenceMarkdown(choice)}`);
  if (choices.length > 0) sections.push('## Choices', choices.join('\n'));
  if (trace.assumptions.length > 0) {
    const items = trace.assumptions.map(({ line, text }) => `- Line ${line}: ${sentenceMarkdown(text)}`);
    sections.push('## Assumptions', items.join('\n'));
  }
  if (trace.doubts.length > 0) sections.push('## Doubts', doubtList(trace));
  const drawn = Math.min(trace.stepCount, mostDiagrams);
  const listed = Math.min(trace.stepCount, mostListed);
  const total = drawn + (listed - drawn) / sentencesInDiagram;
  for (let index = 0; index < drawn; index++) {
    yield { cost: costOfDiagram, progress: { done: index, total } };
    const diagram = codeBlock(mermaidOf(sceneOf(trace.snapshot(index)), caveatsAt(trace, index)), 'mermaid');
    sections.push(`## ${stepTitle(trace, index)}`, stepText(trace, index), diagram);
  }
  if (trace.stepCount > drawn) {
    const items: string[] = [];
    for (let index = drawn; index < listed; index++) {
      const done = drawn + (index - drawn) / sentencesInDiagram;
      if (Number.isInteger(done)) yield { cost: costOfDiagram, progress: { done, total } };
      items.push(stepItem(trace, index));
    }
    const leftOut = trace.stepCount - listed - 1;
    if (leftOut > 0) {
      items.push(
        `- ${leftOut.toLocaleString('en')} more ${leftOut === 1 ? 'step is' : 'steps are'} not listed.`,
      );
    }
    if (leftOut >= 0) items.push(stepItem(trace, trace.stepCount - 1));
    sections.push('## Later steps', `Only the first ${mostDiagrams} steps are drawn.`, items.join('\n'));
  }
  if (trace.reason) sections.push('## End', sentenceMarkdown(trace.reason));
  if (trace.output) {
    sections.push('## Output', codeBlock(trace.output, 'text'));
    const [caveat] = caveatsAt(trace, trace.stepCount - 1);
    if (caveat) sections.push(`**Not exact.** ${sentenceMarkdown(caveat)}`);
  }
  return `${sections.join('\n\n')}\n`;
}

function choicesOf(trace: Trace, { start, values = [] }: TraceInputs): Sentence[] {
  const choices: Sentence[] = [];
  if (start !== undefined && isCall(start)) choices.push(['Called from ', { code: startLabel(start) }, '.']);
  if (start === EXAMPLE_INPUT) choices.push(['The inputs are an invented example.']);
  const given = new Map(values);
  for (const { name, problem } of trace.params) {
    const value = given.get(name);
    if (value !== undefined && !problem) {
      choices.push([{ code: name }, ' was given as ', { code: value }, '.']);
    }
  }
  for (const { line, text, flipped } of trace.assumptions) {
    if (flipped) choices.push([`Line ${line} takes the other branch: `, ...text]);
  }
  return choices;
}

function doubtList(trace: Trace): string {
  const here = trace.step(0).path;
  return trace.doubts.map((doubt) => `- ${sentenceMarkdown(located(doubt, here))}`).join('\n');
}

/** A doubt is told once, at the first step where it arises. */
function stepText(trace: Trace, index: number): string {
  const doubts = trace.doubts
    .filter(({ step, isEvident }) => step === index && !isEvident)
    .map(({ text }) => `**Not exact.** ${sentenceMarkdown(text)}`);
  return [sentenceMarkdown(trace.describe(index)), ...doubts].join(' ');
}

function stepItem(trace: Trace, index: number): string {
  return `- ${stepTitle(trace, index)}: ${stepText(trace, index)}`;
}

function stepTitle(trace: Trace, index: number): string {
  const step = trace.step(index);
  return `Step ${index + 1}, line ${step.line} in ${codeSpan(step.title)}`;
}

function sentenceMarkdown(sentence: Sentence): string {
  return sentence
    .map((part) => (typeof part === 'string' ? escapeMarkdown(part) : codeSpan(part.code)))
    .join('');
}
