import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Node, Span } from '../../server/src/syntax/ast';
import { keywords } from '../../server/src/syntax/lexer';
import type { SourceFile } from '../../server/src/syntax/source';
import { forEachChild } from '../../server/src/syntax/walk';

const punctuation =
  '{ } ( ) [ ] , ; : . ... = := * <- + ~ " \' ` /* */ // \\ \n \n\t \nfunc \r \0 \u00A0 \uFEFF “ ” ’ … 😀 x 1 new';

export const mutation = fc.record({
  position: fc.noBias(fc.nat()),
  removed: fc.nat(2),
  inserted: fc.oneof(
    fc.constant(''),
    fc.constantFrom(...punctuation.split(' ')),
    fc.constantFrom(...keywords),
  ),
});

/** Replaces up to two tokens by another. */
export function mutate(
  text: string,
  change: { position: number; removed: number; inserted: string },
): string {
  const tokens: string[] = text.match(/\w+ ?|[^]/gu) ?? [];
  const gap = /\w/.test(change.inserted) ? ' ' : '';
  tokens.splice(change.position % (tokens.length + 1), change.removed, change.inserted + gap);
  return tokens.join('');
}

/** Children lie inside their parent and in order, and a name is what is written at its place. */
export function assertWellFormed(file: SourceFile): void {
  const check = (parent: Span, children: readonly Span[]): void => {
    let position = parent.start;
    for (const { start, end } of children) {
      if (start < position || end < start || end > parent.end) assert.fail(`${start}-${end} is out of place`);
      position = end;
    }
  };
  const visit = (node: Node): void => {
    if (node.kind === 'Ident' && node.end > node.start) {
      assert.equal(node.name, file.text.slice(node.start, node.end));
    }
    const children: Node[] = [];
    forEachChild(node, (child) => children.push(child));
    check(node, children);
    children.forEach(visit);
  };
  const written = file.declarations.filter((declaration) => declaration !== file.bareStatements);
  const pieces = [...written, ...(file.bareStatements?.runs ?? [])].sort((a, b) => a.start - b.start);
  check({ start: 0, end: file.text.length }, pieces);
  for (const declaration of file.declarations) {
    const roots = [declaration.node(), declaration.body()].filter((root) => root !== undefined);
    check(declaration, roots);
    roots.forEach(visit);
  }
}
