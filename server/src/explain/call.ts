/** What a callee gets, and what it does with that. */
import type { CallEvent } from '../flow/events';
import type { Facts } from '../flow/interpret/analyse';
import { referencePartsOf } from '../flow/sharing/route';
import { behaviourOf, calledFunc } from '../flow/summary/library';
import { ANYTHING, DEREF, type Shape, type Summary, type WriteEffect } from '../flow/summary/summary';
import type { Call, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { calleeCode, quote } from '../rules/wording';
import type { SelectorExpr } from '../syntax/ast';
import { textOf } from '../syntax/walk';
import { coreType, kindOf } from '../types/shape';
import type { Context, Explanation, Remark } from './explanation';
import { operand, spellSteps, spellValue } from './spell';
import { bytesOf, capitalized, kindName, linesOf, listOf } from './words';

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
  const sentences = [writesSentence(passing), keepsSentence(passing)];
  const isAggregate = ['struct', 'array'].includes(kindOf(passing.value.type));
  if (!isAggregate && !sentences.some(Boolean)) return undefined;
  return {
    headline: `${calleeCode(context.home, call)} gets ${got}`,
    traits: [],
    sentences,
    topic: isAggregate ? 'struct' : 'value',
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
  const meaning = text === written ? undefined : `means ${quote(operand(text) + method)}`;
  const isCopy = !['pointer', 'slice', 'map', 'chan', 'func'].includes(kindOf(value.type));
  const changes = changesOf(passing);
  const deed = isCopy ? `works on a copy of ${quote(text)}` : changes?.clause;
  if (!meaning && !deed) return undefined;
  return {
    headline: `${name} ${[meaning, deed].filter(Boolean).join(' and ')}`,
    cause: isCopy ? undefined : changes?.lines,
    traits: [isCopy ? bytesOf(context, value.type) : undefined],
    sentences: [isCopy ? writesSentence(passing) : undefined, keptSentence(passing)],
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
    case 'chan':
      return `the same ${kindName(value.type)} as ${name}`;
    case 'struct':
    case 'array':
      return `a copy of all of ${name}`;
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
  if (writes.length === 0) return undefined;
  const spell = (steps: readonly number[]): string =>
    quote(spellSteps(passing.text, passing.value.type, steps));
  if (exact.length > 0) {
    return {
      clause: `changes ${listOf(exact.map(({ path }) => spell(path.steps)))}`,
      lines: linesIn(passing, exact),
    };
  }
  const reached = passing.value.kind === 'address' ? spell([DEREF]) : `what ${spell([])} refers to`;
  return { clause: `may change ${reached}`, lines: linesIn(passing, writes) };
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
  return ['struct', 'array'].includes(kindOf(passing.value.type))
    ? `${seen}, which the copy shares.`
    : `${seen}.`;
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
    effect.kind === 'keep' && effect.path.input === input && effect.path.steps.length === 0
      ? [effect.sink]
      : [],
  );
  if (keeps.includes('goroutine')) return `It hands ${quote(text)} to a goroutine.`;
  return keeps.some((sink) => sink !== 'unknown') ? `It keeps ${quote(text)} after it returns.` : undefined;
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
