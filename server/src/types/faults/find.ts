/**
 * Looks over a checked declaration for what the compiler is certain to reject. It is no full check: it leaves
 * out undeclared and unused names, missing returns, the range of constants, and most rules of type parameters.
 */
import type { Node } from '../../syntax/ast';
import { forEachChild } from '../../syntax/walk';
import type { Home, Variable } from '../entity';
import type { TypeFault } from '../fault';
import type { TypeInfo } from '../info';
import {
  inspectAssertion,
  inspectDereference,
  inspectIndex,
  inspectSelector,
  inspectSlicing,
} from './access';
import { inspectAssignment, inspectIncDec, inspectReturn, inspectValueSpec } from './assignments';
import { inspectCall, inspectDropped } from './calls';
import { Inspection } from './inspection';
import { inspectLiteral } from './literals';
import { inspectBinary, inspectUnary } from './operators';
import { inspectCondition, inspectRange, inspectSend, inspectSwitch, inspectTypeSwitch } from './statements';

/** `results` are those of the function whose body is `root`. */
export function findFaults(
  home: Home,
  info: TypeInfo,
  root: Node,
  results: readonly Variable[],
): TypeFault[] {
  const on = new Inspection(home, info);
  inspectBody(on, root, results);
  return [...on.faults.values()].sort((a, b) => a.node.start - b.node.start);
}

function inspectBody(on: Inspection, root: Node, results: readonly Variable[]): void {
  const visit = (node: Node): void => {
    if (node.kind === 'Ident' || node.kind === 'BasicLit' || isAboutTypes(on, node)) return;
    if (node.kind === 'FuncLit') return inspectBody(on, node.body, on.info.signatureOf(node).results);
    forEachChild(node, visit);
    if (node.kind === 'ReturnStmt') inspectReturn(on, node, results);
    else inspect(on, node);
  };
  visit(root);
}

function isAboutTypes(on: Inspection, node: Node): boolean {
  if (node.kind === 'StarExpr' || node.kind === 'IndexExpr') return on.info.isType(node);
  return node.kind === 'TypeSpec' || node.kind === 'Field';
}

function inspect(on: Inspection, node: Node): void {
  switch (node.kind) {
    case 'SelectorExpr':
      return inspectSelector(on, node);
    case 'CallExpr':
      return inspectCall(on, node);
    case 'BinaryExpr':
      return inspectBinary(on, node);
    case 'UnaryExpr':
      return inspectUnary(on, node);
    case 'StarExpr':
      return inspectDereference(on, node);
    case 'IndexExpr':
      return inspectIndex(on, node);
    case 'SliceExpr':
      return inspectSlicing(on, node);
    case 'TypeAssertExpr':
      return inspectAssertion(on, node);
    case 'CompositeLit':
      return inspectLiteral(on, node);
    case 'AssignStmt':
      return inspectAssignment(on, node);
    case 'IncDecStmt':
      return inspectIncDec(on, node);
    case 'ValueSpec':
      return inspectValueSpec(on, node);
    case 'ExprStmt':
      return inspectDropped(on, node.expression);
    case 'SendStmt':
      return inspectSend(on, node);
    case 'IfStmt':
    case 'ForStmt':
      return inspectCondition(on, node.condition);
    case 'RangeStmt':
      return inspectRange(on, node);
    case 'SwitchStmt':
      return inspectSwitch(on, node);
    case 'TypeSwitchStmt':
      return inspectTypeSwitch(on, node);
  }
}
