import { noteStored } from '../base/interruption';
import { MemoTable, remember } from '../base/memo';
import type { Block, Expr, FuncDecl, GenDecl, Ident, Node, Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { forEachChild, textOf, unparen } from '../syntax/walk';
import type { Home, Variable } from '../types/entity';
import type { TypeInfo } from '../types/info';
import { typeInfoOf } from '../types/package';
import type { SourcePackage } from '../workspace/package';

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

const sites = new MemoTable<TypeInfo, Site>();

export function siteOf(home: Home): Site {
  const info = typeInfoOf(home);
  const known = sites.get(info);
  if (known) return known;
  const site = new Site(home, info);
  sites.set(info, site);
  noteStored(home.declaration.end - home.declaration.start);
  return site;
}

/** A top-level declaration as an edit needs it: with its types, and the way up from each node. */
export class Site {
  readonly pkg: SourcePackage;
  readonly file: SourceFile;
  readonly header: FuncDecl | GenDecl | undefined;
  readonly body: Block | undefined;
  /** Each before its children, and so in order of their starts. */
  private readonly nodes: Node[] = [];
  /** A function's body counts as a child of its header. */
  private readonly parents = new Map<Node, Node | undefined>();
  private readonly identsByName = new Map<string, Ident[]>();

  constructor(
    readonly home: Home,
    readonly info: TypeInfo,
  ) {
    this.pkg = home.pkg;
    this.file = home.declaration.file;
    this.header = home.declaration.node();
    this.body = home.declaration.body();
    if (this.header) this.record(this.header, undefined);
    if (this.body) this.record(this.body, this.header);
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  /** The expression with the parentheses around it, and the node that holds them. */
  contextOf(expr: Expr): { outer: Expr; parent: Node | undefined } {
    const parent = this.parentOf(expr);
    return parent?.kind === 'ParenExpr' ? this.contextOf(parent) : { outer: expr, parent };
  }

  /** The node itself, then each node around it. */
  pathFrom(node: Node): Node[] {
    const path: Node[] = [];
    for (let current: Node | undefined = node; current; current = this.parentOf(current)) path.push(current);
    return path;
  }

  /** The innermost node of one of the kinds, which may be the node itself. */
  enclosing<Kind extends Node['kind']>(node: Node, ...kinds: Kind[]): NodeOf<Kind> | undefined {
    return this.pathFrom(node).find((candidate) => hasKind(candidate, kinds));
  }

  /** The nodes of the kinds that lie within a span, in source order. */
  find<Kind extends Node['kind']>(within: Span, ...kinds: Kind[]): NodeOf<Kind>[] {
    const found: NodeOf<Kind>[] = [];
    for (let index = this.firstFrom(within.start); index < this.nodes.length; index++) {
      const node = this.nodes[index];
      if (!node || node.start > within.end) break;
      if (hasKind(node, kinds) && node.end <= within.end) found.push(node);
    }
    return found;
  }

  identsNamed(name: string): readonly Ident[] {
    return this.identsByName.get(name) ?? [];
  }

  /** The variable that a plain name stands for. */
  variableOf(expr: Expr): Variable | undefined {
    const inner = unparen(expr);
    const entity = inner.kind === 'Ident' ? this.info.entityOf(inner) : undefined;
    return entity?.kind === 'variable' ? entity : undefined;
  }

  /** Every mention but the declaration. */
  usesOf(variable: Variable): Ident[] {
    return this.identsNamed(variable.name).filter(
      (ident) => ident !== variable.ident && this.info.entityOf(ident) === variable,
    );
  }

  isNil(expr: Expr): boolean {
    const inner = unparen(expr);
    return inner.kind === 'Ident' && this.info.entityOf(inner)?.kind === 'nil';
  }

  /** The name of the builtin that the node calls. */
  builtinOf(node: Node | undefined): string | undefined {
    const callee = node?.kind === 'CallExpr' ? unparen(node.callee) : undefined;
    const entity = callee?.kind === 'Ident' ? this.info.entityOf(callee) : undefined;
    return entity?.kind === 'builtin' ? entity.name : undefined;
  }

  text(span: Span): string {
    return textOf(this.file, span);
  }

  quote(span: Span): string {
    return quoteOf(this.file, span);
  }

  where(span: Span): string {
    return placeOf(this.file, span);
  }

  get goVersion(): number {
    return this.pkg.goVersionOf(this.file);
  }

  /** The index of the first node that starts at or after the offset. */
  private firstFrom(offset: number): number {
    let [low, high] = [0, this.nodes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.nodes[middle]?.start ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private record(node: Node, parent: Node | undefined): void {
    this.nodes.push(node);
    if (node.kind === 'Ident') remember(this.identsByName, node.name, () => []).push(node);
    this.parents.set(node, parent);
    forEachChild(node, (child) => this.record(child, node));
  }
}

/** Code for a title or a reason: on one line, short, and in backticks. */
export function quoteOf(file: SourceFile, span: Span): string {
  const characters = [...textOf(file, span).replace(/\s+/g, ' ').replaceAll('`', '"')];
  return `\`${characters.length > 40 ? `${characters.slice(0, 39).join('')}…` : characters.join('')}\``;
}

/** `cart.go:12`. */
export function placeOf(file: SourceFile, span: Span): string {
  return `${baseName(file)}:${file.lines.lineOf(span.start)}`;
}

export function baseName({ path }: SourceFile): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function hasKind<Kind extends Node['kind']>(node: Node, kinds: readonly Kind[]): node is NodeOf<Kind> {
  return (kinds as readonly string[]).includes(node.kind);
}
