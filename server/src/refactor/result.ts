import { valueAssignedTo } from '../edit/assignments';
import { isAddressOf } from '../edit/indirection';
import { resultOf, resultToPointer, resultToValue, returnsOf } from '../edit/signature/result';
import type { Site } from '../edit/site';
import { isCaptured, writesThrough, writesTo } from '../edit/writes';
import type { Expr } from '../syntax/ast';
import { contains, unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { typeText } from '../types/text';
import { requireCopyable } from './locks';
import { changes, mayChange } from '../edit/caveat';
import type { Caveat } from '../edit/fix';
import { isFollowed } from '../edit/sharing';
import { offer, type Cursor, type Refactoring } from './refactoring';
import { isWorthPointingTo, positionInSignature, type SignaturePosition } from './signature-cursor';

/** On a result: from `T` to `*T` or back, with the body and every caller. */
export function switchResult(cursor: Cursor): Refactoring[] {
  const { site } = cursor;
  const position = positionInSignature(cursor, 'results');
  if (!position) return [];
  const result = resultOf(position.callable, position.index);
  const { type } = position.variable;

  if (type.kind === 'pointer') {
    return [
      offer(
        `Return \`${typeText(type.element, site.pkg)}\` by value`,
        caveatOfReturningCopy(position),
        (change) => {
          requireCopyable(site, type.element);
          resultToValue(change, result);
        },
      ),
    ];
  }
  if (!isWorthPointingTo(type)) return [];
  // Each pointer leads to a value that nothing else can reach, so no caller can tell.
  return [
    offer(`Return \`*${typeText(type, site.pkg)}\``, undefined, (change, intent) => {
      resultToPointer(change, result, intent);
    }),
  ];
}

function caveatOfReturningCopy({ callable, index }: SignaturePosition): Caveat | undefined {
  const { site, body } = callable;
  const values = returnsOf(callable).map(({ results }) => results[index]);
  if (values.some((value) => value && site.isNil(value))) return changes('nil becomes the zero value');
  const isOwn = ({ ident, role }: Variable): boolean => role === 'local' && !!ident && contains(body, ident);
  const areUnshared = values.every((value) => value && isUnshared(site, value, isOwn));
  return areUnshared ? undefined : mayChange('callers get a copy of what was shared');
}

/** Whether the returned pointer is the only way to its target. */
function isUnshared(site: Site, value: Expr, isOwn: (variable: Variable) => boolean): boolean {
  const inner = unparen(value);
  if (isAllocation(site, inner)) return true;
  const variable = site.variableOf(isAddressOf(inner) ? inner.operand : inner);
  if (!variable?.ident || !isOwn(variable) || isCaptured(site, variable)) return false;
  const isReturned = (expr: Expr): boolean => site.contextOf(expr).parent?.kind === 'ReturnStmt';
  if (isAddressOf(inner)) {
    return writesTo(site, variable).every(
      ({ node, assigns }) => assigns || (isAddressOf(node) && isReturned(node)),
    );
  }
  const initial = valueAssignedTo(site, variable.ident);
  return (
    initial !== undefined &&
    isAllocation(site, unparen(initial)) &&
    site.usesOf(variable).every((use) => isFollowed(site, use) || isReturned(use)) &&
    writesThrough(site, variable).every(({ assigns }) => assigns)
  );
}

function isAllocation(site: Site, expr: Expr): boolean {
  return isAddressOf(expr) ? unparen(expr.operand).kind === 'CompositeLit' : site.builtinOf(expr) === 'new';
}
