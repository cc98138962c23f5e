/** Giving an address to a value that has none, where a call now needs a pointer. */
import type { CallExpr, Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import type { Type } from '../../types/type';
import { valueAssignedTo } from '../assignments';
import type { Change } from '../change';
import type { Intent } from '../intent';
import { pointToCopy } from '../new-copy';
import { refuse } from '../refusal';
import { nameAfterType } from '../scope';
import { siteOf, type Site } from '../site';
import { reassignmentsOf } from '../writes';
import { calleeOf } from './callable';

/** How many calls and variables are followed to learn where a value comes from. */
const maxSteps = 5;

/**
 * The callee gets a copy, as it did before. Where the aim is that its writes reach an original, that would only
 * hide the mistake, so the value must be a new one. `subject` is how a reason names the value.
 */
export function pointToTemporary(
  change: Change,
  site: Site,
  value: Expr,
  { type, intent, subject }: { type: Type | undefined; intent: Intent; subject: string },
): void {
  if (intent === 'share' && !isNewValue(site, value, maxSteps)) {
    refuse(
      `${subject} is not addressable`,
      `Put ${site.quote(value)} into a variable, use that in the call, and store it back afterwards if the change should last.`,
    );
  }
  pointToCopy(change, site, value, type, nameAfterType(type ?? site.info.typeOf(value), 'value'));
}

/** Whether the value is certainly no copy of something that is kept elsewhere. */
function isNewValue(site: Site, value: Expr, steps: number): boolean {
  const inner = unparen(value);
  if (site.info.constantOf(inner) || inner.kind === 'CompositeLit' || inner.kind === 'BinaryExpr') {
    return true;
  }
  if (steps === 0) return false;
  if (inner.kind === 'CallExpr') return returnsNewValue(site, inner, steps - 1);
  const variable = site.variableOf(inner);
  return variable !== undefined && holdsNewValue(site, variable, steps - 1);
}

function returnsNewValue(caller: Site, call: CallExpr, steps: number): boolean {
  const callee = calleeOf(caller, call);
  const site = callee?.home && siteOf(callee.home);
  const [result] = callee?.type.results ?? [];
  if (!site?.body || !result) return false;
  return site
    .find(site.body, 'ReturnStmt')
    .filter((statement) => !site.enclosing(statement, 'FuncLit'))
    .every(({ results: [value] }) =>
      value ? isNewValue(site, value, steps) : holdsNewValue(site, result, steps),
    );
}

function holdsNewValue(site: Site, variable: Variable, steps: number): boolean {
  const { ident, role } = variable;
  if (!ident || (role !== 'local' && role !== 'result')) return false;
  const declarer = site.parentOf(ident);
  const startsAsZero = role === 'result' || (declarer?.kind === 'ValueSpec' && declarer.values.length === 0);
  const assigned = reassignmentsOf(site, variable).map(({ target }) => target);
  return (startsAsZero ? assigned : [ident, ...assigned]).every((target) => {
    const value = valueAssignedTo(site, target);
    return value !== undefined && isNewValue(site, value, steps);
  });
}
