import type { Expr, Node, Span } from './ast';
import type { Declaration, SourceFile } from './source';

type Visit = (node: Node) => void;

/** Visits a node and all below it in source order. When `enter` returns false, the children are skipped. */
export function walk(node: Node, enter: (node: Node) => boolean | undefined): void {
  const visit = (current: Node): void => {
    if (enter(current) !== false) forEachChild(current, visit);
  };
  visit(node);
}

/** Moves a tree in place. */
export function shift(root: Node | undefined, distance: number): void {
  if (!root || distance === 0) return;
  const move = (node: Node): void => {
    node.start += distance;
    node.end += distance;
    forEachChild(node, move);
  };
  move(root);
}

export function unparen(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === 'ParenExpr') inner = inner.operand;
  return inner;
}

export function textOf(file: SourceFile, span: Span): string {
  return file.text.slice(span.start, span.end);
}

export function importPathsOf(file: SourceFile): string[] {
  return file.imports.flatMap((group) => group.specs.map((spec) => spec.path));
}

/** A cursor just after a declaration still counts as in it. */
export function declarationAt(file: SourceFile, offset: number): Declaration | undefined {
  const { declarations } = file;
  let low = 0;
  let high = declarations.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((declarations[middle] as Declaration).start <= offset) low = middle + 1;
    else high = middle;
  }
  const found = declarations[low - 1];
  if (found && offset <= found.end) return found;
  const { bareStatements } = file;
  return bareStatements && contains(bareStatements, { start: offset, end: offset })
    ? bareStatements
    : undefined;
}

/**
 * The nodes around an offset, outermost first. In a function's body the path starts at its `Block`. A node
 * that ends at the offset counts when no sibling covers it, so that a cursor just after a name finds it.
 */
export function pathTo(declaration: Declaration, offset: number): Node[] {
  const header = declaration.node();
  const isInHeader = header && offset <= header.end && header.start < header.end;
  const root = isInHeader ? header : declaration.body();
  const path: Node[] = [];
  let current: Node | undefined = root && root.start <= offset && offset <= root.end ? root : undefined;
  while (current) {
    path.push(current);
    current = childAt(current, offset);
  }
  return path;
}

function childAt(parent: Node, offset: number): Node | undefined {
  let found: Node | undefined;
  forEachChild(parent, (node) => {
    if (node.start <= offset && offset <= node.end) found = node;
  });
  return found;
}

function some(visit: Visit, first: Node | undefined, second?: Node, third?: Node, fourth?: Node): void {
  if (first) visit(first);
  if (second) visit(second);
  if (third) visit(third);
  if (fourth) visit(fourth);
}

function all(visit: Visit, nodes: readonly Node[]): void {
  for (const node of nodes) visit(node);
}

/** In source order. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case 'Ident':
    case 'BasicLit':
    case 'BadExpr':
    case 'BadStmt':
      break;
    case 'SelectorExpr':
      some(visit, node.operand, node.name);
      break;
    case 'CallExpr':
      some(visit, node.callee);
      all(visit, node.args);
      break;
    case 'ExprStmt':
      some(visit, node.expression);
      break;
    case 'AssignStmt':
      all(visit, node.left);
      all(visit, node.right);
      break;
    case 'BinaryExpr':
      some(visit, node.left, node.right);
      break;
    case 'Block':
      all(visit, node.statements);
      break;
    case 'ParenExpr':
    case 'StarExpr':
    case 'UnaryExpr':
    case 'IncDecStmt':
      some(visit, node.operand);
      break;
    case 'IfStmt':
      some(visit, node.init, node.condition, node.body, node.otherwise);
      break;
    case 'ReturnStmt':
      all(visit, node.results);
      break;
    case 'Field':
      all(visit, node.names);
      some(visit, node.type, node.tag);
      break;
    case 'FieldList':
    case 'StructTypeExpr':
      all(visit, node.fields);
      break;
    case 'CompositeLit':
      some(visit, node.type);
      all(visit, node.elements);
      break;
    case 'KeyValueExpr':
    case 'MapTypeExpr':
      some(visit, node.key, node.value);
      break;
    case 'IndexExpr':
      some(visit, node.operand);
      all(visit, node.indices);
      break;
    case 'FuncTypeExpr':
      some(visit, node.params, node.results);
      break;
    case 'FuncLit':
      some(visit, node.type, node.body);
      break;
    case 'SliceExpr':
      some(visit, node.operand, node.low, node.high, node.max);
      break;
    case 'TypeAssertExpr':
      some(visit, node.operand, node.type);
      break;
    case 'Ellipsis':
    case 'SliceTypeExpr':
    case 'ChanTypeExpr':
      some(visit, node.element);
      break;
    case 'ArrayTypeExpr':
      some(visit, node.length, node.element);
      break;
    case 'InterfaceTypeExpr':
      all(visit, node.elements);
      break;
    case 'LabeledStmt':
      some(visit, node.label, node.statement);
      break;
    case 'SendStmt':
      some(visit, node.channel, node.value);
      break;
    case 'GoStmt':
    case 'DeferStmt':
      some(visit, node.call);
      break;
    case 'BranchStmt':
      some(visit, node.label);
      break;
    case 'SwitchStmt':
      some(visit, node.init, node.tag);
      all(visit, node.clauses);
      break;
    case 'TypeSwitchStmt':
      some(visit, node.init, node.binding, node.subject);
      all(visit, node.clauses);
      break;
    case 'CaseClause':
      all(visit, node.values);
      all(visit, node.statements);
      break;
    case 'SelectStmt':
      all(visit, node.clauses);
      break;
    case 'CommClause':
      some(visit, node.communication);
      all(visit, node.statements);
      break;
    case 'ForStmt':
      some(visit, node.init, node.condition, node.post, node.body);
      break;
    case 'RangeStmt':
      some(visit, node.key, node.value, node.subject, node.body);
      break;
    case 'FuncDecl':
      some(visit, node.receiver, node.name, node.typeParams, node.type);
      break;
    case 'GenDecl':
      all(visit, node.specs);
      break;
    case 'ValueSpec':
      all(visit, node.names);
      some(visit, node.type);
      all(visit, node.values);
      break;
    case 'TypeSpec':
      some(visit, node.name, node.typeParams, node.type);
      break;
  }
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
