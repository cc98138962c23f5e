import {
  accessSync,
  constants,
  type Dirent,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { DirectoryEntry, FileStatus } from '../workspace/file-system';

/** The coarsest clock of a file system in use, FAT's, ticks every two seconds. */
const clockTickMs = 2000;
const anyWriteBit = 0o222;

/** An absolute path in the workspace's form, with forward slashes. */
export function toWorkspacePath(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

export function stat(path: string): FileStatus | undefined {
  const stats = orUndefined(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return undefined;
  const stamp = stampOf(stats);
  if (stats.isDirectory()) return { kind: 'directory', size: 0, stamp };
  return { kind: stats.isFile() ? 'file' : 'other', size: stats.size, stamp };
}

/** What was changed within the present tick could be changed again, and keep its times. */
function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string | undefined {
  const isFresh = Math.abs(Date.now() - ctimeMs) < clockTickMs;
  return isFresh ? undefined : `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/** Root may write to any file, but one without a write bit is still meant to be left alone. */
export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    const stats = statSync(path);
    // Windows marks many a folder read-only, and means nothing by it.
    return stats.isDirectory() || (stats.mode & anyWriteBit) !== 0;
  } catch {
    return false;
  }
}

export function readFile(path: string): Uint8Array {
  return withPlainError(() => readFileSync(path));
}

export function readDirectory(path: string): DirectoryEntry[] {
  const entries = withPlainError(() => readdirSync(path, { withFileTypes: true }));
  return entries.map((entry) => ({ name: entry.name, kind: kindOf(path, entry) }));
}

export function realPath(path: string): string | undefined {
  // Most paths that are asked about do not exist, and an exception costs far more than this look.
  if (!existsSync(path)) return undefined;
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
