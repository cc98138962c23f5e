import type { Block, FuncDecl, Span, Stmt } from './ast';
import { MAX_FUNCTION_LINES } from './declaration';
import { gapsIn } from './gaps';
import { isNestedTooDeeply } from './nesting';
import { markOmissions, standsForCode } from './omissions';
import { statementsAt } from './parse/fragment';
import { fieldList } from './parse/signatures';
import { field } from './parse/types';
import { Recovery } from './recover/recovery';
import type { Declaration, Gap, SourceFile } from './source';
import { walk } from './walk';

/** Each fresh start nests the tree one level deeper. */
const MAX_FRESH_STARTS = 50;

/**
 * The statements that stand outside every function, as the body of one that nobody wrote. Its header has no width
 * and its body no braces. Other declarations may lie within its span, between its statements.
 */
export class BareStatements implements Declaration {
  readonly keyword = 'func';
  /** Nothing can call it. */
  readonly names = [];
  readonly receiverName = undefined;
  readonly start: number;
  readonly end: number;
  readonly headerEnd: number;
  private parsed: { readonly header: FuncDecl; readonly body: Block } | undefined;

  /** `runs` are the stretches of statements, in order. `comments` are those that may stand for more of them. */
  constructor(
    readonly file: SourceFile,
    private readonly name: string,
    readonly runs: readonly Span[],
    private readonly comments: readonly Span[],
  ) {
    this.start = this.headerEnd = runs[0]?.start ?? 0;
    const lastOmission = comments.findLast((comment) => standsForCode(file, comment));
    this.end = Math.max(runs.at(-1)?.end ?? 0, lastOmission?.end ?? 0);
  }

  node(): FuncDecl {
    return this.parse().header;
  }

  body(): Block {
    return this.parse().body;
  }

  isBodyParsed(): boolean {
    return this.parsed !== undefined;
  }

  releaseBody(): void {
    this.parsed = undefined;
  }

  hasErrors(): boolean {
    return this.isTooDeep() || this.isTooLong();
  }

  gaps(): Gap[] {
    return gapsIn(this.file.text, this.body());
  }

  isTooDeep(): boolean {
    return this.runs.some((run) => isNestedTooDeeply(this.file.text, run));
  }

  isTooLong(): boolean {
    const { lines } = this.file;
    const count = this.runs.reduce((sum, { start, end }) => sum + lines.lineOf(end) - lines.lineOf(start), 0);
    return count >= MAX_FUNCTION_LINES;
  }

  private parse(): { header: FuncDecl; body: Block } {
    if (this.parsed) return this.parsed;
    const { file, start, end } = this;
    const recovery = new Recovery(file.text);
    const statements: Stmt[] = this.hasErrors()
      ? [{ kind: 'BadStmt', start, end }]
      : this.runs.flatMap((run) => statementsAt(file.text, run) ?? recovery.statementsIn(run));
    const body: Block = { kind: 'Block', start, end, statements };
    markOmissions(file, body, this.comments);
    scopeFreshStarts(body);
    this.parsed = { header: headerFor(this.name, body), body };
    return this.parsed;
  }
}

/** Cut from the middle of a function, the statements may return values. Their types are unknown. */
function headerFor(name: string, body: Block): FuncDecl {
  const nowhere = { start: body.start, end: body.start };
  let resultCount = 0;
  walk(body, (node) => {
    if (node.kind === 'ReturnStmt') resultCount = Math.max(resultCount, node.results.length);
    return node.kind !== 'FuncLit';
  });
  const results = Array.from({ length: resultCount }, () => field([], { kind: 'BadExpr', ...nowhere }));
  return {
    kind: 'FuncDecl',
    ...nowhere,
    receiver: undefined,
    name: { kind: 'Ident', ...nowhere, name },
    typeParams: undefined,
    type: {
      kind: 'FuncTypeExpr',
      ...nowhere,
      params: fieldList(nowhere.start, nowhere.end, []),
      results: resultCount > 0 ? fieldList(nowhere.start, nowhere.end, results) : undefined,
    },
  };
}

/** A tutorial declares a name again to start its next example. That is a new variable, so it gets a new block. */
function scopeFreshStarts(body: Block): void {
  let block = body;
  const declared = new Set<string>();
  let freshStarts = 0;
  for (const statement of body.statements.splice(0)) {
    const names = namesDeclaredBy(statement).filter((name) => name !== '_');
    if (names.length > 0 && names.every((name) => declared.has(name)) && freshStarts++ < MAX_FRESH_STARTS) {
      const rest: Block = { kind: 'Block', start: statement.start, end: body.end, statements: [] };
      block.statements.push(rest);
      block = rest;
    }
    for (const name of names) declared.add(name);
    block.statements.push(statement);
  }
}

function namesDeclaredBy(statement: Stmt): string[] {
  if (statement.kind === 'GenDecl') {
    return statement.specs.flatMap((spec) => ('names' in spec ? spec.names.map(({ name }) => name) : []));
  }
  if (statement.kind !== 'AssignStmt' || statement.operator !== ':=') return [];
  return statement.left.flatMap((target) => (target.kind === 'Ident' ? target.name : []));
}
