/** The other names in scope that reach the same memory as the subject. */
import { type Cell, ELEMENT, type MemoryObject } from '../../flow/memory/cell';
import { type Holder, holdersOf, isNewerThan, isTakenFrom } from '../../flow/sharing/holders';
import { isOnePiece } from '../../flow/sharing/referents';
import { follow, type Route, sameRoute } from '../../flow/sharing/route';
import { typeOfCell } from '../../flow/typing';
import { pathTo } from '../../syntax/walk';
import { spellRoute, variableOf } from '../../wording/spell';
import { type Claim, claim, type Fact } from '../claims/claim';
import { isInScope, visibleLength, visibleVariables } from './names';
import { sourceText } from './source';
import type { Subject } from './subject';

export interface Sharer extends Holder {
  readonly text: string;
  /** It is so on every path on which neither is nil. */
  readonly certain: boolean;
}

const MAX_SHARERS = 6;
/** More than these show only that the analysis has lost track. */
const MAX_UNSURE = 3;

/** `route` is the subject's own reference to the cells, if it has one. The certain ones come first. */
export function sharersOf(subject: Subject, cells: readonly Cell[], route: Route | undefined): Sharer[] {
  const { point } = subject;
  const [only] = cells;
  const isOne = only !== undefined && cells.length === 1 && isOnePiece(point, only);
  const ownEnds = route ? follow(point, route).ends : [];
  const isItself = (other: Route): boolean => {
    if (route && sameRoute(other, route)) return true;
    const { ends } = follow(point, other);
    return ownEnds.length === 1 && ends.some((end) => end === ownEnds[0]);
  };
  const isApart = (other: Route): boolean =>
    route !== undefined && (isNewerThan(point, route, other) || isNewerThan(point, other, route));
  const isCertain = (holder: Holder): boolean => {
    const leadsOnlyThere = holder.referents.length === 1 && !mayBeUnset(holder);
    if (isOne && leadsOnlyThere && !holder.route.steps.includes(ELEMENT)) return true;
    if (!route) return false;
    return isTakenFrom(point, route, holder.route) || isTakenFrom(point, holder.route, route);
  };
  const replaced = replacedBeside(subject);
  const sharers = holdersOf(point, [...visibleVariables(subject).values()], cells)
    .filter(
      (holder) => canBeWritten(subject, holder.route) && !isItself(holder.route) && !isApart(holder.route),
    )
    .slice(0, MAX_SHARERS)
    .map((holder) => ({ ...holder, text: spellRoute(holder.route), certain: isCertain(holder) }))
    .filter(({ text }) => !replaced.includes(text))
    .filter(({ certain, referents }) => certain || ![...cells, ...referents].some(isFarDown));
  const unsure = sharers.filter(({ certain }) => !certain);
  return [...sharers.filter(({ certain }) => certain), ...(unsure.length > MAX_UNSURE ? [] : unsure)];
}

/** One claim for those that are certain, and one for the rest. */
export function claimsAbout(sharers: readonly Sharer[], factFor: (others: string[]) => Fact): Claim[] {
  return [true, false].flatMap((isCertain) => {
    const others = sharers.filter(({ certain }) => certain === isCertain).map(({ text }) => text);
    return others.length > 0 ? [claim(isCertain, factFor(others))] : [];
  });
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

/** What the subject's statement is about to assign. To say what that shares would read as the outcome. */
export function replacedBeside(subject: Subject): string[] {
  const { home, node, store } = subject;
  const statement = pathTo(home.declaration, node.start).findLast(
    ({ kind }) => kind === 'AssignStmt' || kind === 'FuncLit',
  );
  return statement?.kind === 'AssignStmt' && !store
    ? statement.left.map((target) => sourceText(subject, target))
    : [];
}

/** A walk along a list merges all its nodes, and then any two cursors would seem to meet. */
function isFarDown({ object: { origin } }: Cell): boolean {
  return origin.kind === 'collapsed' && origin.nearest !== undefined;
}

function canBeWritten(subject: Subject, { root, steps }: Route): boolean {
  const variable = variableOf(root);
  const isOwn = variable?.home?.pkg.importPath === subject.home.pkg.importPath;
  if (!variable || !isOwn || !isInScope(subject, variable)) return false;
  return visibleLength(subject, typeOfCell(root.root), steps) === steps.length;
}

/** It may hold nothing that leads anywhere: nil, a func or a boxed number. */
function mayBeUnset({ contents }: Holder): boolean {
  const marks = contents.atoms.filter(({ kind }) => kind === 'mark');
  return marks.length > 1 || contents.atoms.some(({ kind }) => kind === 'nil' || kind === 'closure');
}
