/** Puts a copy in place of something shared, just before a write would reach it. */
import { changes, mayChange } from '../../edit/caveat';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import { canUseNew } from '../../edit/new-copy';
import { refuse } from '../../edit/refusal';
import { freshName } from '../../edit/scope';
import type { Site } from '../../edit/site';
import { type Anchor, anchorOf, declareBefore, insertBefore, listHolding } from '../../edit/statements';
import { writesIn } from '../../edit/writes';
import { holdsLock } from '../../flow/locks';
import { accessOf } from '../../flow/provenance/access';
import type { Origin, Question } from '../../flow/provenance/origins';
import { pointeeType } from '../../flow/typing';
import type { Expr, Span } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import { identical } from '../../types/identity';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { expressionOf } from './fixing';

/** An expression on the way to the write. */
interface Level {
  readonly value: string;
  /** The same without a type assertion, so that it can be assigned. */
  readonly target: string;
  readonly type: Type;
  /** How many steps it is from the origin's root. It is negative for what merely holds that. */
  readonly depth: number;
}

export interface Sharing {
  readonly origin: Origin;
  /** How many of the origin's steps lead through memory that is not shared, such as a new list of shared objects. */
  readonly ownSteps: number;
  /** The method that copies the shared object, if its type is unresolved. */
  readonly assumedMethod?: string | undefined;
}

const COPY_METHODS = ['DeepCopy', 'Clone'];

export function copyMethodOf(site: Site, type: Type): string | undefined {
  return COPY_METHODS.find((name) => {
    const member = lookupMember(type, name, site.pkg);
    const signature = member?.kind === 'method' ? member.signature : undefined;
    const [result, other] = signature?.params.length === 0 ? signature.results : [];
    const isCallable =
      member?.kind === 'method' &&
      (member.method.receiver?.type.kind !== 'pointer' || type.kind === 'pointer');
    return isCallable && result && !other && identical(result.type, type);
  });
}

export function copyBeforeWrite(
  change: Change,
  site: Site,
  { origin, ownSteps, assumedMethod }: Sharing,
): void {
  const methodOf = ({ type, depth }: Level): string | undefined =>
    kindOf(type) === 'unknown' && depth === ownSteps ? assumedMethod : copyMethodOf(site, type);
  const choices = origin.reads.flatMap((read) => {
    const { root } = accessOf(read.value);
    if (!('local' in root) || !root.local.variable) return [];
    return [{ read, levels: levelsOf(site, origin, read).filter(({ depth }) => depth >= ownSteps) }];
  });
  const whole = choices.findLast(({ levels: [first] }) => first?.depth === ownSteps && methodOf(first));
  const { read, levels } = whole ?? choices.at(-1) ?? refuse('no variable holds it');
  const anchor = anchorFor(site, origin, read);
  cautionAboutOtherNames(change, site, origin, read, anchor);
  let isCopied = false;
  for (const level of whole ? levels : levels.filter(({ depth }) => depth > copiedDepthOf(origin))) {
    const method = methodOf(level);
    if (method) {
      return insertBefore(change, site, anchor.statement, `${level.target} = ${level.value}.${method}()`);
    }
    isCopied = copyOneLevel(change, site, anchor, level) || isCopied;
  }
  if (!isCopied) refuse('its type is not known');
  cautionIfNeverRead(change, site, origin);
}

/** The deepest level that the code has copied already, as `*p` does. */
function copiedDepthOf({ reads, steps }: Origin): number {
  const copies = reads.filter(({ value }) => value.kind === 'load' && value.place.kind === 'deref');
  return Math.max(-1, ...copies.map((read) => steps.length - read.steps.length));
}

/** A variable that is only written would make a lost write, whose own fix leads back here. */
export function cautionIfNeverRead(change: Change, site: Site, { root, hops, reads }: Origin): void {
  const end = reads.at(-1)?.value.node.end ?? 0;
  if (root.kind === 'input' || canUseNew(site, end)) return;
  const targets = writesIn(site, site.home.declaration).filter(({ assigns }) => assigns);
  const isRead = hops
    .flatMap(({ store }) =>
      site.find(store.target.node, 'Ident').flatMap((name) => site.variableOf(name) ?? []),
    )
    .flatMap((variable) => site.usesOf(variable))
    .some((use) => use.start >= end && !targets.some(({ target }) => target.start === use.start));
  if (!isRead) change.caution(changes('nothing reads the copy, so the write has no effect'));
}

/** False for a struct or an interface, which is copied with whatever holds it. */
function copyOneLevel(change: Change, site: Site, anchor: Anchor, { target, value, type }: Level): boolean {
  const { statement } = anchor;
  const kind = kindOf(type);
  if (kind === 'pointer') {
    insertBefore(change, site, statement, `${target} = ${pointerToCopy(change, site, anchor, value, type)}`);
  } else if (kind === 'map' || kind === 'slice') {
    const [open, close] = cloneCall(change, site, statement.start, type);
    insertBefore(change, site, statement, `${target} = ${open}${value}${close}`);
  }
  return kind === 'pointer' || kind === 'map' || kind === 'slice';
}

/** An expression that points to a copy of what the pointer does. Before Go 1.26 that takes a variable. */
export function pointerToCopy(
  change: Change,
  site: Site,
  anchor: Anchor,
  pointer: string,
  type: Type,
): string {
  if (holdsLock(pointeeType(type))) refuse(`\`*${pointer}\` holds a lock, which must not be copied`);
  if (canUseNew(site, anchor.statement.start)) return `new(*${pointer})`;
  const name = freshName(change, site, anchor.list, 'copied');
  declareBefore(change, site, anchor, `${name} := *${pointer}`);
  return `&${name}`;
}

/** From the variable on. */
function levelsOf(site: Site, origin: Origin, { value, steps }: Question): Level[] {
  const written = expressionOf(value.node) ?? refuse('it is not named here');
  const expr = written.kind === 'UnaryExpr' ? written.operand : written;
  if (hasEffects(site, expr)) refuse(`${site.quote(expr)} would be evaluated again`);
  // A loop's variable stands for an element that the code does not spell.
  const isSpelt = site.variableOf(expr) === undefined || accessOf(value).steps.length === 0;
  const levels = isSpelt ? spelledLevels(site, expr, origin.steps.length - steps.length) : [];
  for (const { field } of steps) {
    const outer = levels.at(-1);
    if (!field || !outer) break;
    const text = `${outer.value}.${field.name}`;
    levels.push({ value: text, target: text, type: field.type, depth: outer.depth + 1 });
  }
  return levels;
}

function spelledLevels(site: Site, written: Expr, depth: number): Level[] {
  const expr = unparen(written);
  const level = { value: site.text(expr), target: site.text(expr), type: site.info.typeOf(expr), depth };
  switch (expr.kind) {
    case 'SelectorExpr':
      return [
        ...spelledLevels(site, expr.operand, depth - (site.info.selectionOf(expr)?.path.length ?? 1)),
        level,
      ];
    case 'IndexExpr':
      return [...spelledLevels(site, expr.operand, depth - 1), level];
    case 'TypeAssertExpr':
      return [
        ...spelledLevels(site, expr.operand, depth).slice(0, -1),
        { ...level, target: site.text(expr.operand) },
      ];
    case 'StarExpr':
      return spelledLevels(site, expr.operand, depth);
    default:
      return expr.kind === 'Ident' ? [level] : refuse(`${site.quote(expr)} cannot be assigned to`);
  }
}

/** One copy before a loop serves all its iterations, unless the loop has a part in choosing what is copied. */
function anchorFor(site: Site, { hops }: Origin, { value: { node } }: Question): Anchor {
  const names = site.find(node, 'Ident').flatMap((name) => site.variableOf(name)?.ident ?? []);
  const sources = [...names, ...hops.map(({ store }) => store.target.node)];
  const isChosenIn = (outer: Span): boolean => sources.some((source) => contains(outer, source));
  let anchor = anchorOf(site, node);
  if (names.some((name) => contains(anchor.statement, name))) {
    refuse('it is declared in the statement that writes it');
  }
  for (const outer of site.pathFrom(node)) {
    if (outer.kind === 'FuncLit' || isChosenIn(outer)) break;
    const list = listHolding(site, outer);
    if (list && (outer.kind === 'ForStmt' || outer.kind === 'RangeStmt')) anchor = { statement: outer, list };
  }
  return anchor;
}

/** A variable that led to the copied one still has the original. */
function cautionAboutOtherNames(
  change: Change,
  site: Site,
  origin: Origin,
  copied: Question,
  { statement }: Anchor,
): void {
  const own = accessOf(copied.value).root;
  for (const read of origin.reads.slice(0, origin.reads.indexOf(copied))) {
    const { root } = accessOf(read.value);
    const variable = 'local' in root ? root.local.variable : undefined;
    if (!variable || ('local' in own && own.local.variable === variable)) continue;
    if (site.usesOf(variable).some(({ start }) => start >= statement.start)) {
      change.caution(mayChange(`\`${variable.name}\` no longer shows the write`));
    }
  }
}
