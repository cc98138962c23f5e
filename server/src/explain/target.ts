/** Decides what the cursor is on, and who explains it. */
import { quickFactsOf } from '../flow/facts';
import { pointeeType } from '../flow/typing';
import { functionAt } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import type { Expr, Ident, Node, Span } from '../syntax/ast';
import { pathTo, unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { TypeInfo } from '../types/info';
import { typeInfoOf } from '../types/package';
import { coreType } from '../types/shape';
import { quote } from '../wording/code';
import type { Context } from '../wording/context';
import { explainArgument, explainMethodCall } from './call';
import { explainClosure } from './closure';
import type { Explanation } from './explanation';
import { occurrencesIn } from './occurrences';
import { boxingSentence, explainCopy, explainDereference, explainOperator } from './operators';
import { explainLaterCall, explainRange, explainTypeSwitch } from './statements';
import { explainField, explainType } from './struct-type';
import { subjectAt } from './subject';
import { explainByType, explainGlobal, explainVariable } from './variable';

export interface Target {
  readonly span: Span;
  readonly explanations: readonly Explanation[];
  /** The variable that it names. */
  readonly variable?: Variable;
  /** It is in code that runs, so there is memory to show. */
  readonly runs: boolean;
}

interface Cursor extends Context {
  readonly offset: number;
  readonly path: readonly Node[];
  readonly info: TypeInfo;
  /** Undefined outside a function, and in one with syntax errors. */
  readonly fn: IrFunction | undefined;
}

export function targetAt(context: Context, offset: number): Target | undefined {
  const { pkg, declaration } = context.home;
  const path = pathTo(declaration, offset);
  const fn = declaration.hasErrors() ? undefined : functionAt(pkg, declaration.file, offset);
  const cursor = { ...context, offset, path, info: typeInfoOf(context.home), fn };
  const last = path.at(-1);
  // A name that ends at the cursor gives way to an operator that starts there.
  return operatorTarget(cursor) ?? (last?.kind === 'Ident' ? nameTarget(cursor, last) : undefined);
}

function nameTarget(cursor: Cursor, ident: Ident): Target | undefined {
  const { info, path, fn } = cursor;
  const parent = path.at(-2);
  if (parent?.kind === 'TypeSwitchStmt' && parent.binding === ident) {
    return {
      span: ident,
      explanations: [explainTypeSwitch(cursor, ident, parent.subject)],
      runs: Boolean(fn),
    };
  }
  const isSelected = parent?.kind === 'SelectorExpr' && parent.name === ident;
  const node = isSelected ? parent : ident;
  const outer = path.slice(0, path.indexOf(node)).findLast(({ kind }) => kind !== 'ParenExpr');
  const entity = info.entityOf(ident);
  if (entity?.kind === 'variable' && ident.name !== '_') {
    const explanations = explainName(cursor, entity, node, outer);
    return explanations.length > 0
      ? { span: ident, explanations, variable: entity, runs: Boolean(fn) }
      : undefined;
  }
  const isCalled = outer?.kind === 'CallExpr' && unparen(outer.callee) === node;
  const explanation =
    (isCalled ? explainCallee(cursor, node, outer) : undefined) ??
    (entity?.kind === 'type'
      ? explainType(cursor, typeNamedBy(cursor, node, outer) ?? entity.type)
      : undefined);
  return explanation && { span: ident, explanations: [explanation], runs: isCalled && Boolean(fn) };
}

function explainName(cursor: Cursor, variable: Variable, node: Expr, outer: Node | undefined): Explanation[] {
  const { fn } = cursor;
  if (variable.role === 'global' && variable.ident === node) return [explainGlobal(cursor, variable)];
  if (variable.role === 'field' && node.kind === 'Ident') return explainFieldName(cursor, variable);
  const subject = fn && subjectAt(cursor, fn, node);
  if (!fn || !subject) return [explainByType(cursor, quote(variable.name), variable.type)];

  const own = explainVariable(subject);
  const values = occurrencesIn(fn).values.get(node) ?? [];
  const box = values.find(({ value }) => value.kind === 'box')?.value;
  // Nearly every argument of `fmt.Println` would say the same.
  const boxing =
    box?.kind === 'box' && !isVariadicArgument(cursor, node, outer)
      ? boxingSentence(cursor, subject.facts, box)
      : undefined;
  const explanation = { ...own, sentences: [...own.sentences, boxing] };
  const passing = explainPassing(
    cursor,
    fn,
    outer?.kind === 'UnaryExpr' && outer.operator === '&' ? outer : node,
  );
  return passing ? [passing, explanation] : [explanation];
}

function isVariadicArgument({ info }: Cursor, node: Expr, outer: Node | undefined): boolean {
  const signature = outer?.kind === 'CallExpr' ? coreType(info.typeOf(outer.callee)) : undefined;
  if (outer?.kind !== 'CallExpr' || signature?.kind !== 'func') return false;
  return signature.variadic && outer.args.indexOf(node) >= signature.params.length - 1;
}

/** For an expression that is an argument of a call. */
function explainPassing(cursor: Cursor, fn: IrFunction, node: Expr): Explanation | undefined {
  const parent = cursor.path[cursor.path.indexOf(node) - 1];
  if (parent?.kind !== 'CallExpr' || !parent.args.includes(node)) return undefined;
  const call = occurrencesIn(fn).operations.get(parent)?.operation;
  if (call?.kind !== 'call') return undefined;
  const input = call.args.findIndex((arg) => sourceOf(fn, arg).node === node);
  return explainArgument(cursor, quickFactsOf(cursor.cache, fn), call, input);
}

function explainFieldName(cursor: Cursor, field: Variable): Explanation[] {
  const owner = cursor.path.findLast(({ kind }) => kind === 'StructTypeExpr' || kind === 'CompositeLit');
  const isOwner = owner?.kind === 'StructTypeExpr' || owner?.kind === 'CompositeLit';
  const struct = isOwner ? coreType(pointeeType(cursor.info.typeOf(owner))) : undefined;
  if (struct?.kind !== 'struct') return [];
  const index = struct.fields.findIndex(({ name }) => name === field.name);
  const explanation = explainField(cursor, struct, index);
  return explanation ? [explanation] : [];
}

/** `List` in `List[int]` is about that instance. */
function typeNamedBy({ info }: Cursor, node: Expr, outer: Node | undefined): Variable['type'] | undefined {
  return outer?.kind === 'IndexExpr' && outer.operand === node ? info.typeOf(outer) : undefined;
}

function explainCallee(cursor: Cursor, callee: Expr, call: Node): Explanation | undefined {
  const { fn, info, cache } = cursor;
  const operation = fn && occurrencesIn(fn).operations.get(call)?.operation;
  if (!fn || operation?.kind !== 'call') return explainValueOf(cursor, call);
  if (operation.callee.kind === 'builtin') {
    return operation.callee.name === 'copy'
      ? explainCopy(cursor, quickFactsOf(cache, fn), operation)
      : undefined;
  }
  const isMethod =
    callee.kind === 'SelectorExpr' &&
    info.selectionOf(callee)?.kind === 'method' &&
    !info.isType(callee.operand);
  return isMethod ? explainMethodCall(cursor, quickFactsOf(cache, fn), operation, callee) : undefined;
}

function explainValueOf(cursor: Cursor, node: Node): Explanation | undefined {
  const { fn, cache } = cursor;
  for (const { value } of (fn && occurrencesIn(fn).values.get(node)) ?? []) {
    const explanation = fn && explainOperator(cursor, quickFactsOf(cache, fn), value);
    if (explanation) return explanation;
  }
  return undefined;
}

/** The token at the cursor, if it is a keyword or an operator that does something to memory. */
function operatorTarget(cursor: Cursor): Target | undefined {
  const { offset, home, fn } = cursor;
  const span = tokenAt(home.declaration.file.text, offset);
  if (!span || !fn) return undefined;
  const explanation = explainToken(cursor, fn, home.declaration.file.text.slice(span.start, span.end), span);
  return explanation && { span, explanations: [explanation], runs: true };
}

function explainToken(cursor: Cursor, fn: IrFunction, token: string, span: Span): Explanation | undefined {
  const { path, cache } = cursor;
  const last = path.at(-1);
  const { operations, places } = occurrencesIn(fn);
  if (token === 'range' && last?.kind === 'RangeStmt' && span.end <= last.subject.start) {
    const start = operations.get(last)?.operation;
    return start?.kind === 'iterate'
      ? explainRange(cursor, quickFactsOf(cache, fn), start.iteration)
      : undefined;
  }
  if (last?.start !== span.start) return undefined;
  switch (last.kind) {
    case 'GoStmt':
    case 'DeferStmt': {
      const call = operations.get(unparen(last.call))?.operation;
      return call?.kind === 'call' ? explainLaterCall(cursor, quickFactsOf(cache, fn), call) : undefined;
    }
    case 'StarExpr': {
      const place = places.get(last);
      return place && explainDereference(cursor, quickFactsOf(cache, fn), place);
    }
    case 'UnaryExpr':
      return explainValueOf(cursor, last);
    case 'FuncTypeExpr':
      return path.at(-2) === fn.literal ? explainLiteral(cursor, fn) : undefined;
    case 'SliceTypeExpr':
    case 'MapTypeExpr':
      return explainMadeBy(cursor, last);
    default:
      return undefined;
  }
}

/** The type of a slice or map literal, or of a conversion, stands for the whole. */
function explainMadeBy(cursor: Cursor, type: Node): Explanation | undefined {
  const parent = cursor.path.at(-2);
  const isLiteral = parent?.kind === 'CompositeLit' && parent.type === type;
  const isConversion = parent?.kind === 'CallExpr' && parent.callee === type;
  return isLiteral || isConversion ? explainValueOf(cursor, parent) : undefined;
}

function explainLiteral(cursor: Cursor, { parent, literal }: IrFunction): Explanation | undefined {
  const values = parent && literal && occurrencesIn(parent).values.get(literal);
  const closure = values?.find(({ value }) => value.kind === 'closure')?.value;
  if (!parent || closure?.kind !== 'closure') return undefined;
  return explainClosure(cursor, parent, closure, 'This func literal', 'func literal');
}

const TOKEN = /[&*]|\[\]|\b(?:range|go|defer|func|map)\b/g;
const LONGEST_TOKEN = 5;

function tokenAt(text: string, offset: number): Span | undefined {
  const from = Math.max(0, offset - LONGEST_TOKEN);
  for (const { index, 0: token } of text.slice(from, offset + LONGEST_TOKEN + 1).matchAll(TOKEN)) {
    const start = from + index;
    if (start <= offset && offset < start + token.length) return { start, end: start + token.length };
  }
  return undefined;
}
