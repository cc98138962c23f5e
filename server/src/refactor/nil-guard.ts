import type { Change } from '../edit/change';
import { declarationOf } from '../edit/declarations';
import { isComparedWithNil } from '../edit/retype';
import { callableAround } from '../edit/signature/callable';
import type { Site } from '../edit/site';
import { spellZero } from '../edit/spell';
import { insertAfter, insertAtTop, type StatementList } from '../edit/statements';
import type { Ident, Node, Stmt } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { kindOf } from '../types/shape';
import { errorType } from '../types/universe';
import { changes } from '../edit/caveat';
import { offer, type Cursor, type Refactoring } from './refactoring';

/** On the declaration of something that can be nil and is never tested: returns zero values when it is. */
export function nilGuard({ site, node }: Cursor): Refactoring[] {
  const variable = node.kind === 'Ident' ? site.variableOf(node) : undefined;
  if (node.kind !== 'Ident' || variable?.ident !== node || !wantsGuard(site, variable)) return [];
  const caveat = changes('returns early');
  const action = `Guard against a nil \`${node.name}\``;

  if (variable.role === 'param' || variable.role === 'receiver') {
    const { body } = callableAround(site, node);
    return [
      offer(action, caveat, (change) =>
        insertAtTop(change, site, body, ...guard(change, site, node, body.start)),
      ),
    ];
  }
  const declaration = declarationOf(site, variable);
  if (!declaration || declaration.spec?.values.length === 0) return [];
  const previous = errorCheckAfter(site, declaration.statement, declaration.list) ?? declaration.statement;
  return [
    offer(action, caveat, (change) =>
      insertAfter(change, site, previous, ...guard(change, site, node, previous.end)),
    ),
  ];
}

function wantsGuard(site: Site, variable: Variable): boolean {
  const uses = site.usesOf(variable);
  const canBeNil = ['pointer', 'map', 'func', 'interface', 'chan'].includes(kindOf(variable.type));
  return (
    canBeNil &&
    variable.type !== errorType &&
    uses.length > 0 &&
    !uses.some((use) => isComparedWithNil(site, use))
  );
}

function guard(change: Change, site: Site, name: Ident, offset: number): string[] {
  const { results } = callableAround(site, name).signature;
  const zeros = results.map(({ type }) => spellZero(change, site, offset, type));
  return [`if ${name.name} == nil {`, `\treturn ${zeros.join(', ')}`.trimEnd(), '}'];
}

/** A guard before `if err != nil` would swallow the error. */
function errorCheckAfter(site: Site, statement: Node, list: StatementList): Stmt | undefined {
  const next = list.statements.find(({ start }) => start >= statement.end);
  if (next?.kind !== 'IfStmt') return undefined;
  const results = site.find(statement, 'Ident').flatMap((name) => site.variableOf(name) ?? []);
  const isStatus = (variable: Variable): boolean => variable.type === errorType || variable.name === 'ok';
  const isTested = results
    .filter(isStatus)
    .some((status) => site.usesOf(status).some((use) => contains(next.condition, use)));
  return isTested ? next : undefined;
}
