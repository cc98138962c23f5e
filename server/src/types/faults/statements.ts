/** The headers of statements, and sends. */
import type { Expr, RangeStmt, SendStmt, SwitchStmt, TypeSwitchStmt } from '../../syntax/ast';
import { categoryOf, isInteger } from '../basics';
import { isInterface, underlying } from '../shape';
import { basic } from '../universe';
import { isSequence } from './access';
import { inspectStore } from './addresses';
import type { Inspection } from './inspection';
import { inspectEquality } from './operators';
import { inspectValue } from './values';

export function inspectCondition(on: Inspection, condition: Expr | undefined): void {
  const value = condition && on.typed(condition);
  if (value && categoryOf(value.type) !== 'bool') inspectValue(on, value, basic('bool'));
}

export function inspectSend(on: Inspection, node: SendStmt): void {
  const channel = on.typed(node.channel);
  const shape = underlying(channel.type);
  if (shape.kind !== 'chan' || shape.direction === 'receive') on.reject(node, 'send', channel);
  else inspectValue(on, on.typed(node.value), shape.element);
}

export function inspectRange(on: Inspection, { key, value, declares, subject: written }: RangeStmt): void {
  for (const target of [key, value]) if (target && !declares) inspectStore(on, target);
  const subject = on.typed(written);
  const { kind } = underlying(subject.type);
  if (isSequence(subject.type) || kind === 'map' || kind === 'func') return;
  if (kind !== 'chan' && !isInteger(subject.type)) on.reject(subject.node, 'range', subject);
  else if (value) on.reject(subject.node, 'range with values', subject);
}

export function inspectSwitch(on: Inspection, { tag, clauses }: SwitchStmt): void {
  if (!tag) return;
  const left = on.typed(tag);
  for (const value of clauses.flatMap(({ values }) => values)) {
    const right = on.typed(value);
    inspectEquality(on, right.node, left, right);
  }
}

export function inspectTypeSwitch(on: Inspection, node: TypeSwitchStmt): void {
  const subject = on.typed(node.subject);
  if (!isInterface(subject.type)) on.reject(subject.node, 'assert', subject);
}
