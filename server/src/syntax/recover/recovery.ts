/**
 * Salvages code that does not parse as a whole. Each statement is parsed alone; one that fails is parsed with
 * its blocks emptied, and those are salvaged in turn.
 */
import type { BadStmt, Block, CaseClause, CommClause, GenDecl, Ident, Node, Span, Spec, Stmt } from '../ast';
import { Lexer } from '../lexer';
import { parseStatement, statementAt } from '../parse/fragment';
import { walk } from '../walk';
import { blocksIn, type Braces, bracesAt, interiorOf, statementEnd } from './layout';
import { repair, skeletonOf } from './skeleton';

/** What a clause's header must stand in to be parsed, by the kind of statement that it belongs to. */
const clauseContexts = { SwitchStmt: 'switch{', TypeSwitchStmt: 'switch _.(type){', SelectStmt: 'select{' };

/** Each failure can cost a pass over the whole text. After this many, what is left of each block is given up. */
const MAX_FAILURES = 64;

export class Recovery {
  private failures = 0;

  constructor(private readonly text: string) {}

  /** A function's body. When its braces do not balance, the last one in the first column closes it. */
  body({ start, end }: Span): Block {
    const { text } = this;
    const closed = text.startsWith('\n}', end - 2) || bracesAt(text, start, end).closed;
    const braces = { start, end, closed: closed && text.charAt(end - 1) === '}' };
    return { kind: 'Block', start, end, statements: this.contentsOf(braces) };
  }

  statementsIn({ start, end }: Span): Stmt[] {
    return this.statements(new Lexer(this.text, start, end)).list;
  }

  genDecl(keyword: GenDecl['keyword'], { start, end }: Span): GenDecl {
    const first = new Lexer(this.text, start + keyword.length, end);
    const specs: Spec[] = [];
    if (first.at('(')) {
      const group = bracesAt(this.text, first.start, end);
      for (let lexer = this.lexerIn(group); skipSemicolons(lexer);) {
        const spec = this.spec(keyword, lexer.start, lexer.limit);
        if (spec.kind !== 'BadStmt') specs.push(spec);
        lexer = new Lexer(this.text, spec.end, lexer.limit);
      }
    } else {
      const spec = first.at('end') ? bad(first) : this.spec(keyword, first.start, end);
      if (spec.kind !== 'BadStmt') specs.push(spec);
    }
    return { kind: 'GenDecl', start, end, keyword, specs };
  }

  private contentsOf(braces: Braces): Stmt[] {
    return [...this.statementsIn(interiorOf(braces)), ...restOf(braces)];
  }

  private lexerIn(braces: Braces): Lexer {
    const { start, end } = interiorOf(braces);
    return new Lexer(this.text, start, end);
  }

  /** Reads up to the lexer's limit, or among clauses up to the next one. */
  private statements(from: Lexer, amongClauses = false): { list: Stmt[]; rest: Lexer } {
    const list: Stmt[] = [];
    let lexer = from;
    while (skipSemicolons(lexer) && !(amongClauses && startsClause(lexer))) {
      const statement = this.statement(lexer);
      list.push(statement);
      lexer = new Lexer(this.text, statement.end, lexer.limit);
    }
    return { list, rest: lexer };
  }

  private statement(lexer: Lexer): Stmt {
    const { text } = this;
    const { start, limit, kind } = lexer;
    if (this.failures >= MAX_FAILURES) return bad({ start, end: limit });
    const label = lexer.acceptName();
    if (label && lexer.accept(':')) return this.labeled(label, lexer);
    const whole = statementAt(text, { start, end: statementEnd(text, start, limit, false) });
    if (whole) return whole;
    const span = { start, end: statementEnd(text, start, limit, true) };
    if (kind === 'var' || kind === 'const' || kind === 'type') return this.genDecl(kind, span);
    return this.salvage('', span) ?? bad(span);
  }

  private labeled(label: Ident, lexer: Lexer): Stmt {
    const colonEnd = lexer.previousEnd;
    const statement =
      lexer.at('end') || lexer.at(';') || startsClause(lexer) ? undefined : this.statement(lexer);
    return { kind: 'LabeledStmt', start: label.start, end: statement?.end ?? colonEnd, label, statement };
  }

  private spec(keyword: GenDecl['keyword'], start: number, limit: number): Spec | BadStmt {
    const { text } = this;
    if (this.failures >= MAX_FAILURES) return bad({ start, end: limit });
    const prefix = `${keyword} `;
    const span = { start, end: statementEnd(text, start, limit, true) };
    const code = text.slice(start, statementEnd(text, start, limit, false));
    const parsed = parseStatement(prefix + code, start - prefix.length) ?? this.salvage(prefix, span);
    const spec = parsed?.kind === 'GenDecl' ? parsed.specs[0] : undefined;
    return spec?.start === start ? spec : (this.namesOnly(keyword, span) ?? bad(span));
  }

  /** The names stay declared, and a constant keeps its place for `iota`. */
  private namesOnly(keyword: GenDecl['keyword'], { start, end }: Span): Spec | undefined {
    const lexer = new Lexer(this.text, start, end);
    const names: Ident[] = [];
    for (let name = lexer.acceptName(); name; name = lexer.accept(',') ? lexer.acceptName() : undefined) {
      names.push(name);
    }
    const [name] = names;
    if (!name) return undefined;
    const rest = { kind: 'BadExpr', start: lexer.start, end } as const;
    if (keyword !== 'type') return { kind: 'ValueSpec', start, end, names, type: undefined, values: [rest] };
    return { kind: 'TypeSpec', start, end, name, typeParams: undefined, alias: false, type: rest };
  }

  private salvage(prefix: string, span: Span): Stmt | undefined {
    this.failures++;
    const base = span.start - prefix.length;
    const blocks = blocksIn(this.text, span);
    const skeleton = prefix + skeletonOf(this.text, span, blocks);
    let statement = parseStatement(skeleton, base);
    if (!statement) {
      const repaired = repair(skeleton);
      statement = repaired === undefined ? undefined : parseStatement(repaired, base);
    }
    if (statement) this.fill(statement, blocks, span.end);
    return statement;
  }

  /** Gives the emptied blocks their contents, and pulls back the nodes that end in added text. */
  private fill(skeleton: Stmt, blocks: Braces[], end: number): void {
    const byEnd = new Map(blocks.map((braces) => [interiorOf(braces).end + 1, braces]));
    const emptied: [StatementHolder, Braces][] = [];
    walk(skeleton, (node) => {
      const braces = byEnd.get(node.end);
      if (braces && holdsStatements(node)) emptied.push([node, braces]);
      node.start = Math.min(node.start, end);
      node.end = Math.min(node.end, end);
      return true;
    });
    for (const [node, braces] of emptied) {
      if (node.kind === 'Block') node.statements = this.contentsOf(braces);
      else (node.clauses as Clause[]) = this.clauses(clauseContexts[node.kind], braces);
    }
  }

  private clauses(context: string, braces: Braces): Clause[] {
    const leading = this.statements(this.lexerIn(braces), true);
    const [first] = leading.list;
    const clauses = first
      ? [badClause(context, { start: first.start, end: (leading.list.at(-1) ?? first).end })]
      : [];
    let { rest } = leading;
    while (!rest.at('end')) {
      const clause = this.clauseHeader(context, rest);
      ({ list: clause.statements, rest } = this.statements(rest, true));
      clause.end = clause.statements.at(-1)?.end ?? clause.end;
      clauses.push(clause);
    }
    const last = clauses.at(-1);
    if (last && !braces.closed) {
      last.statements.push(...restOf(braces));
      last.end = braces.end;
    }
    return clauses;
  }

  private clauseHeader(context: string, lexer: Lexer): Clause {
    const { start } = lexer;
    skipClauseHeader(lexer);
    const end = lexer.previousEnd;
    const parsed = parseStatement(`${context}${this.text.slice(start, end)}}`, start - context.length);
    const clause = parsed && 'clauses' in parsed ? parsed.clauses[0] : undefined;
    return clause ?? badClause(context, { start, end });
  }
}

type Clause = CaseClause | CommClause;
type StatementHolder = Extract<Node, { kind: 'Block' | keyof typeof clauseContexts }>;

function bad({ start, end }: Span): BadStmt {
  return { kind: 'BadStmt', start, end };
}

/** Where the closing brace is missing, more may be. */
function restOf({ closed, end }: Braces): BadStmt[] {
  return closed ? [] : [bad({ start: end, end })];
}

function badClause(context: string, { start, end }: Span): Clause {
  if (context === clauseContexts.SelectStmt) {
    return { kind: 'CommClause', start, end, communication: bad({ start, end }), statements: [] };
  }
  return { kind: 'CaseClause', start, end, values: [{ kind: 'BadExpr', start, end }], statements: [] };
}

function holdsStatements(node: Node): node is StatementHolder {
  return node.kind === 'Block' || node.kind in clauseContexts;
}

/** A header whose colon is not typed yet ends with its line. */
function skipClauseHeader(lexer: Lexer): void {
  do {
    if (!lexer.skip()) lexer.next();
  } while (lexer.previousKind !== ':' && !lexer.at(';') && !lexer.at('end') && !startsClause(lexer));
}

/** Returns whether a token is left. */
function skipSemicolons(lexer: Lexer): boolean {
  while (lexer.at(';')) lexer.next();
  return !lexer.at('end');
}

function startsClause(lexer: Lexer): boolean {
  return lexer.at('case') || lexer.at('default');
}
