import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Expr, Node } from '../../server/src/syntax/ast';
import { walk } from '../../server/src/syntax/walk';
import { toComplex } from '../../server/src/types/constant';
import type { ConstantValue, Entity } from '../../server/src/types/entity';
import type { TypeInfo } from '../../server/src/types/info';
import { sizeOf } from '../../server/src/types/layout';
import { typeInfoOf } from '../../server/src/types/package';
import { typeText } from '../../server/src/types/text';
import type { BuildTarget, PackageFile } from '../../server/src/workspace/package';
import { makeFolder } from '../support/folder';
import { nodeWorkspace } from '../support/node-workspace';
import { runGo, type Tally } from './go';

/** As expressions/main.go prints it. */
interface Fact {
  start: number;
  end: number;
  type: string;
  isType?: boolean;
  value?: string;
  declared?: string;
  path?: number[];
  typeArgs?: string;
  size?: number;
}

interface ExpressionTally extends Tally {
  /** What go/types itself does not accept, such as a package that needs cgo's output. */
  rejected: string[];
}

let oracle: string | undefined;

/** Compares each expression of some standard packages, or single-file programs, with go/types. */
export async function compareExpressions(targets: string[], goarch: string): Promise<ExpressionTally> {
  if (!oracle) {
    oracle = join(makeFolder(), 'expressions');
    runGo(['build', '-o', oracle, '.'], join(__dirname, 'expressions'), { ...process.env, GOARCH: '' });
  }
  const workspace = nodeWorkspace({ goarch });
  const env = { ...process.env, GOARCH: goarch, GO111MODULE: 'off' };
  const child = spawn(oracle, targets, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'close');
  const tally: ExpressionTally = { compared: 0, differences: [], rejected: [] };
  for await (const line of createInterface(child.stdout)) {
    const { file, facts, rejected } = JSON.parse(line) as { file: string; facts: Fact[]; rejected: string };
    if (rejected) tally.rejected.push(rejected);
    else compareFile(workspace.file(file), facts, tally);
  }
  const [code] = await exited;
  if (code !== 0) throw new Error(`the oracle exited with ${code}`);
  return tally;
}

function compareFile({ pkg, file }: PackageFile, facts: Fact[], tally: Tally): void {
  const offsetOf = offsetsOfBytes(file.path, file.text);
  const unmatched = new Map(facts.map((fact) => [`${offsetOf(fact.start)}-${offsetOf(fact.end)}`, fact]));
  const report = (start: number, end: number, problem: string) => {
    const source = file.text.slice(start, end).split('\n')[0]!.slice(0, 60);
    tally.differences.push(`${file.path}:${file.lines.lineOf(start)} ${source}: ${problem}`);
  };
  for (const declaration of file.declarations) {
    const info = typeInfoOf({ pkg, declaration });
    const visit = (node: Node) => {
      const key = `${node.start}-${node.end}`;
      const fact = unmatched.get(key);
      if (!fact || !isExpression(node)) return true;
      unmatched.delete(key);
      tally.compared++;
      const problem = differenceIn(node, fact, info, pkg.target);
      if (problem) report(node.start, node.end, problem);
      return true;
    };
    for (const root of [declaration.node(), declaration.body()]) if (root) walk(root, visit);
  }
  for (const { start, end, isType, value } of unmatched.values()) {
    // The parser regroups long sums of string literals, so their partial sums differ.
    if (!isType && !value?.startsWith('x')) report(offsetOf(start), offsetOf(end), 'no such expression');
  }
}

function offsetsOfBytes(path: string, text: string): (byte: number) => number {
  const size = readFileSync(path).length;
  if (size === text.length) return (byte) => byte;
  const offsets = new Int32Array(size + 1);
  let byte = size - Buffer.byteLength(text);
  let offset = 0;
  for (const character of text) {
    byte += Buffer.byteLength(character);
    offsets[byte] = offset += character.length;
  }
  return (at) => offsets[at]!;
}

function isExpression(node: Node): node is Expr {
  return /Expr$|Lit$|^Ident$|^Ellipsis$/.test(node.kind);
}

function differenceIn(expr: Expr, fact: Fact, info: TypeInfo, target: BuildTarget): string | undefined {
  const type = info.typeOf(expr);
  const selection = expr.kind === 'SelectorExpr' ? info.selectionOf(expr) : undefined;
  const entity = expr.kind === 'Ident' ? info.entityOf(expr) : undefined;
  const typeArgs = expr.kind === 'Ident' ? info.typeArgsOf(expr) : undefined;
  const declaresConstant = entity?.kind === 'constant' && entity.ident === expr;
  // go/types leaves conditions, shift counts and the like untyped, where Pointee gives them a type.
  const staysUntyped =
    fact.type.startsWith('untyped') && fact.type !== 'untyped nil' && type.kind !== 'unknown';
  const pairs: [aspect: string, ours: unknown, theirs: unknown][] = [
    ['type', canonical(staysUntyped ? fact.type : typeText(type)), canonical(fact.type)],
    ['is a type', info.isType(expr), fact.isType ?? false],
    ['value', spellValue(declaresConstant ? entity.value : info.constantOf(expr)), fact.value],
    ['path', selection?.path.map((step) => step.index).join() ?? '', fact.path?.join() ?? ''],
    ['type arguments', canonical(typeArgs?.map((arg) => typeText(arg)).join(', ')), canonical(fact.typeArgs)],
    ['declaration', fact.declared && declarationOf(entity), fact.declared],
    ['size', fact.size === undefined ? undefined : sizeOf(type, target), fact.size],
  ];
  const different = pairs.find(([, ours, theirs]) => ours !== theirs);
  return (
    different &&
    `${different[0]} ${String(different[1]).slice(0, 200)}, not ${String(different[2]).slice(0, 200)}`
  );
}

/** `byte` is `uint8`, and the order of an interface's methods does not matter. */
function canonical(text = ''): string {
  const plain = text.replace(/\bbyte\b/g, 'uint8').replace(/\brune\b/g, 'int32');
  return plain.includes('interface{')
    ? plain
        .split(/; |[{}]/)
        .sort()
        .join('|')
    : plain;
}

function spellValue(value: ConstantValue | undefined): string | undefined {
  if (value?.kind === 'bool') return String(value.value);
  if (value?.kind === 'string') return `x${Buffer.from(value.bytes, 'latin1').toString('hex')}`;
  const number = value && toComplex(value);
  return (
    number && [number.real, number.imaginary].map((part) => `${part.numerator}/${part.denominator}`).join(' ')
  );
}

function declarationOf(entity: Entity | undefined): string | undefined {
  if (!entity || !('home' in entity) || !entity.home || !entity.ident) return undefined;
  const { file } = entity.home.declaration;
  return `${basename(file.path)}:${file.lines.lineOf(entity.ident.start)}`;
}
