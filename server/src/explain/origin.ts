/** Where the subject's value came from. */
import { copyMadeBy } from '../flow/copies';
import type { WriteEvent } from '../flow/events';
import { soleDefinition } from '../flow/sharing/history';
import type { Iteration, Value } from '../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../ir/temporaries';
import { calleeCode, code, elementOf } from '../rules/wording';
import { textOf } from '../syntax/walk';
import { operand, spellValue } from './spell';
import type { Subject } from './subject';
import { lineOf } from './words';

export interface Origin {
  readonly kind: 'argument' | 'range' | 'copy' | 'result' | 'receive';
  /** What it is a copy of: "`cart[i]`", "what `load` returned". */
  readonly phrase: string;
  /** The original as an expression, if it has one. */
  readonly text?: string;
  /** The load of the original. */
  readonly source?: Value;
  readonly write?: WriteEvent;
  readonly line?: string;
}

/** Undefined when it was computed, or differs from path to path. */
export function originOf(subject: Subject): Origin | undefined {
  const { local, history } = subject;
  if (isParameter(subject) && history.definitions.length === 0) {
    const phrase = local?.role === 'receiver' ? "the caller's receiver" : "the caller's argument";
    return { kind: 'argument', phrase };
  }
  const write = soleDefinition(history);
  if (!write?.store || write.cell !== subject.cells[0]) return undefined;
  const origin = copiedOrigin(subject, write) ?? producedOrigin(subject, write.store.value);
  if (!origin) return undefined;
  const { lines } = subject.home.declaration.file;
  const isHere = lines.lineOf(write.node.start) === lines.lineOf(subject.node.start);
  return {
    ...origin,
    write,
    line: isHere || origin.kind === 'range' ? undefined : lineOf(subject, write.node),
  };
}

export function isParameter({ local }: Subject): boolean {
  return local?.role === 'param' || local?.role === 'receiver';
}

/** The value that the subject was last given on every path, as it is written. */
export function assignedValue({ facts, history, cells }: Subject): Value | undefined {
  const write = soleDefinition(history);
  return write?.store && write.cell === cells[0] ? sourceOf(facts.fn, write.store.value) : undefined;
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
    return { kind: 'range', phrase: elementOf(home, copy.loop, isMap), text, source };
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
    case 'call':
      return { kind: 'result', phrase: `what ${calleeCode(home, producer)} returned` };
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
