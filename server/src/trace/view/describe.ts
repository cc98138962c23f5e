/** One sentence for each step, about the most telling thing that it did. */
import type { Sentence } from '../../protocol/snapshot';
import { branchSentence } from '../compile/branches';
import { count } from '../machine/budget';
import { FuncValue } from '../machine/callable';
import type { GoFrame } from '../machine/frame';
import { type Called, eventsOf, type Happening, type StepRecord, type Stored } from '../machine/journal';
import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { titleOf } from '../models/testing';
import { fromBytes } from '../ops/utf8';
import { describeTransfer, describeWait, waitEndedBy } from './describe-goroutines';
import { describeLibraryCalls, sideEffects } from './describe-library';
import { areUnknown, clauses, describeAppend, describeStores } from './describe-stores';
import { describeHolding } from './describe-values';
import { spanOfStep } from './positions';
import { variablesAt } from './scope';
import { isUnknownAt, panicText } from './values';
import { code, joined, listed, plural, say, Wording } from './wording';

const LONGEST_OUTPUT = 80;
const MOST_TRANSFERS = 3;

type EventOf<Kind extends Happening['kind']> = Happening & { kind: Kind };

class Step {
  readonly words: Wording;
  private readonly events: Happening[];

  constructor(
    machine: Machine,
    index: number,
    readonly record: StepRecord,
  ) {
    this.words = new Wording(machine, index, record.frame);
    this.events = eventsOf(record);
  }

  get functionName(): Sentence {
    return code(titleOf(this.record.frame));
  }

  all<Kind extends Happening['kind']>(...kinds: Kind[]): EventOf<Kind>[] {
    return this.events.filter((event): event is EventOf<Kind> => kinds.some((kind) => kind === event.kind));
  }

  last<Kind extends Happening['kind']>(...kinds: Kind[]): EventOf<Kind> | undefined {
    return this.all(...kinds).at(-1);
  }

  call(...ways: Called['how'][]): Called | undefined {
    return this.all('call').findLast(({ how }) => ways.includes(how));
  }
}

export function describeStep(machine: Machine, index: number, record: StepRecord): Sentence {
  const { steps, stepsLeftOut } = machine;
  const sentence = sentenceFor(new Step(machine, index, record));
  if (stepsLeftOut === 0 || index < steps.length - 1) return sentence;
  return say`${sentence} The ${count(stepsLeftOut)} steps before this one are not shown.`;
}

function sentenceFor(step: Step): Sentence {
  if (step.record.kind === 'entry') return capitalized(entry(step));
  const main = panicking(step) ?? effect(step);
  const next = handOver(step);
  const told = (main ?? next) ? [main, next] : [aftermath(step)];
  return inTurn([switching(step), moving(step), ...told, renewing(step)]);
}

/** The picture marks the new variables at the end of the turn before. */
function renewing(step: Step): Sentence | undefined {
  const names = step
    .all('store')
    .flatMap(({ assign, cell }) => (assign.form === 'renew' ? (cell.origin.site.variable?.name ?? []) : []));
  return names.length > 0 ? say`the loop goes on with a new copy of ${listed(names.map(code))}.` : undefined;
}

function inTurn(sentences: readonly (Sentence | undefined)[]): Sentence {
  return joined(
    sentences.map((sentence) => sentence && capitalized(sentence)),
    ' ',
  );
}

/** Goroutines that run the same code would otherwise read as one. */
function switching({ words: { machine, step }, record: { frame } }: Step): Sentence | undefined {
  const previous = machine.steps[step - 1]?.frame.goroutine ?? frame.goroutine;
  return previous === frame.goroutine ? undefined : say`goroutine ${frame.goroutine.id} runs again.`;
}

function capitalized(sentence: Sentence): Sentence {
  const [first, ...rest] = sentence;
  return typeof first === 'string' ? [first.charAt(0).toUpperCase() + first.slice(1), ...rest] : sentence;
}

function entry({ words, record: { frame }, functionName }: Step): Sentence {
  const isFirst = !frame.shownCaller && frame.goroutine.id > 1;
  const start = isFirst
    ? say`goroutine ${frame.goroutine.id} starts in ${functionName}`
    : say`${functionName}${calledAs(frame)} starts`;
  const params = variablesAt(frame, words.step).filter(
    ({ local }) => local?.role === 'param' || local?.role === 'receiver',
  );
  const known = params.filter(({ cell }) => isWorthTelling(cell, words.step));
  if (known.length === 0) {
    const names = listed(params.slice(0, 4).map(({ name }) => code(name)));
    return params.length > 0 ? say`${start}, with ${names} from its caller.` : say`${start}.`;
  }
  const holdings = known.map(({ name, cell }) => {
    const { copyOf } = cell.origin;
    const original = copyOf && words.names.of(copyOf).find((other) => other.frame !== frame);
    return describeHolding(words, {
      text: name,
      cell,
      original: original && words.name(original),
      source: original,
      changes: false,
    });
  });
  return say`${start}: ${clauses(holdings)}.`;
}

/** A func literal has a name only in the variable that it is called through. */
function calledAs({ instance, call: { site } }: GoFrame): Sentence | undefined {
  const callee = instance.fn.literal && site.node?.kind === 'CallExpr' ? site.node.callee : undefined;
  return callee?.kind === 'Ident' ? say`, called as ${code(callee.name)},` : undefined;
}

function isWorthTelling(param: Cell, step: number): boolean {
  const value = param.readAt(step);
  if (value instanceof FuncValue && value.target.kind === 'control') return false;
  return param.origin.copyOf !== undefined || !isUnknownAt(value, step);
}

function panicking(step: Step): Sentence | undefined {
  const { words, record, functionName } = step;
  const event = step.last('panic', 'recover', 'unwinding');
  if (!event) return undefined;
  const message = code(panicText(words.machine, event.value, words.step));
  if (event.kind === 'recover') return say`${code('recover')} stops the panic, and gives ${message}.`;
  if (event.kind === 'unwinding') return say`the panic reaches ${functionName}, which has deferred calls.`;
  const isExplicit = step.call('library')?.name === 'panic';
  return say`${isExplicit ? functionName : words.source(spanOfStep(record))} panics: ${message}.`;
}

function moving(step: Step): Sentence | undefined {
  const moved = step.last('moved');
  const name = moved?.local.variable?.name;
  if (!moved || name === undefined) return undefined;
  return say`${code(name)} moves from its buffer on the stack to an array of capacity ${moved.to.capacity}.`;
}

/** What the step did to memory, to the output or to the course of the path. */
function effect(step: Step): Sentence | undefined {
  const { words } = step;
  const stores = step.all('store').filter(({ assign }) => assign.form !== 'renew');
  const appended = step.last('append');
  const transfer = step.last('send', 'receive');
  if (appended) return describeAppend(words, appended, stores);
  if (stores[0]?.assign.form === 'return') return returning(step);
  if (transfer?.closed && stores.length === 0 && step.last('turn')) {
    return say`the channel is closed and empty, so ${deciding(step)}`;
  }
  if (transfer) {
    const told = step
      .all('send', 'receive')
      .map((each) => describeTransfer(words, each, each === transfer ? stores : []));
    return inTurn([...told.slice(-MOST_TRANSFERS), printing(step)]);
  }
  const skipped = step.call('skipped');
  if (skipped && (stores.length > 0 || !step.last('branch'))) return notEntered(words, skipped, stores);
  if (stores[0]?.assign.node.kind === 'TypeSwitchStmt') {
    return joined([deciding(step), describeStores(words, stores)], ' ');
  }
  if (stores.length > 0) {
    return joined([sideEffects(words, step.all('call'), stores), describeStores(words, stores)], ' ');
  }
  return printing(step) ?? deciding(step) ?? containers(step) ?? scheduling(step);
}

/** Where control goes at the end of the step. */
function handOver(step: Step): Sentence | undefined {
  const { words, record, functionName } = step;
  const blocked = step.last('blocked');
  if (blocked) return say`${functionName} waits ${describeWait(blocked.wait, 'full')}.`;
  if (step.last('yield')) return say`${code('yield')} runs the body of the loop.`;
  const call = step.call('entered');
  if (!call) return undefined;
  const isDeferred = record.frame.instance.fn.blocks.some(({ instructions }) =>
    instructions.some(
      (instruction) =>
        instruction.kind === 'call' && instruction.mode === 'defer' && instruction.node === call.node,
    ),
  );
  if (isDeferred) return say`the deferred ${code(call.name)} runs now.`;
  const isWritten = call.node?.kind === 'CallExpr' && call.node.callee.kind !== 'FuncLit';
  const entered = words.machine.steps[words.step + 1];
  const name =
    entered?.kind === 'entry' && entered.frame.instance.fn.literal ? titleOf(entered.frame) : call.name;
  return say`calls ${isWritten ? words.source(call.node) : code(name)}.`;
}

function returning(step: Step): Sentence {
  const { words, functionName } = step;
  const stores = step.all('store').filter(({ assign }) => assign.form === 'return');
  const results = stores.map(({ cell, store: { value: written } }) => {
    const value = cell.readAt(words.step);
    const isOneOfSeveral = stores.filter(({ store }) => store.value.node === written.node).length > 1;
    const isPlain = typeof value !== 'object' || value === null;
    if (isPlain || isOneOfSeveral) return words.value(value, cell.shape);
    return say`${cell.shape.isAggregate && written.kind === 'load' && 'a copy of '}${words.source(written.node)}`;
  });
  return say`${functionName} returns ${listed(results)}.`;
}

function notEntered(words: Wording, { name, forgot }: Called, stores: readonly Stored[]): Sentence {
  const unknown = stores.filter(({ cell }) => isUnknownAt(cell.readAt(words.step), words.step));
  const results = unknown.length > 0 && areUnknown(words, unknown);
  const subject = say`the trace does not enter ${code(name)}`;
  if (results && forgot) return say`${subject}, so ${results}, and so is what it could have written.`;
  if (forgot) return say`${subject}, so what it could have written is now unknown.`;
  return results ? say`${subject}, so ${results}.` : say`${subject}.`;
}

function printing({ words: { machine, step }, record }: Step): Sentence | undefined {
  const end = machine.steps[step + 1]?.outputStart ?? machine.output.length;
  if (end === record.outputStart) return undefined;
  const text = fromBytes(
    machine.output.slice(record.outputStart, Math.min(end, record.outputStart + LONGEST_OUTPUT * 4)),
  );
  const [line = ''] = text.trim().split('\n');
  if (line === '') return ['prints white space.'];
  const head = [...line].slice(0, LONGEST_OUTPUT).join('');
  return say`prints ${code(head === text.trim() ? head : `${head}…`)}.`;
}

function deciding(step: Step): Sentence | undefined {
  const { words, record } = step;
  const turn = step.last('turn');
  if (turn) {
    const subject = words.source(turn.iteration.node.subject);
    return turn.done ? say`the loop over ${subject} is done.` : say`the loop over ${subject} takes a turn.`;
  }
  if (step.last('default')) return say`no case is ready, so ${code('default')} runs.`;
  const branches = step.all('branch').slice(-2);
  const phrases = branches
    .filter(
      ({ branch }, index) =>
        index === branches.length - 1 ||
        (branch.node.start >= record.node.start && branch.node.end <= record.node.end),
    )
    .map(
      ({ branch, outcome, assumed }) =>
        say`${branchSentence(record.frame.instance, branch, outcome)}${assumed && ' (assumed)'}`,
    );
  return phrases.length > 0 ? say`${listed(phrases)}.` : undefined;
}

function containers(step: Step): Sentence | undefined {
  const { words } = step;
  const node = step.call('library')?.node;
  const [first, second] = (node?.kind === 'CallExpr' ? node.args : []).map((arg) => words.source(arg));
  if (first && step.call('library')?.name === 'close') return say`${first} is now closed.`;
  const event = step.last('copy', 'delete');
  if (!event || !first || !second) return undefined;
  if (event.kind === 'copy') {
    return say`${code('copy')} copies ${plural(event.count, 'element')} from ${second} to ${first}.`;
  }
  return event.found
    ? say`${second} is deleted from ${first}.`
    : say`${first} has no entry for ${second} now.`;
}

function scheduling(step: Step): Sentence | undefined {
  const call = step.call('defer', 'go');
  if (!call) return undefined;
  const hasArgs = call.node?.kind === 'CallExpr' && call.node.args.length > 0;
  const args = hasArgs && ', with its arguments as they are now';
  const callee = call.node?.kind === 'CallExpr' ? call.node.callee : undefined;
  const name = callee && callee.kind !== 'FuncLit' ? step.words.source(callee) : code(call.name);
  if (call.how === 'go') return say`goroutine ${call.goroutine} will run ${name}${args}.`;
  return say`${name} will run when ${step.functionName} ends${args}.`;
}

/** For a step that changed nothing by itself. */
function aftermath(step: Step): Sentence {
  const { words, record, functionName } = step;
  const { node } = record;
  const libraries = step.all('call').filter(({ how }) => how === 'library');
  if (libraries.length > 0) return describeLibraryCalls(words, libraries);
  const returned = step.last('returned');
  if (returned) {
    const { fn } = returned.from.instance;
    const results = returned.results.map((value, index) => {
      const result = fn.results[index];
      return words.value(
        value,
        result ? returned.from.instance.slotOf(result).shape : words.machine.shapes.opaque,
      );
    });
    return say`${code(titleOf(returned.from))} has returned${results.length > 0 && say` ${listed(results)}`} to ${functionName}.`;
  }
  if (record.kind === 'resume') {
    const wait = waitEndedBy(words);
    return say`${functionName} ${wait ? say`is done waiting ${describeWait(wait, 'brief')}` : 'carries on'}.`;
  }
  if (node.kind === 'ReturnStmt' || node.kind === 'Block') return say`${functionName} returns.`;
  if (node.kind === 'RangeStmt') return say`the body is done, and ${words.source(node.subject)} goes on.`;
  if (node.kind === 'ForStmt') return ['the loop takes a turn.'];
  if (node.kind === 'BadStmt') {
    return say`${words.source(node)} cannot be run, so what it may change is unknown.`;
  }
  if (node.kind === 'BranchStmt') return say`${words.source(node)} ${JUMPS[node.keyword]}.`;
  return say`${words.source(spanOfStep(record))} changes nothing.`;
}

const JUMPS = {
  break: 'leaves the statement around it',
  continue: 'skips to the next turn',
  goto: 'jumps to its label',
  fallthrough: 'goes on into the next case',
};
