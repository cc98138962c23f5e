import { availableFirst, buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { targetGiven } from '../../edit/assignments';
import { cloneCall } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { freshName, meansTheSameAt } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { anchorOf, hoist, insertAfter, insertBefore } from '../../edit/statements';
import { builtin } from '../../edit/spell';
import { hasNewOfValue } from '../../edit/versions';
import type { Value } from '../../ir/ir';
import type { CallExpr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { declareInLoopFix } from '../shared/fixes/declare-in-loop';
import { expressionOf } from '../shared/fixing';
import type { SharedRow } from './rows';

/** Gives each element a row of its own. */
export function ownRowFixes(home: Home, { event, row, loop }: SharedRow): Fix[] {
  const site = siteOf(home);
  if (event.kind === 'call') return [refillFix(site, event.call.node, row)];
  const variable = row.kind === 'load' && row.place.kind === 'local' ? row.place.local.variable : undefined;
  const clone = buildFix(`Give each element its own clone of ${site.quote(row.node)}`, (change) =>
    change.wrap(site, row.node, ...cloneCall(change, site, row.node.start, row.type)),
  );
  const declare = loop && variable?.role === 'local' ? [declareInLoopFix(home, loop.node, variable)] : [];
  return availableFirst(...declare, clone);
}

/** Follows `slices.Repeat` with a loop that replaces each element. */
function refillFix(site: Site, repeat: CallExpr, row: Value): Fix {
  return buildFix('Give each element its own row', (change) => {
    const { statement, list } = anchorOf(site, repeat);
    const target =
      site.parentOf(repeat) === statement || statement.kind === 'GenDecl'
        ? targetGiven(site, repeat)
        : undefined;
    const isNamed = target !== undefined && !hasEffects(site, target);
    const grid = isNamed ? site.text(target) : hoist(change, site, repeat, 'rows');
    const index = freshName(change, site, isNamed ? statement : list, 'i', 'j', 'k');
    const element = `${grid}[${index}]`;
    const lines = [
      `for ${index} := range ${grid} {`,
      `\t${element} = ${newRow(change, site, repeat, row, element)}`,
      '}',
    ];
    if (isNamed) insertAfter(change, site, statement, ...lines);
    else insertBefore(change, site, statement, ...lines);
  });
}

function newRow(change: Change, site: Site, repeat: CallExpr, row: Value, element: string): string {
  if (kindOf(row.type) !== 'pointer') {
    const [open, close] = cloneCall(change, site, repeat.start, row.type);
    return `${open}${element}${close}`;
  }
  const written = expressionOf(row.node);
  const isRepeatable =
    row.kind === 'allocate' &&
    written &&
    written.kind !== 'CompositeLit' &&
    !hasEffects(site, row.initial.node) &&
    meansTheSameAt(site, written, repeat.end);
  if (isRepeatable) return site.text(written);
  return hasNewOfValue(site)
    ? `${builtin(site, repeat.start, 'new')}(*${element})`
    : refuse('copying what a pointer points to in one expression needs Go 1.26');
}
