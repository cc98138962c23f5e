import { MemoTable, remember } from '../base/memo';
import type { SourceFile } from '../syntax/source';
import type { PackageFile, SourcePackage } from '../workspace/package';

/**
 * For what each of a file's many fixes would otherwise search the file for. The result may rest on the file's own
 * text and on declarations, since a change to those drops the package's memos.
 */
export function oncePerFile<Result>(compute: (at: PackageFile) => Result): (at: PackageFile) => Result {
  const table = new MemoTable<SourcePackage, Map<SourceFile, { text: string; result: Result }>>();
  return ({ pkg, file }) => {
    const byFile = remember(table, pkg, () => new Map());
    const known = byFile.get(file);
    if (known?.text === file.text) return known.result;
    const result = compute({ pkg, file });
    byFile.set(file, { text: file.text, result });
    return result;
  };
}

/** The same, for a search by name. */
export function oncePerName<Result>(
  compute: (at: PackageFile, name: string) => Result,
): (at: PackageFile, name: string) => Result {
  const resultsIn = oncePerFile(() => new Map<string, Result>());
  return (at, name) => remember(resultsIn(at), name, () => compute(at, name));
}
