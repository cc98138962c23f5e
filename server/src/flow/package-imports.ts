import { importPathsOf } from '../syntax/walk';
import type { SourcePackage } from '../workspace/package';
import type { Query } from './cache';

/** Whether a file of the package has such an import. An edit to the imports keeps the package, so it is a query. */
export function importQuery(
  files: 'own' | 'withTests',
  isWanted: (importPath: string) => boolean,
): Query<SourcePackage, boolean> {
  return {
    volatile: true,
    compute: (_cache, pkg) =>
      [...pkg.files, ...(files === 'withTests' ? pkg.testFiles() : [])].some((file) =>
        importPathsOf(file).some(isWanted),
      ),
  };
}
