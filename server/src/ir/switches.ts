import type { CaseClause, CommClause, Expr, SelectStmt, SwitchStmt, TypeSwitchStmt } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { basic } from '../types/universe';
import { emitStores, lowerTarget } from './assignments';
import type { Builder } from './builder';
import { lowerCondition } from './conditions';
import { lowerReceive, lowerValue } from './expressions';
import type { BasicBlock, Local, Receive, Send } from './ir';
import { comparison, loadLocal, localPlace, unknown, zero } from './make';
import { callsAnything } from './order';
import { lowerSend, lowerStatement, lowerStatements } from './statements';

interface Arm {
  readonly clause: CaseClause;
  readonly block: BasicBlock;
}

export function lowerSwitch(b: Builder, node: SwitchStmt, label: string | undefined): void {
  lowerStatement(b, node.init);
  if (node.tag) b.step(node.tag);
  const tag = node.tag && loadLocal(b.hold(lowerValue(b, node.tag)), node.tag);
  const done = b.newBlock();
  const arms = lowerTests(b, node.clauses, done, (value, whenTrue, whenFalse) => {
    if (tag) {
      b.evaluating = value;
      const condition = comparison('==', tag, lowerValue(b, value), value);
      b.terminate({ kind: 'branch', node: value, condition, whenTrue, whenFalse });
    } else {
      b.step(value);
      lowerCondition(b, value, whenTrue, whenFalse);
    }
  });
  const outerFallthrough = b.fallthroughTo;
  for (const [index, { clause, block }] of arms.entries()) {
    b.start(block);
    b.fallthroughTo = arms[index + 1]?.block;
    lowerClause(b, clause, label, done);
  }
  b.fallthroughTo = outerFallthrough;
  b.start(done);
}

export function lowerTypeSwitch(b: Builder, node: TypeSwitchStmt, label: string | undefined): void {
  lowerStatement(b, node.init);
  b.step(node.subject);
  const subject = b.hold(lowerValue(b, node.subject));
  const done = b.newBlock();
  const asserted = new Map<Expr | undefined, Local>();
  const arms = lowerTests(b, node.clauses, done, (type, whenTrue, whenFalse) => {
    const operand = loadLocal(subject, node.subject);
    let condition = comparison('==', operand, zero(subject.type, type), type);
    if (!isNil(b, type)) {
      const source = { kind: 'assert', type: b.info.typeOf(type), node: type, operand } as const;
      const results = [b.temporary(source.type, node.subject), b.temporary(basic('bool'), type)] as const;
      b.emit({ kind: 'probe', node: type, source, results });
      asserted.set(type, results[0]);
      condition = loadLocal(results[1], type);
    }
    b.terminate({ kind: 'branch', node: type, condition, whenTrue, whenFalse });
  });
  for (const { clause, block } of arms) {
    b.start(block);
    const variable = b.info.clauseVariable(clause);
    if (variable && node.binding) {
      const source = (clause.values.length === 1 ? asserted.get(clause.values[0]) : undefined) ?? subject;
      const target = localPlace(b.declare(variable, 'variable'), node.binding);
      emitStores(b, node, 'plain', [{ target, declares: true }], [loadLocal(source, node.subject)]);
    }
    lowerClause(b, clause, label, done);
  }
  b.start(done);
}

export function lowerSelect(b: Builder, node: SelectStmt, label: string | undefined): void {
  b.step(node);
  const done = b.newBlock();
  const arms = node.clauses.map((clause) => ({
    clause,
    operation: lowerCommunication(b, node, clause),
    target: b.newBlock(),
  }));
  const cases = arms.flatMap(({ operation, target }) => (operation ? [{ operation, target }] : []));
  const otherwise = arms.find(({ operation }) => !operation)?.target;
  b.terminate({ kind: 'select', node, cases, otherwise });
  for (const { clause, operation, target } of arms) {
    b.start(target);
    const { communication } = clause;
    if (communication?.kind === 'AssignStmt' && operation?.kind === 'receive') {
      const targets = communication.left.map((expr) => lowerTarget(b, expr));
      const results = b.faults.has(operation.node) ? [] : operation.results;
      const values = results.map((result) => loadLocal(result, operation.node));
      emitStores(b, communication, 'plain', targets, values);
    }
    lowerClause(b, clause, label, done);
  }
  b.start(done);
}

/** Tries each value of each clause in turn, then goes to `default`. */
function lowerTests(
  b: Builder,
  clauses: readonly CaseClause[],
  done: BasicBlock,
  test: (value: Expr, whenTrue: BasicBlock, whenFalse: BasicBlock) => void,
): Arm[] {
  const arms = clauses.map((clause) => ({ clause, block: b.newBlock() }));
  for (const { clause, block } of arms) {
    for (const value of clause.values) {
      const untried = b.newBlock();
      test(value, block, untried);
      b.start(untried);
    }
  }
  b.jump(arms.find(({ clause }) => clause.values.length === 0)?.block ?? done);
  return arms;
}

function lowerClause(
  b: Builder,
  clause: CaseClause | CommClause,
  label: string | undefined,
  done: BasicBlock,
): void {
  b.jumpScopes.push({ label, breakTo: done });
  lowerStatements(b, clause.statements);
  b.jumpScopes.pop();
  b.jump(done);
}

function isNil(b: Builder, written: Expr): boolean {
  const expr = unparen(written);
  return expr.kind === 'Ident' && b.info.entityOf(expr)?.kind === 'nil';
}

/** The operands are evaluated case by case, before any call in a later case. */
function lowerCommunication(b: Builder, select: SelectStmt, clause: CommClause): Send | Receive | undefined {
  const operation = lowerOperation(b, clause);
  const later = select.clauses.slice(select.clauses.indexOf(clause) + 1);
  if (
    !operation ||
    !later.some(({ communication }) => communication && callsAnything(b.info, communication))
  ) {
    return operation;
  }
  const channel = b.held(operation.channel);
  return operation.kind === 'send'
    ? { ...operation, channel, value: b.held(operation.value) }
    : { ...operation, channel };
}

function lowerOperation(b: Builder, { communication: node }: CommClause): Send | Receive | undefined {
  if (!node) return undefined;
  b.evaluating = node;
  if (node.kind === 'SendStmt') return lowerSend(b, node);
  let written: Expr | undefined;
  if (node.kind === 'ExprStmt') written = node.expression;
  if (node.kind === 'AssignStmt') written = node.right[0];
  const expr = written && unparen(written);
  if (expr?.kind === 'UnaryExpr' && expr.operator === '<-') return lowerReceive(b, expr);
  return { kind: 'send', node, channel: unknown([], node), value: unknown([], node) };
}
