/** Carries a write up through every copy on the way to the value's owner. */
import type { Expr, Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import { funcOf } from '../../types/package';
import { valueAssignedTo } from '../assignments';
import { buildFix } from '../build';
import { mayChange } from '../caveat';
import type { Change } from '../change';
import type { Fix } from '../fix';
import { holderOf, isAssignable } from '../places';
import { hasElements, rangeByIndex } from '../range-index';
import type { Site } from '../site';
import { isHandedOn, writesTo } from '../writes';
import { parameterToPointer } from './parameter';
import { receiversToPointer } from './receiver';
import type { Reference } from './references';

/** Makes a parameter or a receiver a pointer, and gives the values whose addresses are now passed. */
type Plan = (change: Change) => Reference[];

/** A value that is passed, and lies in a copy of something else. */
interface PassedCopy {
  readonly site: Site;
  readonly variable: Variable;
  readonly expr: Expr;
}

/** Where a copy on the way cannot become a pointer, the fix stops short of it and says so. */
export function upToOwnersFix(title: string, first: Variable | undefined, plan: Plan): Fix {
  const whole = buildFix(title, (change) => {
    const done = new Set([first]);
    const pending = plan(change);
    for (const passed of pending) {
      const copy = passedCopyOf(passed);
      if (!copy || done.has(copy.variable)) continue;
      done.add(copy.variable);
      pending.push(...share(change, copy));
    }
  });
  if ('edits' in whole) return whole;
  return buildFix(title, (change) => {
    for (const copy of plan(change).flatMap((passed) => passedCopyOf(passed) ?? [])) stopShort(change, copy);
  });
}

/** A copy that is returned or stored as a whole is an owner in its own right. */
function passedCopyOf({ site, expr }: Reference): PassedCopy | undefined {
  const variable = site.variableOf(holderOf(site, expr));
  if (!variable?.ident || site.usesOf(variable).some((use) => isHandedOn(site, use))) return undefined;
  const source = variable.role === 'local' ? valueAssignedTo(site, variable.ident) : undefined;
  const isLocalCopy = source !== undefined && isAssignable(site, source) && !site.variableOf(source);
  const isCopy =
    isLocalCopy || variable.role === 'param' || variable.role === 'receiver' || loopOf(site, variable);
  return isCopy ? { site, variable, expr } : undefined;
}

function share(change: Change, copy: PassedCopy): Reference[] {
  const { site, variable } = copy;
  const loop = loopOf(site, variable);
  const method = variable.role === 'receiver' ? funcOf(site.home) : undefined;
  if (variable.role === 'local' && !(loop && hasElements(site, loop.subject))) {
    stopShort(change, copy);
    return [];
  }
  if (writesTo(site, variable).some(({ assigns }) => assigns)) {
    change.caution(
      mayChange(`the writes to \`${variable.name}\` at ${site.where(copy.expr)} reach the original too`),
    );
  }
  if (method) return receiversToPointer(change, site.home, [method], 'share');
  if (!loop) return parameterToPointer(change, site, variable, 'share');
  rangeByIndex(change, site, loop);
  return [];
}

/** A write to a copy that is never used again is lost there, and gets a warning and a fix of its own. */
function stopShort(change: Change, { site, variable, expr }: PassedCopy): void {
  const isLast = (use: Node): boolean => use.start < expr.end;
  if (variable.role === 'local' && site.usesOf(variable).every(isLast)) return;
  change.caution(
    mayChange(`the write reaches \`${variable.name}\` at ${site.where(expr)}, which is a copy too`),
  );
}

function loopOf(site: Site, { ident }: Variable): Extract<Node, { kind: 'RangeStmt' }> | undefined {
  const declarer = ident && site.parentOf(ident);
  return declarer?.kind === 'RangeStmt' && declarer.value === ident ? declarer : undefined;
}
