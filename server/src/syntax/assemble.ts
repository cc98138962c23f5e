/** Makes a function of the text that is neither an import nor a declaration. */
import type { Node, Span } from './ast';
import { BareStatements } from './bare-statements';
import { Lexer } from './lexer';
import { indexOfWord } from './mentions';
import type { Preamble } from './preamble';
import type { Declaration, SourceFile } from './source';
import { contains, textOf, walk } from './walk';

/** The declarations in order of their starts, with one more for the bare statements if there are any. */
export function withBareStatements(
  file: SourceFile,
  { packageClause, imports }: Preamble,
  written: readonly Declaration[],
): Declaration[] {
  const preamble = packageClause ? [packageClause, ...imports] : imports;
  const statements = runsBetween(file.text, [...preamble, ...written]);
  if (statements.length === 0 && !isAboutVariables(file, written)) return [...written];
  const hasMain = written.some(({ names, receiverName }) => names.includes('main') && !receiverName);
  const topLevel = withoutLocals(written, mayBeLocal(file, statements, hasMain));
  const runs = runsBetween(file.text, [...preamble, ...topLevel]);
  if (runs.length === 0) return [...written];
  const comments = file.packageName
    ? []
    : file.comments().filter((comment) => !topLevel.some((declaration) => contains(declaration, comment)));
  const bare = new BareStatements(file, hasMain ? 'fragment' : 'main', runs, comments);
  return [...topLevel, bare].sort((a, b) => a.start - b.start);
}

/** A fragment such as `var n = 1; var p = &n` is worth a diagram. An exported name is a package's variable. */
function isAboutVariables(file: SourceFile, written: readonly Declaration[]): boolean {
  const isOfPackage = ({ keyword, names }: Declaration): boolean =>
    keyword === 'func' || (keyword === 'var' && names.some((name) => /^\p{Lu}/u.test(name)));
  return !file.packageName && !written.some(isOfPackage);
}

/** From the first token to the last, in each stretch that none of the spans covers. */
function runsBetween(text: string, covered: readonly Span[]): Span[] {
  const runs: Span[] = [];
  let from = 0;
  for (const { start, end } of [
    ...covered.toSorted((a, b) => a.start - b.start),
    { start: text.length, end: 0 },
  ]) {
    const lexer = new Lexer(text, from, Math.max(from, start));
    while (lexer.at(';')) lexer.next();
    const first = lexer.start;
    while (!lexer.at('end')) lexer.next();
    if (lexer.previousEnd > first) runs.push({ start: first, end: lexer.previousEnd });
    from = Math.max(from, end);
  }
  return runs;
}

/** In a file of a real package, a stray word must not take a variable away from the other files. */
function mayBeLocal(
  file: SourceFile,
  statements: readonly Span[],
  hasMain: boolean,
): (name: string) => boolean {
  if (!file.packageName) return () => true;
  if (file.packageName.name !== 'main' || hasMain) return () => false;
  return (name) => statements.some((run) => indexOfWord(textOf(file, run), name) >= 0);
}

/** A `var` among statements is one of them, unless a declaration needs it. */
function withoutLocals(written: readonly Declaration[], mayBe: (name: string) => boolean): Declaration[] {
  const locals = new Set(written.filter(({ keyword, names }) => keyword === 'var' && names.every(mayBe)));
  const topLevel = written.filter((declaration) => !locals.has(declaration));
  // A variable that stays goes to the end of this very list, since it may need others.
  for (const declaration of locals.size > 0 ? topLevel : []) {
    const needed = freeNamesIn(declaration);
    for (const variable of locals) {
      if (!variable.names.some((name) => needed.has(name))) continue;
      locals.delete(variable);
      topLevel.push(variable);
    }
  }
  return topLevel;
}

/** The names that a declaration uses before it declares them. Scopes are not known yet, so this is an estimate. */
function freeNamesIn(declaration: Declaration): Set<string> {
  const free = new Set<string>();
  const declared = new Set<string>();
  const members = new Set<Node>();
  const declarers = new Set<Node | undefined>();
  const visit = (node: Node): undefined => {
    if (node.kind === 'SelectorExpr') members.add(node.name);
    for (const ident of declaredBy(node)) declarers.add(ident);
    if (node.kind !== 'Ident' || members.has(node)) return;
    if (declarers.has(node)) declared.add(node.name);
    else if (!declared.has(node.name)) free.add(node.name);
  };
  for (const root of [declaration.node(), declaration.body()]) if (root) walk(root, visit);
  return free;
}

function declaredBy(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'FuncDecl':
      return [node.name];
    case 'Field':
    case 'ValueSpec':
      return node.names;
    case 'AssignStmt':
      return node.operator === ':=' ? node.left : [];
    case 'RangeStmt':
      return node.declares ? [node.key, node.value] : [];
    case 'TypeSwitchStmt':
      return [node.binding];
    default:
      return [];
  }
}
