/** The other names in scope that reach the same memory as the subject. */
import { type Cell, ELEMENT, type MemoryObject } from '../flow/memory/cell';
import { type Holder, holdersOf, isTakenFrom } from '../flow/sharing/holders';
import { isOnePiece } from '../flow/sharing/referents';
import { follow, type Route, sameRoute } from '../flow/sharing/route';
import { quote } from '../wording/code';
import { spellRoute, variableOf } from '../wording/spell';
import { listOf, verb } from '../wording/words';
import type { Subject } from './subject';

export interface Sharer extends Holder {
  readonly text: string;
  /** It is so on every path on which neither is nil. */
  readonly certain: boolean;
}

const MAX_SHARERS = 6;

/** `route` is the subject's own reference to the cells, if it has one. The certain ones come first. */
export function sharersOf(subject: Subject, cells: readonly Cell[], route: Route | undefined): Sharer[] {
  const { point } = subject;
  const [only] = cells;
  const isOne = only !== undefined && cells.length === 1 && isOnePiece(point, only);
  const ownEnds = route ? follow(point, route).ends : [];
  const isItself = (other: Route): boolean => {
    if (route && sameRoute(other, route)) return true;
    const { ends } = follow(point, other);
    return ends.length === 1 && ownEnds.length === 1 && ends[0] === ownEnds[0];
  };
  const isCertain = (holder: Holder): boolean => {
    const leadsOnlyThere = holder.referents.length === 1 && !mayBeUnset(holder);
    if (isOne && leadsOnlyThere && !holder.route.steps.includes(ELEMENT)) return true;
    if (!route) return false;
    return isTakenFrom(point, route, holder.route) || isTakenFrom(point, holder.route, route);
  };
  return holdersOf(point, variablesInScope(subject), cells)
    .filter((holder) => !isItself(holder.route))
    .slice(0, MAX_SHARERS)
    .map((holder) => ({ ...holder, text: spellRoute(holder.route), certain: isCertain(holder) }))
    .sort((a, b) => Number(b.certain) - Number(a.certain));
}

/** "`a` and `b` share it, and `c` may." */
export function sharersSentence(
  sharers: readonly Sharer[],
  stem: string,
  object: string,
): string | undefined {
  const names = (certain: boolean): string[] =>
    sharers.filter((sharer) => sharer.certain === certain).map(({ text }) => quote(text));
  const [sure, unsure] = [names(true), names(false)];
  if (sure.length === 0) return unsure.length > 0 ? `${listOf(unsure)} may ${stem} ${object}.` : undefined;
  const rest = unsure.length > 0 ? `, and ${listOf(unsure)} may` : '';
  return `${listOf(sure)} ${verb(stem, sure.length)} ${object}${rest}.`;
}

/** The sharer that the subject most likely came from: one whose variable was declared before it. */
export function earlierAliasOf(subject: Subject, sharers: readonly Sharer[]): Sharer | undefined {
  const declaredAt = (root: MemoryObject | undefined): number =>
    root?.local ? (variableOf(root)?.ident?.start ?? 0) : -1;
  const own = subject.route ? declaredAt(subject.route.root) : Infinity;
  const isSource = ({ route }: Sharer): boolean =>
    subject.route !== undefined && isTakenFrom(subject.point, subject.route, route);
  return sharers.find(isSource) ?? sharers.find(({ route }) => declaredAt(route.root) < own);
}

/** It may hold nothing that leads anywhere: nil, a func or a boxed number. */
function mayBeUnset({ contents }: Holder): boolean {
  const marks = contents.atoms.filter(({ kind }) => kind === 'mark');
  return marks.length > 1 || contents.atoms.some(({ kind }) => kind === 'nil' || kind === 'closure');
}

/** A name means the innermost variable that has it. */
function variablesInScope({ facts, node }: Subject): MemoryObject[] {
  const visible = new Map<string, MemoryObject>();
  const { lines } = facts.fn.home.declaration.file;
  const lineEnd = lines.endOf(lines.lineOf(node.start));
  for (const local of [...facts.fn.captures, ...facts.fn.locals.filter(({ role }) => role !== 'capture')]) {
    const { ident, scope, name } = local.variable ?? {};
    if (!ident || !name || name === '_' || ident.start > lineEnd) continue;
    if (!scope || node.start <= scope.end) visible.set(name, facts.space.variable(local));
  }
  return [...visible.values()];
}
