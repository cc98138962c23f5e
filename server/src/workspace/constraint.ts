/** Build constraints, as `go help buildconstraint` describes them. */
import { Lexer } from '../syntax/lexer';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import { baseName } from './paths';
import { knownArchitectures, knownSystems } from './platforms';

export type Constraint =
  | { readonly kind: 'tag'; readonly name: string }
  | { readonly kind: 'not'; readonly operand: Constraint }
  | { readonly kind: 'all' | 'any'; readonly operands: readonly Constraint[] };

const never: Constraint = { kind: 'any', operands: [] };

/** Everything that decides whether a file is built: its name, its build line and its use of cgo. */
export function constraintOf(file: SourceFile): Constraint {
  const operands = [nameConstraint(baseName(file.path)), parseConstraint(buildLineOf(file))];
  if (importPathsOf(file).includes('C')) operands.push(tag('cgo'));
  return { kind: 'all', operands };
}

export function nameConstraint(name: string): Constraint {
  if (name.startsWith('_') || name.startsWith('.')) return never;
  const suffixes = (name.split('.')[0] ?? '').split('_').slice(1);
  if (suffixes.at(-1) === 'test') suffixes.pop();
  const last = suffixes.at(-1) ?? '';
  const beforeLast = suffixes.at(-2) ?? '';
  const operands: Constraint[] = [];
  if (knownArchitectures.has(last) || knownSystems.has(last)) operands.push(tag(last));
  if (knownArchitectures.has(last) && knownSystems.has(beforeLast)) operands.push(tag(beforeLast));
  return { kind: 'all', operands };
}

export function holds(constraint: Constraint, tags: ReadonlySet<string>): boolean {
  switch (constraint.kind) {
    case 'tag':
      return tags.has(constraint.name);
    case 'not':
      return !holds(constraint.operand, tags);
    case 'all':
      return constraint.operands.every((operand) => holds(operand, tags));
    case 'any':
      return constraint.operands.some((operand) => holds(operand, tags));
  }
}

export function tagsIn(constraint: Constraint): string[] {
  if (constraint.kind === 'tag') return [constraint.name];
  return constraint.kind === 'not' ? tagsIn(constraint.operand) : constraint.operands.flatMap(tagsIn);
}

/** The lowest minor version of Go that a file's build line allows, or 0 when it implies none. */
export function impliedGoVersion(file: SourceFile): number {
  // The compiler does not read the older `// +build` lines.
  const hasBuildLine = leadingComments(file).some(({ start }) => file.text.startsWith('//go:build', start));
  return hasBuildLine ? lowestVersion(parseConstraint(buildLineOf(file)), false) : 0;
}

function lowestVersion(constraint: Constraint, negated: boolean): number {
  if (constraint.kind === 'tag') return negated ? 0 : Number(/^go1\.(\d+)$/.exec(constraint.name)?.[1] ?? 0);
  if (constraint.kind === 'not') return lowestVersion(constraint.operand, !negated);
  const versions = constraint.operands.map((operand) => lowestVersion(operand, negated));
  const needsAll = (constraint.kind === 'all') !== negated;
  if (versions.length === 0) return 0;
  return needsAll ? Math.max(...versions) : Math.min(...versions);
}

/** The comments before the first token. */
export function leadingComments({ text }: SourceFile): Span[] {
  const comments: Span[] = [];
  new Lexer(text, 0, text.length, comments);
  return comments;
}

/** The expression of the `//go:build` line, or the same made of older `// +build` lines. Empty if none. */
export function buildLineOf(file: SourceFile): string {
  const comments = leadingComments(file);
  const legacy: string[] = [];
  for (const { start, end } of comments) {
    const [, directive, expression = ''] = directivePattern.exec(file.text.slice(start, end)) ?? [];
    if (directive === 'go:build') return expression.trim();
    // An older line counts only when a blank line parts it from the package clause.
    if (directive && /\n\s*\n/.test(file.text.slice(end, file.packageName?.start))) {
      legacy.push(`(${expression.trim().replace(/\s+/g, '||').replaceAll(',', '&&')})`);
    }
  }
  return legacy.join('&&');
}

const directivePattern = /^\/\/(go:build|\s*\+build)(\s.*)?$/;

/** Go's own limit is of this order. It bounds the depth of every recursion here. */
const MAX_TOKENS = 2000;

/** A malformed line excludes its file, as Go refuses to build it. */
function parseConstraint(line: string): Constraint {
  const tokens = line.match(/&&|\|\||[\p{L}\p{Nd}_.]+|\S/gu)?.reverse();
  if (!tokens) return { kind: 'all', operands: [] };
  const constraint = tokens.length > MAX_TOKENS ? undefined : parseList(tokens, 'any');
  return constraint && tokens.length === 0 ? constraint : never;
}

/** `tokens` is a stack with the next token on top. */
function parseList(tokens: string[], kind: 'any' | 'all'): Constraint | undefined {
  const operands: Constraint[] = [];
  do {
    const operand = kind === 'any' ? parseList(tokens, 'all') : parseOperand(tokens);
    if (!operand) return undefined;
    operands.push(operand);
  } while (tokens.at(-1) === (kind === 'any' ? '||' : '&&') && tokens.pop());
  return { kind, operands };
}

function parseOperand(tokens: string[]): Constraint | undefined {
  const token = tokens.pop() ?? '';
  if (token === '!') {
    const operand = parseOperand(tokens);
    return operand && { kind: 'not', operand };
  }
  if (token !== '(') return /^[\p{L}\p{Nd}_.]/u.test(token) ? tag(token) : undefined;
  const inner = parseList(tokens, 'any');
  return tokens.pop() === ')' ? inner : undefined;
}

function tag(name: string): Constraint {
  return { kind: 'tag', name };
}
