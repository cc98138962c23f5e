/** Which variables an edit in a long declaration bears on, so that others can be applied with it. */
import type { Span } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Replacement } from './apply';
import type { Change } from './change';
import type { NameAt } from './fix';
import { localAt } from './scope';
import type { Site } from './site';

/** The variables whose declarations the edit rewrites or hides, and those that its fix adds around it. */
export function declaredBy(change: Change, site: Site, edit: Replacement): NameAt[] {
  const rewritten = site.find(edit, 'Ident').flatMap((ident) => {
    const variable = site.variableOf(ident);
    return variable?.ident === ident ? variable : [];
  });
  const hidden = [...edit.text.matchAll(/([\p{L}\p{N}_]+) :=/gu)].flatMap(([, name = '']) => {
    const entity = localAt(site, name, edit.start);
    return entity?.kind === 'variable' ? entity : [];
  });
  const added = [...(change.names.get(site) ?? [])].map(([name, span]) => ({ file: site.file, name, span }));
  return [...[...rewritten, ...hidden].map((variable) => whereVisible(site, variable)), ...added];
}

/** `item` in `item.Price`, if the code has any. */
export function firstVariableIn(site: Site, code: Span): NameAt[] {
  const first = site
    .find(code, 'Ident')
    .map((ident) => site.variableOf(ident))
    .find((variable) => variable && variable.role !== 'field');
  return first ? [whereVisible(site, first)] : [];
}

function whereVisible({ file, home }: Site, { name, ident, scope }: Variable): NameAt {
  const isLocal = ident && scope && contains(home.declaration, scope);
  return { file, name, span: isLocal ? { start: ident.start, end: scope.end } : home.declaration };
}
