import type { FactCache } from '../../server/src/flow/cache';
import { checkDeclaration } from '../../server/src/rules/check';
import type { PackageFile } from '../../server/src/workspace/package';

/** Every finding in a file, hints included, in source order. */
export function findingsOf(cache: FactCache, at: PackageFile) {
  return at.file.declarations
    .flatMap((declaration) => checkDeclaration(cache, at, declaration, { hints: true, largeCopyBytes: 256 }))
    .sort((a, b) => a.node.start - b.node.start);
}
