/** Names the memory that a reference leads to. */
import type { Facts } from '../flow/interpret/analyse';
import type { Cell, MemoryObject } from '../flow/memory/cell';
import { routeTo } from '../flow/sharing/route';
import { typeOfCell } from '../flow/typing';
import type { Local } from '../ir/ir';
import type { Node } from '../syntax/ast';
import { coreType, hasUnknown } from '../types/shape';
import { calleeCode, code, quote, typeCode } from '../wording/code';
import type { Context } from '../wording/context';
import { spellRoute, spellSteps, variableOf } from '../wording/spell';
import { indefinite, listOf, otherLineOf } from '../wording/words';

export interface Referent {
  readonly kind: 'variable' | 'made' | 'caller' | 'returned';
  /** "`cfg`", "the caller's `Config`", "the array that `load` returned". */
  readonly phrase: string;
  /** The line that declares or makes it. */
  readonly line: string | undefined;
}

/** Undefined for memory that the function knows only as what some field or element refers to. */
export function referentOf(context: Context, cell: Cell): Referent | undefined {
  const { object } = cell;
  const route = routeTo(cell);
  const variable = variableOf(object);
  if (route && variable) {
    const { ident, home } = variable;
    const line = ident && home && otherLineOf(context, ident, home.declaration.file);
    return { kind: 'variable', phrase: quote(spellRoute(route)), line };
  }
  const whole = wholeReferent(context, object);
  if (!whole || !cell.parent) return whole;
  const part = spellSteps('', typeOfCell(object.root), cell.steps).replace(/^\./, '');
  const prefix = cell.isRepeated() || !part ? 'an element' : `the field ${quote(part)}`;
  return { ...whole, phrase: `${prefix} of ${whole.phrase}` };
}

/** A phrase that says on which line it was made, where no name does. */
export function fullPhrase({ kind, phrase, line }: Referent): string {
  return kind === 'variable' || !line ? phrase : `${phrase} on ${line}`;
}

/** "`a` or `b`", for a reference that may lead to several cells. Undefined where that would not be short. */
export function choiceOf(
  context: Context,
  cells: readonly Cell[],
): { phrase: string; isComplete: boolean } | undefined {
  const known = cells.flatMap((cell) => referentOf(context, cell) ?? []);
  const phrases = new Set(known.map(fullPhrase));
  const most = known.every(({ kind }) => kind === 'variable') ? Infinity : 2;
  if (phrases.size === 0 || phrases.size > most) return undefined;
  return { phrase: listOf([...phrases], 'or'), isComplete: known.length === cells.length };
}

/** The parameter or receiver through which the function found the memory. */
export function parameterLeadingTo({ object: { origin } }: Cell): Local | undefined {
  if (origin.kind === 'collapsed') return origin.nearest && parameterLeadingTo(origin.nearest);
  if (origin.kind !== 'pointee') return undefined;
  const { local } = origin.holder.object;
  if (!local) return parameterLeadingTo(origin.holder);
  return local.role === 'param' || local.role === 'receiver' ? local : undefined;
}

/** The name of the function, or "the func literal". */
export function functionName({ fn }: Pick<Facts, 'fn'>): string {
  return fn.func ? quote(fn.func.name) : 'the func literal';
}

function wholeReferent(context: Context, object: MemoryObject): Referent | undefined {
  const { origin } = object;
  const noun = nounOf(context, object);
  const described = (kind: Referent['kind'], rest: string, node: Node): Referent => ({
    kind,
    phrase: `${object.isSummaryNode ? indefinite(noun) : `the ${noun}`} ${rest}`,
    line: otherLineOf(context, node),
  });
  if (origin.kind === 'made') {
    const { site } = origin;
    if (site.kind === 'call') {
      return described('made', `that ${calleeCode(context.home, site)} made`, site.node);
    }
    if (site.kind !== 'append') {
      return described('made', otherLineOf(context, site.node) ? 'made' : 'made here', site.node);
    }
    // One object stands for the arrays of a whole chain of appends.
    const grown = described('made', 'that `append` made', site.node);
    return object.isSummaryNode ? { ...grown, line: undefined } : grown;
  }
  if (origin.kind !== 'pointee' || origin.holder.parent) return undefined;
  const source = origin.holder.object.origin;
  if (source.kind === 'variable' && parameterLeadingTo(object.root)) {
    return { kind: 'caller', phrase: `the caller's ${noun}`, line: undefined };
  }
  const call = source.kind === 'result' ? source.local.node : undefined;
  if (call?.kind !== 'CallExpr') return undefined;
  return described('returned', `that ${code(context.home, call.callee)} returned`, call);
}

function nounOf({ home }: Context, object: MemoryObject): string {
  const type = typeOfCell(object.root);
  const { origin } = object;
  const holder = origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
  const isPointee = holder
    ? coreType(typeOfCell(holder)).kind === 'pointer'
    : origin.kind === 'made' && origin.site.kind === 'allocate';
  if (hasUnknown(type) && (isPointee || type.kind === 'unknown')) return 'value';
  if (isPointee) return typeCode(home, type);
  const { kind } = coreType(type);
  if (kind === 'chan') return 'channel';
  return kind === 'slice' ? 'array' : kind;
}
