import { buildFix } from '../../edit/build';
import { cloneCall, cloneStatement } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import { anchorOf, insertAfter, insertBefore, listHolding } from '../../edit/statements';
import type { Node } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { byteType, sliceOf } from '../../types/universe';
import { expressionOf } from '../shared/fixing';
import { isBytesBuffer } from './windows';

/** Clones a window on a reused buffer. `buffer` is the reader that gives the window, or the slice that it is cut from. */
export function cloneWindowFix(home: Home, node: Node | undefined, buffer: Node): Fix {
  const site = siteOf(home);
  const window = node && expressionOf(node);
  return buildFix(`Keep a clone of ${site.quote(window ?? buffer)}`, (change) => {
    if (!window || site.info.isType(window)) {
      refuse(`it is not clear which part of ${site.quote(buffer)} is kept`);
    }
    const type = site.info.typeOf(window);
    if (isBytesBuffer(type)) {
      const [open, close] = cloneCall(change, site, window.start, sliceOf(byteType));
      const newBuffer = qualify(change, site, window.start, 'bytes', 'NewBuffer');
      if (window.kind !== 'Ident' && window.kind !== 'SelectorExpr') {
        refuse('the buffer is not in a variable');
      }
      change.wrap(site, window, `${newBuffer}(${open}`, `.Bytes()${close})`);
      return;
    }
    if (type.kind !== 'tuple') {
      change.wrap(site, window, ...cloneCall(change, site, window.start, type));
      return;
    }
    const statement = site.parentOf(window);
    const target = statement?.kind === 'AssignStmt' && listHolding(site, statement) && statement.left[0];
    if (!target || hasEffects(site, target)) refuse('the slice does not go straight into a variable');
    insertAfter(change, site, statement, cloneStatement(change, site, target));
  });
}

/** For bytes that a closure captures, where there is no expression to wrap. */
export function cloneParameterFix(home: Home, parameter: Variable, keep: Node): Fix {
  const site = siteOf(home);
  return buildFix(`Keep a clone of \`${parameter.name}\``, (change) => {
    const use = site.usesOf(parameter).find((ident) => contains(keep, ident));
    if (!use) refuse(`it is not clear which part of \`${parameter.name}\` is kept`);
    const { statement } = anchorOf(site, keep);
    const [open, close] = cloneCall(change, site, statement.start, parameter.type);
    insertBefore(change, site, statement, `${parameter.name} = ${open}${parameter.name}${close}`);
  });
}

/** Where the object is of no use once the function has returned, it can go back then. */
export function deferReleaseFixes(home: Home, release: Node, use: Node): Fix[] {
  const site = siteOf(home);
  const statement = site.parentOf(release);
  const isInLoop = site.enclosing(release, 'ForStmt', 'RangeStmt') !== undefined;
  if (statement?.kind !== 'ExprStmt' || !listHolding(site, statement) || isInLoop) return [];
  const variable = use.kind === 'Ident' ? site.variableOf(use) : undefined;
  const later = variable ? site.usesOf(variable).filter(({ start }) => start > release.end) : [];
  const isSecondRelease = later.some((ident) =>
    site.text(anchorOf(site, ident).statement).endsWith(site.text(release)),
  );
  const staysHere = later.every((ident) => {
    const { kind } = anchorOf(site, ident).statement;
    const parent = site.parentOf(ident)?.kind;
    const isLookedInto = parent === 'SelectorExpr' || parent === 'IndexExpr';
    return (isLookedInto || kind === 'ExprStmt') && !site.enclosing(ident, 'GoStmt');
  });
  if (!variable || isSecondRelease || !staysHere) return [];
  return [
    buildFix(`Put \`${variable.name}\` back only when the function returns`, (change) =>
      change.insert(site, statement.start, 'defer '),
    ),
  ];
}
