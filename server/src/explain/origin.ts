/** Where the subject's value came from. */
import { copyMadeBy } from '../flow/copies';
import type { WriteEvent } from '../flow/events';
import type { Cell } from '../flow/memory/cell';
import { eventsOfOperation } from '../flow/operation-effects';
import { mayChange, soleDefinition } from '../flow/sharing/history';
import { cellsOf } from '../flow/sharing/point';
import type { Iteration, Value } from '../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../ir/temporaries';
import { operandsOfValue } from '../ir/visit';
import { textOf } from '../syntax/walk';
import { calleeCode, code, elementOf } from '../wording/code';
import { operand, spellValue } from '../wording/spell';
import { otherLineOf } from '../wording/words';
import { isAggregate } from './kinds';
import type { Subject } from './subject';

export interface Origin {
  readonly kind: 'argument' | 'range' | 'copy' | 'result' | 'receive';
  /** What it is a copy of: "`cart[i]`", "what `load` returned". */
  readonly phrase: string;
  /** What holds the original, where that is shorter to name: "`cart`". */
  readonly whole?: string;
  /** The original as an expression, if it has one. */
  readonly text?: string;
  /** The function that returned it. */
  readonly producer?: string;
  /** The load of the original. */
  readonly source?: Value;
  readonly write?: WriteEvent;
  readonly line?: string;
}

/** Undefined when it was computed, or differs from path to path. */
export function originOf(subject: Subject): Origin | undefined {
  const { local, history } = subject;
  if (isParameter(subject) && history.definitions.length === 0 && !isReplaced(subject)) {
    const phrase = local?.role === 'receiver' ? "the caller's receiver" : "the caller's argument";
    return { kind: 'argument', phrase };
  }
  const write = definitionOfSubject(subject);
  if (!write?.store) return undefined;
  const origin = copiedOrigin(subject, write) ?? producedOrigin(subject, write.store.value);
  if (!origin) return undefined;

  return {
    ...origin,
    write,
    line: origin.kind === 'range' ? undefined : otherLineOf(subject, write.node),
  };
}

/** Whether a reference in the subject, and the one that it was copied from, are both as they were then. */
export function isUndisturbed(
  subject: Subject,
  { source, write }: Origin,
  steps: readonly number[],
): boolean {
  const { facts, point, history } = subject;
  if (!source || !write) return false;
  const inPart = (cell: Cell): Cell => steps.reduce((outer, step) => outer.child(step), cell);
  if (subject.cells.some((cell) => mayChange(point, history.since, inPart(cell)))) return false;

  // The original's name must still lead to it, so the pointers and indices in that name count too.
  const originals = source.kind === 'load' ? cellsOf(facts, source.place).map(inPart) : [];
  const visit = (held: Value): void => {
    const value = sourceOf(facts.fn, held);
    if (value.kind === 'load') originals.push(...cellsOf(facts, value.place));
    operandsOfValue(value).forEach(visit);
  };
  operandsOfValue(source).forEach(visit);
  const events = [...history.since, ...eventsOfOperation(facts, write)];
  return !originals.some((cell) => mayChange(point, events, cell));
}

/** Something other than an assignment to the subject may have set all of it. */
export function isReplaced({ history, cells }: Subject): boolean {
  return history.since.some(
    (event) => event.kind === 'write' && cells.some((cell) => event.cell.contains(cell)),
  );
}

export function isParameter({ local }: Subject): boolean {
  return local?.role === 'param' || local?.role === 'receiver';
}

/** The value that the subject was last given on every path, as it is written. */
export function assignedValue(subject: Subject): Value | undefined {
  const store = definitionOfSubject(subject)?.store;
  return store && sourceOf(subject.facts.fn, store.value);
}

/** Undefined if a callee, or a write through a pointer, may have replaced the subject since. */
function definitionOfSubject(subject: Subject): WriteEvent | undefined {
  const write = soleDefinition(subject.history);
  if (!write || write.cell !== subject.cells[0]) return undefined;
  const isWhole = isAggregate(subject.type);
  return isWhole || !mayChange(subject.point, subject.history.since, write.cell) ? write : undefined;
}

function copiedOrigin(subject: Subject, write: WriteEvent): Origin | undefined {
  const { home, facts } = subject;
  const copy = copyMadeBy(facts, write);
  if (!copy) return undefined;
  const { source } = copy;
  if (copy.kind === 'range') {
    const { key, subject: ranged } = copy.loop;
    const isMap = source.kind === 'load' && source.place.kind === 'mapEntry';
    const index = key?.kind === 'Ident' && key.name !== '_' ? key.name : '…';
    const text = `${operand(textOf(home.declaration.file, ranged))}[${index}]`;
    return {
      kind: 'range',
      phrase: elementOf(home, copy.loop, isMap),
      whole: code(home, ranged),
      text,
      source,
    };
  }
  if (source.kind === 'assert') {
    return { kind: 'copy', phrase: `the value in ${code(home, source.operand.node)}`, source };
  }
  return { kind: 'copy', phrase: code(home, source.node), text: spellValue(subject, source), source };
}

function producedOrigin({ home, facts }: Subject, value: Value): Origin | undefined {
  const temporary = temporaryOf(sourceOf(facts.fn, value));
  const producer = temporary && definitionOf(facts.fn, temporary);
  const isFirst = (results: readonly unknown[]): boolean => results[0] === temporary;
  switch (producer?.kind) {
    case 'call': {
      const callee = calleeCode(home, producer);
      return { kind: 'result', phrase: `what ${callee} returned`, producer: callee };
    }
    case 'receive':
      if (!isFirst(producer.results)) return undefined;
      return { kind: 'receive', phrase: `a value sent on ${code(home, producer.channel.node)}` };
    case 'next': {
      const phrase = yielded(producer.iteration, code(home, producer.node.subject));
      return phrase ? { kind: 'range', phrase } : undefined;
    }
    default:
      return undefined;
  }
}

function yielded({ over }: Iteration, ranged: string): string | undefined {
  if (over === 'map') return `a key of ${ranged}`;
  if (over === 'channel') return `a value sent on ${ranged}`;
  return over === 'function' ? `a value that ${ranged} yields` : undefined;
}
