import { remember } from '../base/memo';
import type { Local } from '../ir/ir';
import type { Node } from '../syntax/ast';
import type { GraphBuilder } from './builder';
import type { Site } from './graph';
import { exceeds, maxCaptureByValue } from './limits';
import { startsWithin } from './statement-facts';

/** Once every use is known: decides the loop depth of loop variables, and how each variable is captured. */
export function connectCaptures(b: GraphBuilder): void {
  const captors = new Map<Site, Site[]>();
  for (const { closure, captured } of b.frames.values()) {
    if (closure) for (const site of captured) remember(captors, site, () => []).push(closure);
  }
  for (const site of b.graph.variables.values()) {
    if (site.local) connectVariable(b, site, site.local, captors.get(site) ?? []);
  }
}

function connectVariable(b: GraphBuilder, site: Site, local: Local, closures: readonly Site[]): void {
  const outermost = closures.filter((closure) => closure.frame === site.frame);
  placeLoopVariable(b, site, local, outermost);
  if (closures.length === 0) return;
  const byReference =
    b.definitions.historyOf(local).addresses.length > 0 ||
    changesOnceCaptured(b, site, local, outermost) ||
    exceeds(local.type, maxCaptureByValue, b.target);
  for (const closure of closures) {
    const kind = closure.allocation ? 'capture' : 'loopCapture';
    b.connect(site, { sink: closure, derefs: byReference ? -1 : 0, cause: { kind, node: closure.node } });
  }
}

/** The compiler gives each iteration its own variable only if one is addressed or captured outside a `return`. */
function placeLoopVariable(b: GraphBuilder, site: Site, local: Local, closures: readonly Site[]): void {
  const { loop } = local;
  if (!loop?.perIteration || b.frames.has(loop.node)) return;
  const { returns } = b.statementFactsOf(site.frame.fn);
  const outlastsIteration = (node: Node): boolean => !returns.some((span) => startsWithin(span, node));
  const sharers = [...b.definitions.historyOf(local).addresses, ...closures.map((closure) => closure.node)];
  const isRenewed = sharers.some(outlastsIteration);
  // The IR declares the variables of a `for` clause before the loop, and those of a `range` clause inside it.
  if (loop.node.kind === 'ForStmt' && isRenewed) site.loopDepth++;
  if (loop.node.kind === 'RangeStmt' && !isRenewed) site.contentLoopDepth = --site.loopDepth;
}

/** Assignments before the first capture do not count, unless it is in a deeper loop than the declaration. */
function changesOnceCaptured(b: GraphBuilder, site: Site, local: Local, closures: readonly Site[]): boolean {
  const { reassignments } = b.definitions.historyOf(local);
  const [first] = closures.toSorted((x, y) => x.node.start - y.node.start);
  if (first?.loopDepth === site.loopDepth) return reassignments.some(({ end }) => end > first.node.start);
  const isAssignedByRange = local.loop?.node.kind === 'RangeStmt' && !b.frames.has(local.loop.node);
  return isAssignedByRange || reassignments.length > 0;
}
