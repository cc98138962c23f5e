import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { DirectoryEntry, FileStatus } from '../workspace/file-system';

/** An absolute path in the workspace's form, with forward slashes. */
export function toWorkspacePath(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

export function stat(path: string): FileStatus | undefined {
  const stats = orUndefined(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return undefined;
  if (stats.isDirectory()) return { kind: 'directory', size: 0 };
  return { kind: stats.isFile() ? 'file' : 'other', size: stats.size };
}

export function readFile(path: string): Uint8Array {
  return withPlainError(() => readFileSync(path));
}

export function readDirectory(path: string): DirectoryEntry[] {
  const entries = withPlainError(() => readdirSync(path, { withFileTypes: true }));
  return entries.map((entry) => ({ name: entry.name, kind: kindOf(path, entry) }));
}

export function realPath(path: string): string | undefined {
  return orUndefined(() => toWorkspacePath(realpathSync.native(path)));
}

function kindOf(directory: string, entry: Dirent): DirectoryEntry['kind'] {
  if (entry.isDirectory()) return 'directory';
  return entry.isSymbolicLink() && stat(`${directory}/${entry.name}`)?.kind === 'directory' ? 'link' : 'file';
}

export function orUndefined<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** Node's messages repeat the path and name the system call. */
function withPlainError<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    const description = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw description ? new Error(description, { cause }) : cause;
  }
}
