import { availableFirst, buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import { declarationOf } from '../../edit/declarations';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { spellType, spellZero } from '../../edit/spell';
import { anchorOf, insertBefore } from '../../edit/statements';
import type { Decoding } from '../../flow/decoding';
import type { Expr } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { declareInLoopFix } from '../shared/fixes/declare-in-loop';
import type { StaleDecode } from './detect';

export function startAfreshFixes(home: Home, stale: StaleDecode): Fix[] {
  const { local, loop } = stale.decoding;
  const variable = local?.role === 'variable' ? local.variable : undefined;
  const declare = variable ? [declareInLoopFix(home, loop.node, variable)] : [];
  return availableFirst(...declare, resetFix(siteOf(home), stale));
}

/** For a variable that other code uses too, and that therefore cannot move. */
function resetFix(site: Site, { decoding, isReadLater }: StaleDecode): Fix {
  const { event, pointer, type, loop } = decoding;
  const target = pointer.kind === 'address' ? site.text(pointer.place.node) : `*${site.text(pointer.node)}`;
  return buildFix(`Clear \`${target}\` before each decoding`, (change) => {
    if (!contains(loop.node.body, event.node)) refuse(`the call is in the loop's header`);
    if (isReadLater) change.caution(mayChange(`\`${target}\` is also read after the loop`));
    if (!startsEmpty(site, decoding)) {
      change.caution(mayChange(`what \`${target}\` held before the loop is lost`));
    }
    const { statement } = anchorOf(site, event.node);
    const isMap = kindOf(type) === 'map';
    const empty = isMap
      ? `${spellType(change, site, statement.start, type)}{}`
      : spellZero(change, site, statement.start, type);
    insertBefore(change, site, statement, `${target} = ${empty}`);
  });
}

/** It is declared with nothing in it, and before the loop it is named in no assignment. */
function startsEmpty(site: Site, { local, loop }: Decoding): boolean {
  const variable = local?.variable;
  const declaration = variable && declarationOf(site, variable);
  if (!declaration || (declaration.value && !isEmpty(site, declaration.value))) return false;
  return site.usesOf(variable).every((use) => {
    const isInSomeLoop = site.enclosing(use, 'ForStmt', 'RangeStmt') !== undefined;
    return use.start > loop.node.start || isInSomeLoop;
  });
}

function isEmpty(site: Site, value: Expr): boolean {
  const inner = unparen(value);
  if (inner.kind === 'UnaryExpr') return isEmpty(site, inner.operand);
  if (inner.kind === 'CompositeLit') return inner.elements.length === 0;
  const [made] = inner.kind === 'CallExpr' && site.builtinOf(inner) ? inner.args : [];
  return made !== undefined && site.info.isType(made);
}
