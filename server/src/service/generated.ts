import type { SourceFile } from '../syntax/source';

/** The convention of `go help generate`: this line stands before the package clause. */
const generatedPattern = /^\/\/ Code generated .* DO NOT EDIT\.$/m;

export function isGenerated(file: SourceFile): boolean {
  return generatedPattern.test(file.text.slice(0, file.packageName?.start ?? 0));
}
