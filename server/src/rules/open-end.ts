/** Bare statements may stop short, so the end of the text is no proof that nothing reads a copy. */
import type { Node, Span } from '../syntax/ast';
import { pathTo, walk } from '../syntax/walk';
import type { Entity, Home } from '../types/entity';
import { typeInfoOf } from '../types/package';
import type { Finding } from './finding';

/**
 * For a lost write to a variable that is still in scope at the end of bare statements. It counts only if the code
 * goes on to use what the copy was made from, which is then the worse for it.
 */
export function restsOnOpenEnd(home: Home, { rule, node }: Finding): boolean {
  const { declaration } = home;
  const body = declaration === declaration.file.bareStatements ? declaration.body() : undefined;
  if (!body || !rule.startsWith('lost-')) return false;
  const info = typeInfoOf(home);
  const variablesIn = (root: Node, counts: (ident: Span) => boolean): Entity[] => {
    const variables: Entity[] = [];
    walk(root, (each) => {
      const entity = each.kind === 'Ident' && counts(each) ? info.entityOf(each) : undefined;
      if (entity?.kind === 'variable' && entity.role !== 'field') variables.push(entity);
      return true;
    });
    return variables;
  };

  const [copy] = variablesIn(body, ({ start }) => start === node.start);
  if (copy?.kind !== 'variable' || copy.role !== 'local' || !copy.ident) return false;
  const declarer = pathTo(declaration, copy.ident.start).find(({ kind }) => kind !== 'Block');
  if (declarer?.kind !== 'AssignStmt' && declarer?.kind !== 'GenDecl') return false;
  if (copy.scope?.end !== body.end) return false;
  const usedLater = new Set(variablesIn(body, ({ start }) => start >= node.end));
  return !variablesIn(declarer, () => true).some((source) => source !== copy && usedLater.has(source));
}
