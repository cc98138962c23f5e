/** What a variable's declaration adds: that it hides another, is new in each turn, or is shared with a closure. */
import { outermost, quickFactsOf } from '../../flow/facts';
import { withClosures } from '../../ir/functions';
import type { IrFunction, Local } from '../../ir/ir';
import type { Ident } from '../../syntax/ast';
import { contains, pathTo } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { lookupInPackage } from '../../types/package';
import type { Context } from '../../wording/context';
import { type Claim, must } from '../claims/claim';
import { linesOfNodes, ownerName } from './source';
import { declaringFunction } from './storage';
import type { Subject } from './subject';

/** Only where it is declared or assigned, which is where the other one may have been meant. */
export function shadowClaim(subject: Subject): Claim | undefined {
  const { local, store, node, facts, home } = subject;
  const variable = local?.variable;
  const ident = variable?.ident;
  if (!variable || !ident || local.role === 'capture' || (!store && node !== ident)) return undefined;
  const outer =
    facts.fn.info.variables.findLast((other) => isHiddenBy(subject, other, ident)) ??
    lookupInPackage(home.pkg, variable.name);
  if (outer?.kind !== 'variable' || !outer.ident || !outer.home) return undefined;
  const at = linesOfNodes({ home: outer.home }, [outer.ident]);
  return must({ kind: 'shadows', subject: variable.name, isGlobal: outer.role === 'global', at });
}

/** It matters only once the variable's address is out. */
export function loopVariableClaim(fn: IrFunction, captured: Local): Claim | undefined {
  const { addressed, loop, variable } = declaringFunction(fn, captured).local;
  if (!addressed || !loop || !variable) return undefined;
  return must({ kind: 'loopVariable', subject: variable.name, isPerTurn: loop.perIteration });
}

/** Sharing a variable with a func literal matters only if something changes it. */
export function captureClaim(subject: Subject, local: Local): Claim | undefined {
  const { fn } = subject.facts;
  const { variable } = local;
  const literals = fn.closures.flatMap(({ captures, literal }) =>
    literal && captures.some((other) => other.variable === variable) ? [literal] : [],
  );
  const isShared = local.role === 'capture' || literals.length > 0;
  if (!variable?.ident || !isShared || !isEverChanged(subject, fn, variable)) return undefined;
  if (local.role !== 'capture') {
    return must({ kind: 'capturedBy', subject: variable.name, at: linesOfNodes(subject, literals) });
  }
  const owner = ownerName(declaringFunction(fn, local).fn);
  return must({
    kind: 'sharedWithOwner',
    subject: variable.name,
    owner,
    at: linesOfNodes(subject, [variable.ident]),
  });
}

function isEverChanged({ cache }: Context, fn: IrFunction, variable: Variable): boolean {
  return withClosures(outermost(fn)).some((each) =>
    quickFactsOf(cache, each).byKind.write.some(
      ({ cell, store }) => cell.object.local?.variable === variable && !store?.declares,
    ),
  );
}

function isHiddenBy({ home }: Context, { name, ident, scope }: Variable, inner: Ident): boolean {
  if (name !== inner.name || !ident || !scope || ident.start >= inner.start || scope.end < inner.end) {
    return false;
  }
  // A variable is not yet in scope in the statement that declares it.
  const statement = pathTo(home.declaration, ident.start).at(-2);
  const isDeclaring = statement?.kind === 'AssignStmt' || statement?.kind === 'ValueSpec';
  return !(isDeclaring && contains(statement, inner));
}
