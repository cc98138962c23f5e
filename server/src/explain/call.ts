/** What a callee gets, and what it does with that. */
import { copyWritesOf } from '../flow/copy-writes';
import type { CallEvent } from '../flow/events';
import type { Facts } from '../flow/interpret/analyse';
import { isUnavoidable } from '../flow/sharing/paths';
import { referencePartsOf } from '../flow/sharing/route';
import { calledFunc } from '../flow/summary/library';
import { ANYTHING, type Shape, type Summary, type WriteEffect } from '../flow/summary/summary';
import type { Call, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { behaviourOf } from '../library/lookup';
import type { SelectorExpr } from '../syntax/ast';
import { textOf } from '../syntax/walk';
import { coreType } from '../types/shape';
import { calleeCode, quote } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { operand, spellSteps, spellValue } from '../wording/spell';
import { bytesOf, capitalized, kindName, linesOf, listOf } from '../wording/words';
import { calleeFactsOf } from './callee';
import type { Explanation } from './explanation';
import { isAggregate, isReference } from './kinds';

/** One argument of one call. */
interface Passing extends Context {
  readonly call: Call;
  readonly summary: Summary | undefined;
  readonly input: number;
  readonly value: Value;
  readonly text: string;
}

/** Undefined unless there is more to say than that a value is copied. */
export function explainArgument(
  context: Context,
  facts: Facts,
  call: Call,
  input: number,
): Explanation | undefined {
  const passing = passingOf(context, facts, call, input);
  const got = passing && whatIsPassed(passing);
  if (!passing || !got || call.callee.kind === 'builtin') return undefined;
  const sentences = [lostSentence(passing), writesSentence(passing), keepsSentence(passing)];
  const isWhole = isAggregate(passing.value.type);
  if (!isWhole && !sentences.some(Boolean)) return undefined;
  return {
    headline: `${calleeCode(context.home, call)} gets ${got}`,
    traits: [],
    sentences,
    topic: isWhole ? 'struct' : 'value',
  };
}

/** Undefined where the call is just what it looks like, and changes nothing that is known. */
export function explainMethodCall(
  context: Context,
  facts: Facts,
  call: Call,
  selector: SelectorExpr,
): Explanation | undefined {
  const passing = passingOf(context, facts, call, 0);
  if (!passing || call.callee.kind !== 'function') return undefined;
  const { value, text } = passing;
  const method = `.${selector.name.name}(${call.node.args.length > 0 ? '…' : ''})`;
  const written = textOf(context.home.declaration.file, selector.operand);
  const name = quote(written + method);
  const meaning =
    text === written || operand(text) === written ? undefined : `means ${quote(operand(text) + method)}`;
  const isCopy = !isReference(value.type);
  const changes = changesOf(passing);
  const deed = isCopy ? `works on a copy of ${quote(text)}` : changes?.clause;
  if (!meaning && (!deed || (isCopy && value.node.kind === 'CallExpr'))) return undefined;
  return {
    headline: `${name} ${[meaning, deed].filter(Boolean).join(' and ')}`,
    cause: isCopy ? undefined : changes?.lines,
    traits: [isCopy ? bytesOf(context, value.type) : undefined],
    sentences: [lostSentence(passing), isCopy ? writesSentence(passing) : undefined, keptSentence(passing)],
    topic: 'receiver',
  };
}

function passingOf(context: Context, facts: Facts, call: Call, input: number): Passing | undefined {
  const event = facts.events.find(
    (other): other is CallEvent => other.kind === 'call' && other.call === call,
  );
  const argument = call.args[input];
  if (!argument) return undefined;
  const source = sourceOf(facts.fn, argument);
  const value = source.kind === 'box' ? source.operand : source;
  return { ...context, call, summary: event?.summary, input, value, text: spellValue(context, value) };
}

function whatIsPassed({ value, text }: Passing): Remark {
  const name = quote(text);
  if (value.kind === 'address') return `the address of ${quote(text.slice(1))}, not a copy`;
  switch (coreType(value.type).kind) {
    case 'slice':
      return `a copy of the header of ${name}`;
    case 'pointer':
      return `a copy of the pointer ${name}`;
    case 'map':
      return `the same map as ${name}`;
    case 'struct':
    case 'array':
      return `a copy of ${name}`;
    default:
      return undefined;
  }
}

function writesOf({ summary, input }: Passing): WriteEffect[] {
  return (summary?.effects ?? []).flatMap((effect) =>
    effect.kind === 'write' && effect.path.input === input ? [effect] : [],
  );
}

/** "changes `c.n`", and where. */
function changesOf(passing: Passing): { clause: string; lines: Remark } | undefined {
  const writes = writesOf(passing).filter(({ how }) => how !== 'extend');
  const exact = writes.filter(({ path }) => path.steps.at(-1) !== ANYTHING);
  const [first] = writes;
  if (!first) return undefined;
  const spell = ({ path }: WriteEffect): string => spellSteps(passing.text, passing.value.type, path.steps);
  if (exact.length === 0) {
    const text = spell(first);
    const reached = text.startsWith('&') ? `${quote(text.slice(1))} or what it` : `what ${quote(text)}`;
    return { clause: `may change ${reached} refers to`, lines: linesIn(passing, writes) };
  }
  const sure = exact.filter((write) => alwaysHappens(passing, write));
  const names = (some: WriteEffect[]): string => listOf(some.map((write) => quote(spell(write))));
  const unsure = exact.filter((write) => !sure.includes(write));
  const clauses = [
    ...(sure.length > 0 ? [`changes ${names(sure)}`] : []),
    ...(unsure.length > 0 ? [`may change ${names(unsure)}`] : []),
  ];
  return { clause: clauses.join(', and '), lines: linesIn(passing, exact) };
}

function alwaysHappens(passing: Passing, { node }: WriteEffect): boolean {
  const facts = calleeFactsOf(passing, passing.call);
  if (!facts) return false;
  const writes = facts.byKind.write.filter((write) => write.node === node && write.store && write.certain);
  return isUnavoidable(facts, writes);
}

/** What the callee does to its copy, and then drops. */
function lostSentence(passing: Passing): Remark {
  const facts = calleeFactsOf(passing, passing.call);
  if (!facts) return undefined;
  const lost = copyWritesOf(facts).filter(
    ({ local, lost, write }) => lost && local === facts.fn.params[passing.input] && write.how !== 'grow',
  );
  if (lost.length === 0) return undefined;
  const nodes = lost.map(({ write }) => write.node);
  const lines = linesOf(passing, nodes, facts.fn.home.declaration.file);
  const [writes, does] = lost.length > 1 ? ['writes', 'do'] : ['write', 'does'];
  return `Its ${writes} on ${lines} ${does} not reach ${quote(passing.text)}.`;
}

function writesSentence(passing: Passing): Remark {
  const changes = changesOf(passing);
  const at = (lines: Remark): string => (lines ? ` (${lines})` : '');
  const isSlice = coreType(passing.value.type).kind === 'slice';
  const appends = isSlice
    ? writesOf(passing).filter(({ how, path }) => how === 'extend' && path.steps.length === 2)
    : [];
  const append = `its append${at(linesIn(passing, appends))}`;
  const unseen = `does not lengthen ${quote(passing.text)}`;
  if (!changes) return appends.length > 0 ? `${capitalized(append)} ${unseen}.` : undefined;
  const seen = `It ${changes.clause}${at(changes.lines)}`;
  if (appends.length > 0) return `${seen}, but ${append} ${unseen}.`;
  return isAggregate(passing.value.type) ? `${seen}, which the copy shares.` : `${seen}.`;
}

/** Lines are given only in the user's own code. */
function linesIn(passing: Passing, writes: readonly WriteEffect[]): Remark {
  const home = calledFunc(passing.call)?.home ?? passing.home;
  const nodes = writes.flatMap(({ node }) => node ?? []);
  const isUsers = home.pkg === passing.home.pkg || home.pkg.origin === 'workspace';
  return isUsers && nodes.length > 0 ? linesOf(passing, nodes, home.declaration.file) : undefined;
}

function keptSentence({ summary, input, text }: Passing): Remark {
  const keeps = (summary?.effects ?? []).flatMap((effect) =>
    effect.kind === 'keep' &&
    effect.path.input === input &&
    effect.path.steps.length === 0 &&
    effect.into?.input !== input
      ? [effect.sink]
      : [],
  );
  if (keeps.includes('goroutine')) return `It may hand ${quote(text)} to a goroutine.`;
  return keeps.some((sink) => sink !== 'unknown')
    ? `It may keep ${quote(text)} after it returns.`
    : undefined;
}

function keepsSentence(passing: Passing): Remark {
  const { summary, input, value, call } = passing;
  if (!summary || referencePartsOf(value.type)[0]?.steps.length !== 0) return undefined;
  const kept = keptSentence(passing);
  if (kept) return kept;
  const shapes = summary.results.flatMap(shapesIn);
  const sources = shapes.flatMap((shape) => shape.sources).filter((source) => source.input === input);
  if (sources.length > 0) return `Its result may share memory with ${quote(passing.text.replace(/^&/, ''))}.`;
  const mayKeep = summary.effects.some(
    ({ kind, path }) => path.input === input && (kind === 'keep' || kind === 'signal'),
  );
  if (mayKeep || shapes.some(({ unknown }) => unknown) || behaviourOf(calledFunc(call))) return undefined;
  return `It does not keep the ${kindName(value.type)}.`;
}

function shapesIn(shape: Shape): Shape[] {
  const inner = [...(shape.made ? [shape.made] : []), ...shape.parts.map(([, part]) => part)];
  return [shape, ...inner.flatMap(shapesIn)];
}
