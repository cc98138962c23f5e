import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { absolutePath, locationOf, locationText } from './locations';
import { complain, note } from './output';

export function expandPatterns(service: Service, patterns: string[]): string[] {
  return service.workspace.expand(patterns, absolutePath('.'));
}

/** A file that cannot be read is named, and costs only itself. */
export function readOrComplain(service: Service, path: string): PackageFile | undefined {
  try {
    return service.workspace.file(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error.message);
    return undefined;
  }
}

export function noteFailure(error: unknown, file: SourceFile, span: Span): void {
  const cause = process.env.POINTEE_DEBUG && error instanceof Error ? error.stack : String(error);
  note(`${locationText(locationOf(file, span.start))}: skipped after an internal error: ${cause}`);
}
