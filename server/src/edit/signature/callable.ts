import type { Block, CallExpr, Expr, FuncLit, FuncTypeExpr, Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { funcOf } from '../../types/package';
import type { Signature } from '../../types/type';
import { hasWrittenType, variableGiven } from '../assignments';
import { oncePerFile } from '../file-memo';
import { refuse } from '../refusal';
import type { Site } from '../site';
import { requireNoInterfaceNeeds } from './interfaces';
import { referencesTo, type Reference } from './references';

/** A declared function or a func literal. */
export interface Callable {
  readonly site: Site;
  /** As a reason names it. */
  readonly label: string;
  readonly header: FuncTypeExpr;
  readonly body: Block;
  readonly signature: Signature;
  readonly func: Func | undefined;
  readonly literal: FuncLit | undefined;
}

export interface CallSite {
  readonly site: Site;
  readonly call: CallExpr;
  /** The receiver of `T.Method(receiver, …)` is not among them. */
  readonly args: readonly Expr[];
}

/** The innermost function that the node is in. */
export function callableAround(site: Site, node: Node): Callable {
  const literal = site.enclosing(node, 'FuncLit');
  if (literal) {
    const signature = site.info.signatureOf(literal);
    const { type: header, body } = literal;
    return { site, label: 'the function', header, body, signature, func: undefined, literal };
  }
  const func = funcOf(site.home);
  const { header, body } = site;
  if (!func || header?.kind !== 'FuncDecl' || !body) refuse('there is no function body here');
  return { site, label: `\`${func.name}\``, header: header.type, body, signature: func.type, func, literal };
}

/** Every call, for a change to the parameters or results. It refuses if anything else depends on them. */
export function callsOf(callable: Callable): CallSite[] {
  const calls = writtenCallsOf(callable);
  if (callable.func?.receiver) requireNoInterfaceNeeds(callable.site.home, [callable.func], 'all');
  return calls;
}

/** As `callsOf`, but without the search of the whole module for interfaces. */
export function writtenCallsOf(callable: Callable): CallSite[] {
  const { site, func, literal } = callable;
  if (literal) return usesOfLiteral(site, literal).map((use) => callAt(callable, use));
  if (!func) return [];
  if (isCalledByTools(site, func)) refuse(`the signature of ${callable.label} is fixed from outside Go code`);
  return referencesTo(func, site.home).map((reference) => callAt(callable, reference));
}

/** The call that the expression is the callee of. */
export function callOf(site: Site, callee: Expr): CallExpr | undefined {
  const { outer, parent } = site.contextOf(callee);
  if (parent?.kind === 'IndexExpr' && parent.operand === outer) return callOf(site, parent);
  return parent?.kind === 'CallExpr' && parent.callee === outer ? parent : undefined;
}

/** The declared function or method that is called. */
export function calleeOf(site: Site, call: CallExpr): Func | undefined {
  const written = unparen(call.callee);
  const callee = written.kind === 'IndexExpr' ? unparen(written.operand) : written;
  const name = callee.kind === 'SelectorExpr' ? callee.name : callee;
  const entity = name.kind === 'Ident' ? site.info.entityOf(name) : undefined;
  return entity?.kind === 'func' ? entity : undefined;
}

/** Under `go` and `defer` the arguments are evaluated well before the function runs. */
export function runsLater(site: Site, call: CallExpr): boolean {
  const kind = site.parentOf(call)?.kind;
  return kind === 'GoStmt' || kind === 'DeferStmt';
}

function callAt({ label }: Callable, { site, expr }: Reference): CallSite {
  const call =
    callOf(site, expr) ??
    refuse(
      `${label} is used as a value at ${site.where(expr)}`,
      'Call it from a func literal there, or change that func type by hand together with the signature.',
    );
  const takesReceiver = expr.kind === 'SelectorExpr' && site.info.isType(unparen(expr.operand));
  return { site, call, args: takesReceiver ? call.args.slice(1) : call.args };
}

/** A literal that is given to a new variable is known by that name. */
function usesOfLiteral(site: Site, literal: FuncLit): Reference[] {
  const variable = variableGiven(site, literal);
  const declarer = variable?.ident && site.parentOf(variable.ident);
  const isInferred = declarer === site.contextOf(literal).parent && !hasWrittenType(declarer);
  const uses = variable && isInferred ? site.usesOf(variable) : [literal];
  return uses.map((expr) => ({ site, expr }));
}

function isCalledByTools({ pkg, file }: Site, { name, receiver }: Func): boolean {
  if (receiver) return false;
  if (file.path.endsWith('_test.go') && /^(Test|Benchmark|Fuzz)(?!\p{Ll})/u.test(name)) return true;
  return namesInDirectives({ pkg, file }).has(name);
}

const namesInDirectives = oncePerFile(({ file }) => {
  const directives = file.text.matchAll(/^\/\/(?:export|go:linkname|go:wasmexport) (\S+)/gm);
  return new Set(Array.from(directives, ([, name]) => name));
});
