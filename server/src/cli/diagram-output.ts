import { takeAll } from '../base/steps';
import { caveatsAt } from '../diagram/caveats';
import { htmlOf } from '../diagram/html';
import { markdownOf } from '../diagram/markdown';
import { mermaidOf } from '../diagram/mermaid';
import { sceneOf } from '../diagram/scene';
import { sceneText, sentenceText } from '../diagram/text';
import { readPlayerPage } from '../host/player-page';
import type { IrFunction } from '../ir/ir';
import { record } from '../panel/recording';
import { Starts } from '../panel/starts';
import { stepAboveLine, stepOnLine } from '../panel/steps';
import { bareFunctionOf, functionAtCursor, functionsNamed, subjectOf } from '../panel/subject';
import { choicesKey } from '../protocol/memory';
import { EXAMPLE_INPUT, isCall, UNKNOWN_INPUTS } from '../protocol/starts';
import { unreadLinesOf } from '../service/faults';
import type { Service } from '../service/service';
import { NotReached } from '../trace/run';
import type { Trace } from '../trace/trace';
import { attempt, InputError } from '../workspace/errors';
import { absolutePath, displayPath } from './locations';
import { note } from './output';
import { overviewOutput } from './overview-output';
import { printableJson } from './printable';

export interface DiagramOptions {
  func?: string;
  line?: number;
  /** From 1, as the panel counts. */
  step?: number;
  format: 'mermaid' | 'json' | 'text' | 'markdown' | 'html';
  set?: string[];
  flip?: string[];
  example?: boolean;
  from?: string;
  best?: boolean;
  overview?: boolean;
}

const MOST_SUGGESTED = 20;

/** What `pointee diagram` prints. Throws InputError. */
export function diagramOutput(service: Service, file: string, options: DiagramOptions): string {
  const { func } = options;
  const fn = func === undefined ? usualFunction(service, file) : namedFunction(service, file, func);
  const { declaration } = fn.home;
  for (const sentence of unreadLinesOf(declaration.file, [declaration])) note(`${file}: ${sentence}`);
  if (options.overview) return overviewOutput(service, fn, options.format);
  const starts = new Starts(service, fn);
  const start = chosenStart(starts, options);
  const trace = traceWithChoices(starts, start, options);
  const index = chosenStep(service, fn, trace, options);
  switch (options.format) {
    case 'mermaid':
      return mermaidOf(sceneOf(trace.snapshot(index)), caveatsAt(trace, index));
    case 'text': {
      const heading = `Step ${index + 1} of ${trace.stepCount}, line ${trace.step(index).line}`;
      const memory = sceneText(sceneOf(trace.snapshot(index)));
      return `${heading}: ${sentenceText(trace.describe(index))}\n${memory}${caveatsText(trace, index)}`;
    }
    case 'markdown':
      return takeAll(markdownOf(trace, { start, values: (options.set ?? []).map(nameAndValue) }));
    case 'html':
      return pageOutput(service, fn, start, index, options);
    case 'json':
      return `${printableJson(traceJson(trace, index, start))}\n`;
  }
}

/** Unless a step is asked for, a page opens at the first. */
function pageOutput(
  service: Service,
  fn: IrFunction,
  from: string,
  index: number,
  options: DiagramOptions,
): string {
  const { set = [], flip = [], line, step } = options;
  const subject = subjectOf(fn);
  const choices = {
    [choicesKey(subject)]: { flipped: flip, values: [...new Map(set.map(nameAndValue))], from },
  };
  const opening = (line ?? step) === undefined ? 0 : index;
  const { name, text } = takeAll(record(service, { subject, step: opening, unfolded: [], choices }, true));
  return htmlOf(readPlayerPage(), name, text);
}

function caveatsText(trace: Trace, index: number): string {
  const lines = caveatsAt(trace, index).map((caveat) => `  ${sentenceText(caveat)}\n`);
  return lines.length > 0 ? `Not exact\n${lines.join('')}` : '';
}

function usualFunction(service: Service, file: string): IrFunction {
  const at = service.workspace.file(absolutePath(file));
  const fn = bareFunctionOf(at) ?? functionsNamed(at, 'main')[0];
  if (!fn) throw new InputError(`${file} has no main and no bare statements, so name a function with --func`);
  return fn;
}

function namedFunction(service: Service, file: string, name: string): IrFunction {
  const at = service.workspace.file(absolutePath(file));
  const [fn] = functionsNamed(at, name);
  if (fn?.home.declaration.hasErrors()) throw new InputError(`${file}: ${name} has a syntax error`);
  if (fn) return fn;
  const method = at.file.declarations.find(({ names, receiverName }) => receiverName && names.includes(name));
  const advice = method ? `; did you mean ${method.receiverName}.${name}?` : '';
  throw new InputError(`${file} has no function ${name} with a body${advice}`);
}

function chosenStart(starts: Starts, { from, best, example, line }: DiagramOptions): string {
  if (best) return takeAll(starts.best(line));
  if (from === undefined) return example ? EXAMPLE_INPUT : UNKNOWN_INPUTS;
  // As Go does with the name of a subtest.
  return isCall(from) ? from.replaceAll(' ', '_') : from;
}

function traceWithChoices(starts: Starts, start: string, { set = [], flip = [] }: DiagramOptions): Trace {
  const values = new Map(set.map(nameAndValue));
  const trace = attempt(() =>
    takeAll(starts.trace(start, { flipped: flip, values: Object.fromEntries(values) })),
  );
  if (trace instanceof NotReached) throw new InputError(`${trace.message}; ${callsText(starts)}`);
  if (trace instanceof InputError) throw trace;
  for (const name of values.keys()) {
    const param = trace.params.find((candidate) => candidate.name === name);
    if (!param) throw new InputError(`${trace.name} has no parameter ${name}`);
    if (param.problem) throw new InputError(`cannot set ${name}: ${param.problem}`);
  }
  const unused = flip.find((id) => !trace.assumptions.some((assumption) => assumption.id === id));
  if (unused !== undefined) {
    throw new InputError(`the path through ${trace.name} makes no assumption ${unused}`);
  }
  return trace;
}

function callsText(starts: Starts): string {
  const ids = takeAll(starts.calls()).calls.map(({ id }) => id);
  if (ids.length === 0) return 'no call of it was found, but --example invents inputs';
  const rest = ids.length > MOST_SUGGESTED ? ` and ${ids.length - MOST_SUGGESTED} more` : '';
  return `--from can be ${ids.slice(0, MOST_SUGGESTED).join(', ')}${rest}`;
}

function nameAndValue(argument: string): [string, string] {
  const equals = argument.indexOf('=');
  if (equals < 1) throw new InputError(`--set takes name=value, not ${argument}`);
  return [argument.slice(0, equals), argument.slice(equals + 1)];
}

function chosenStep(service: Service, fn: IrFunction, trace: Trace, { line, step }: DiagramOptions): number {
  if (line === undefined) {
    if (step === undefined) return trace.stepCount - 1;
    if (step > trace.stepCount) {
      throw new InputError(`there is no step ${step}: the last is ${trace.stepCount}`);
    }
    return step - 1;
  }
  const around = functionAtCursor(service, { path: fn.home.declaration.file.path, line });
  const index = around && (stepOnLine(trace, 0, around, line) ?? stepAboveLine(trace, 0, around, line));
  if (index === undefined) throw new InputError(`the path through ${fn.name} does not reach line ${line}`);
  const shown = trace.step(index);
  if (shown.endLine < line) {
    console.error(`The path has no step on line ${line}; this is after line ${shown.line}.`);
  }
  return index;
}

/** Only the chosen step has a sentence and a snapshot, so that a long trace stays quick to print. */
function traceJson(trace: Trace, index: number, start: string): object {
  const files = new Map<string, string>();
  const fileOf = (path: string): string => {
    const file = files.get(path) ?? displayPath(path);
    files.set(path, file);
    return file;
  };
  return {
    function: trace.name,
    from: isCall(start) ? start : null,
    end: trace.end,
    reason: trace.reason ? sentenceText(trace.reason) : null,
    exact: trace.exact,
    doubt: trace.doubt ? sentenceText(trace.doubt) : null,
    doubts: trace.doubts.map(({ path, line, step, text }) => {
      return { file: fileOf(path), line, step: step + 1, text: sentenceText(text) };
    }),
    output: trace.output,
    assumptions: trace.assumptions.map(({ id, path, line, step, text, flipped }) => {
      return { id, file: fileOf(path), line, step: step + 1, text: sentenceText(text), flipped };
    }),
    step: index + 1,
    description: sentenceText(trace.describe(index)),
    snapshot: trace.snapshot(index),
    steps: Array.from({ length: trace.stepCount }, (_unused, each) => {
      const step = trace.step(each);
      const { line, goroutine, depth } = step;
      return { file: fileOf(step.path), line, function: step.function, goroutine, depth };
    }),
  };
}
