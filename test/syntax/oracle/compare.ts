/** Compares Pointee's syntax trees with go/parser's. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Node } from '../../../server/src/syntax/ast';
import { parseFile } from '../../../server/src/syntax/file';
import type { SourceFile } from '../../../server/src/syntax/source';
import { walk } from '../../../server/src/syntax/walk';
import { goCommand } from '../../support/needs';

export interface Comparison {
  /** The files that go/parser accepts. */
  readonly valid: number;
  readonly differences: string[];
}

export function compareWithGo(paths: string[]): Comparison {
  const options = { input: paths.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 29, cwd: __dirname } as const;
  const trees = execFileSync(goCommand, ['run', join(__dirname, 'main.go')], options).split('\n');
  const differences = paths.flatMap((path, index) => {
    const expected = trees[index]!.trim();
    const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    return expected ? (firstDifference(parseFile(path, text), expected.split(' ')) ?? []) : [];
  });
  return { valid: trees.filter((tree) => tree !== '').length, differences };
}

/** Sums of strings are regrouped on purpose, so their `+` nodes are compared only in number. */
function firstDifference(file: SourceFile, goTokens: string[]): string | undefined {
  const place = (offset: number) =>
    `${file.path}:${file.lines.lineOf(offset)}: ${JSON.stringify(file.text.slice(offset, offset + 50))}`;
  const broken = file.declarations.find((declaration) => declaration.gaps().length > 0);
  if (broken) return `${place(broken.start)} has errors`;
  const ownTokens = tokensOf(file);
  if (ownTokens.length === goTokens.length && ownTokens.every((token, i) => token === goTokens[i])) {
    return undefined;
  }
  const regrouped = ownTokens.length === goTokens.length && hasLongSum(goTokens);
  const [actual, expected] = [ownTokens, goTokens].map((tokens) =>
    regrouped ? tokens.filter((token) => !token.startsWith('+@')) : tokens,
  ) as [string[], string[]];
  const index = [...expected, 'nothing'].findIndex((token, i) => token !== (actual[i] ?? 'nothing'));
  if (index < 0) return undefined;
  const offset = Number(/@(\d+)/.exec(expected[index] ?? '')?.[1] ?? 0);
  return `${place(offset)}: Go has ${expected[index]}, Pointee has ${actual[index]}`;
}

function hasLongSum(tokens: string[]): boolean {
  let run = 0;
  return tokens.some((token) => (run = token.startsWith('+@') ? run + 1 : 0) >= 32);
}

function tokensOf(file: SourceFile): string[] {
  const tokens = ['File'];
  for (const root of file.declarations.flatMap((declaration) => [declaration.node(), declaration.body()])) {
    if (!root) continue;
    walk(root, (node) => {
      if (node.kind === 'FuncTypeExpr') tokens.push('FuncType');
      else if (node.kind !== 'FieldList') tokens.push(`${labelOf(node)}@${spanOf(node)}`);
      return true;
    });
  }
  return tokens;
}

function spanOf({ kind, start, end }: Node): string {
  return /Expr$|Lit$|^Ident$|^Ellipsis$/.test(kind) ? `${start}-${end}` : `${start}`;
}

const literalLabels = { int: 'INT', float: 'FLOAT', imaginary: 'IMAG', rune: 'CHAR', string: 'STRING' };

function labelOf(node: Node): string {
  switch (node.kind) {
    case 'Ident':
      return node.name;
    case 'BasicLit':
      return literalLabels[node.literal];
    case 'BinaryExpr':
    case 'IncDecStmt':
      return node.operator;
    case 'UnaryExpr':
      return `unary${node.operator}`;
    case 'AssignStmt':
      return node.operator.endsWith('=') ? node.operator : `${node.operator}=`;
    case 'BranchStmt':
    case 'GenDecl':
      return node.keyword;
    case 'CallExpr':
      return `CallExpr:${node.spread}`;
    case 'TypeSpec':
      return `TypeSpec:${node.alias}`;
    case 'RangeStmt':
      return `RangeStmt:${node.declares}`;
    case 'ChanTypeExpr':
      return `chan:${node.direction}`;
    default:
      return node.kind.replace('TypeExpr', 'Type');
  }
}
