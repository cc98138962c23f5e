import type { SourceFile } from '../syntax/source';
import { leadingComments } from './constraint';

/** By the convention in `go help generate`: a line that says so, before the package clause. */
export function isGenerated(file: SourceFile): boolean {
  return leadingComments(file).some(({ start, end }) =>
    /^\/\/ Code generated .* DO NOT EDIT\.$/m.test(file.text.slice(start, end)),
  );
}
