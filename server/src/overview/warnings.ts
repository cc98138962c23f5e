/** Hangs each warning on the box that it is about. */
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import { contains } from '../syntax/walk';
import { lineOf } from './boxes';
import { type Box, INTEREST } from './graph';
import type { Sketch } from './sketch';

export function addWarning(sketch: Sketch, finding: Finding): void {
  const { node, message } = finding;
  const from = sketch.place(finding, {
    kind: 'warning',
    title: `Warning, line ${lineOf(sketch.scope, node)}`,
    type: '',
    notes: [message.replaceAll('`', '')],
    source: node,
    interest: INTEREST.warned,
  });
  const to = subjectOf(sketch, node);
  if (!to) return;
  to.interest += INTEREST.warned;
  sketch.add({ kind: 'warns', from, to, tail: '', head: '', line: undefined, certain: true });
}

/** The first variable that the warning's code names or declares, or else the func literal that it is in. */
function subjectOf(sketch: Sketch, node: Span): Box | undefined {
  const { fn, space, byKind } = sketch.facts;
  const mentions = [...byKind.write, ...byKind.read]
    .filter(
      ({ cell, through, node: at }) => !through && cell.object.local?.variable?.name && contains(node, at),
    )
    .map(({ cell, node: at }) => ({ object: cell.object, start: at.start }));
  const declared = fn.locals.flatMap((local) => {
    const ident = local.variable?.ident;
    return ident && contains(node, ident) ? { object: space.variable(local), start: ident.start } : [];
  });
  const [first] = [...declared, ...mentions].sort((a, b) => a.start - b.start);
  const literal = fn.closures.find((closure) => closure.literal && contains(closure.literal, node));
  return literal ? sketch.placed(literal) : first && sketch.boxOf(first.object, node);
}
