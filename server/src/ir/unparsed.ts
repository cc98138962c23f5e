import type { BadExpr, BadStmt, CallExpr } from '../syntax/ast';
import { causeOf } from '../syntax/gaps';
import { indexOfWord } from '../syntax/mentions';
import type { Declaration } from '../syntax/source';
import { pathTo, textOf } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Builder } from './builder';
import type { Value } from './ir';
import { addressOf, localPlace, unknown } from './make';

/**
 * Code that is left out or half typed. It is given the address of every variable that it may touch, and a
 * statement those of the results too, since it may be a `return`.
 */
export function lowerUnparsed(b: Builder, node: BadStmt | BadExpr): Value {
  const { declaration } = b.fn.home;
  const named = b.info
    .variablesInScopeOf(node)
    .filter((variable) => mayTouch(declaration, node, variable))
    .map((variable) => b.localOf(variable));
  const locals = new Set(node.kind === 'BadStmt' ? [...named, ...b.fn.results] : named);
  const addresses = [...locals].map((local) => addressOf(localPlace(local, node), node, true));
  return unknown(addresses, node);
}

/** A `var` among bare statements may be meant as a global, which a function that the fragment leaves out can set. */
export function possibleGlobalsFor(b: Builder, { callee }: CallExpr): Value[] {
  const { declaration } = b.fn.home;
  const isLeftOut = callee.kind === 'Ident' && !b.info.entityOf(callee);
  if (!isLeftOut || declaration !== declaration.file.bareStatements) return [];
  const isBareVar = ({ ident, scope }: Variable): boolean =>
    ident !== undefined &&
    ident.start < callee.start &&
    scope?.start === declaration.start &&
    pathTo(declaration, ident.start).at(-2)?.kind === 'ValueSpec';
  return b.info.variables
    .filter(isBareVar)
    .map((variable) => addressOf(localPlace(b.localOf(variable), callee), callee, true));
}

/** Omitted code may do anything. A half-typed line must cost the lines above it no more than its own words do. */
function mayTouch(declaration: Declaration, gap: BadStmt | BadExpr, { name, scope }: Variable): boolean {
  const { file } = declaration;
  switch (causeOf(file.text, gap)) {
    case 'omitted':
      return true;
    case 'unread':
      return indexOfWord(textOf(file, gap), name) >= 0;
    case 'unclosed': {
      // The block stops short, and so do the lives of its variables. `rules/open-end.ts` sees to the bare ones.
      const isBare = declaration === file.bareStatements && scope?.start === declaration.start;
      return !isBare && (scope?.end ?? gap.end) <= gap.end;
    }
  }
}
