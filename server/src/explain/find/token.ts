/** The keywords and operators that do something to memory. */
import { quickFactsOf } from '../../flow/facts';
import { spawnedArgumentOf } from '../../flow/goroutines';
import type { IrFunction } from '../../ir/ir';
import type { Node, Span } from '../../syntax/ast';
import { textOf, unparen } from '../../syntax/walk';
import type { Explanation } from '../claims/explanation';
import { occurrencesIn } from '../occurrences';
import { explainClosure } from './closure';
import { around, type Cursor, type Target } from './cursor';
import { explainGoroutine } from './goroutine';
import { explainDereference, explainOperator } from './operators';
import { explainPointerType } from './pointer-type';
import { explainDefer, explainRange } from './statements';

const TOKEN = /[&*]|\[\]|\b(?:range|go|defer|func|map|Go|TryGo)\b/g;
const LONGEST_TOKEN = 5;

export function tokenTarget(cursor: Cursor): Target | undefined {
  const { offset, home, fn, path, info } = cursor;
  const span = tokenAt(home.declaration.file.text, offset);
  const last = path.at(-1);
  if (!span || !last) return undefined;
  if (last.kind === 'StarExpr' && last.start === span.start && info.isType(last)) {
    return { span, explanation: explainPointerType(cursor, last, around(cursor, last)), runs: false };
  }
  const explanation = fn && explainToken(cursor, fn, last, span);
  return explanation && { span, explanation, runs: true };
}

/** For an expression that allocates, converts or takes an address. */
export function explainValueOf(cursor: Cursor, node: Node): Explanation | undefined {
  const { fn, cache } = cursor;
  for (const { value } of (fn && occurrencesIn(fn).values.get(node)) ?? []) {
    const explanation = fn && explainOperator(cursor, quickFactsOf(cache, fn), value);
    if (explanation) return explanation;
  }
  return undefined;
}

function explainToken(cursor: Cursor, fn: IrFunction, last: Node, span: Span): Explanation | undefined {
  const { path, cache, home } = cursor;
  const { operations, places } = occurrencesIn(fn);
  if (last.kind === 'RangeStmt' && textOf(home.declaration.file, span) === 'range') {
    const start = operations.get(last)?.operation;
    return start?.kind === 'iterate'
      ? explainRange(cursor, quickFactsOf(cache, fn), start.iteration)
      : undefined;
  }
  if (last.start !== span.start) return undefined;
  switch (last.kind) {
    case 'GoStmt':
    case 'DeferStmt': {
      const call = operations.get(unparen(last.call))?.operation;
      if (call?.kind !== 'call') return undefined;
      return last.kind === 'GoStmt' ? explainGoroutine(cursor, fn, call) : explainDefer(cursor, fn, call);
    }
    case 'Ident':
      return explainGoMethod(cursor, fn);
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

/** `wg.Go` and its kin stand for the keyword. */
function explainGoMethod(cursor: Cursor, fn: IrFunction): Explanation | undefined {
  const [node, callee, name] = cursor.path.slice(-3);
  const isMethod = callee?.kind === 'SelectorExpr' && callee.name === name;
  const isCalled = isMethod && node?.kind === 'CallExpr' && node.callee === callee;
  const call = isCalled ? occurrencesIn(fn).operations.get(node)?.operation : undefined;
  return call?.kind === 'call' && spawnedArgumentOf(call) ? explainGoroutine(cursor, fn, call) : undefined;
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
  return explainClosure(cursor, parent, closure);
}

function tokenAt(text: string, offset: number): Span | undefined {
  const from = Math.max(0, offset - LONGEST_TOKEN);
  for (const { index, 0: token } of text.slice(from, offset + LONGEST_TOKEN + 1).matchAll(TOKEN)) {
    const start = from + index;
    if (start <= offset && offset < start + token.length) return { start, end: start + token.length };
  }
  return undefined;
}
