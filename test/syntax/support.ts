import { locateTreeSitter } from '../../server/src/host/tree-sitter';
import type { Node } from '../../server/src/syntax/ast';
import { parseFile } from '../../server/src/syntax/file';
import type { Declaration, SourceFile } from '../../server/src/syntax/source';
import { forEachChild } from '../../server/src/syntax/walk';

locateTreeSitter();

export function parse(declarations: string) {
  return parseFile('/m/main.go', `package main\n${declarations}`);
}

export function functionWith(statements: string): Declaration {
  return parse(`func f() {\n${statements}\n}\n`).declarations[0]!;
}

/** `*p.f` is `Star(Selector(p f))`, and `a + b` is `+(a b)`. */
export function shapeOf(node: Node): string {
  if (node.kind === 'Ident') return node.name;
  if (node.kind === 'BasicLit') return node.text;
  if (node.kind === 'ExprStmt') return shapeOf(node.expression);
  const children: string[] = [];
  forEachChild(node, (child) => children.push(shapeOf(child)));
  const label = 'operator' in node ? node.operator : node.kind.replace(/(?:Expr|Stmt)$/, '');
  return node.kind.startsWith('Bad') ? node.kind : `${label}(${children.join(' ')})`;
}

export function bodyShape(declaration: Declaration): string {
  return declaration.body()!.statements.map(shapeOf).join('; ');
}

/** Everything that a file tells, as plain data. */
export function contentsOf(file: SourceFile): unknown {
  const declarations = file.declarations.map((declaration) => {
    const { start, end, keyword, names, receiverName } = declaration;
    const parsed = [declaration.node(), declaration.body(), declaration.hasErrors(), declaration.gaps()];
    return { start, end, keyword, names, receiverName, parsed };
  });
  return [file.text, file.packageName, file.imports, file.comments(), file.lines.count, declarations];
}
