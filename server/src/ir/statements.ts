import type { Expr, GenDecl, IfStmt, LabeledStmt, SendStmt, Stmt } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { coreType } from '../types/shape';
import { lowerAssignment, lowerIncDec, lowerValueSpec } from './assignments';
import type { Builder } from './builder';
import { lowerCall } from './calls';
import { lowerCondition } from './conditions';
import { lowerValue } from './expressions';
import { lowerIllTyped } from './ill-typed';
import type { Call, Send } from './ir';
import { lowerBranch, lowerReturn } from './jumps';
import { lowerFor, lowerRange } from './loops';
import { assignedTo, unknown } from './make';
import { lowerSelect, lowerSwitch, lowerTypeSwitch } from './switches';
import { lowerUnparsed } from './unparsed';

export function lowerStatements(b: Builder, statements: readonly Stmt[]): void {
  for (const statement of statements) lowerStatement(b, statement);
}

export function lowerStatement(b: Builder, node: Stmt | undefined, label?: string): void {
  if (!node) return;
  switch (node.kind) {
    case 'Block':
      lowerStatements(b, node.statements);
      break;
    case 'GenDecl':
      lowerDeclaration(b, node);
      break;
    case 'LabeledStmt':
      lowerLabeled(b, node);
      break;
    case 'IfStmt':
      lowerIf(b, node);
      break;
    case 'ForStmt':
      lowerFor(b, node, label);
      break;
    case 'RangeStmt':
      lowerRange(b, node, label);
      break;
    case 'SwitchStmt':
      lowerSwitch(b, node, label);
      break;
    case 'TypeSwitchStmt':
      lowerTypeSwitch(b, node, label);
      break;
    case 'SelectStmt':
      lowerSelect(b, node, label);
      break;
    default:
      b.step(node);
      lowerSimple(b, node);
  }
}

export function lowerSend(b: Builder, node: SendStmt): Send {
  if (b.faults.has(node)) {
    return { kind: 'send', node, channel: lowerIllTyped(b, node), value: unknown([], node) };
  }
  const channel = lowerValue(b, node.channel);
  const value = lowerValue(b, node.value);
  const type = coreType(channel.type);
  return {
    kind: 'send',
    node,
    channel,
    value: type.kind === 'chan' ? assignedTo(value, type.element) : value,
  };
}

function lowerSimple(b: Builder, node: Stmt): void {
  switch (node.kind) {
    case 'ExprStmt':
      lowerForEffect(b, node.expression, 'call');
      break;
    case 'GoStmt':
      lowerForEffect(b, node.call, 'go');
      break;
    case 'DeferStmt':
      lowerForEffect(b, node.call, 'defer');
      break;
    case 'SendStmt':
      b.emit(lowerSend(b, node));
      break;
    case 'IncDecStmt':
      lowerIncDec(b, node);
      break;
    case 'AssignStmt':
      lowerAssignment(b, node);
      break;
    case 'ReturnStmt':
      lowerReturn(b, node);
      break;
    case 'BranchStmt':
      lowerBranch(b, node);
      break;
    case 'BadStmt':
      b.emit({ kind: 'evaluate', node, value: lowerUnparsed(b, node) });
      break;
    default:
      b.emit({ kind: 'evaluate', node, value: unknown([], node) });
  }
}

function lowerForEffect(b: Builder, written: Expr, mode: Call['mode']): void {
  const node = unparen(written);
  if (node.kind === 'CallExpr' && !b.faults.has(node)) lowerCall(b, node, mode, 0);
  else b.emit({ kind: 'evaluate', node, value: lowerValue(b, node) });
}

function lowerDeclaration(b: Builder, node: GenDecl): void {
  if (node.keyword !== 'var') return;
  for (const spec of node.specs) {
    if (spec.kind !== 'ValueSpec') continue;
    b.step(spec);
    lowerValueSpec(b, spec);
  }
}

function lowerLabeled(b: Builder, { label, statement }: LabeledStmt): void {
  if (label.name !== '_') b.continueAt(b.labelBlock(label.name));
  lowerStatement(b, statement, label.name);
}

function lowerIf(b: Builder, node: IfStmt): void {
  lowerStatement(b, node.init);
  const [then, done] = [b.newBlock(), b.newBlock()];
  const otherwise = node.otherwise ? b.newBlock() : done;
  b.step(node.condition);
  lowerCondition(b, node.condition, then, otherwise);
  b.start(then);
  lowerStatement(b, node.body);
  if (node.otherwise) {
    b.jump(done);
    b.start(otherwise);
    lowerStatement(b, node.otherwise);
  }
  b.continueAt(done);
}
