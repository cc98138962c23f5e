/** The disk as it was at a revision. What git does not track, such as the module cache, is as it is now. */
import { remember } from '../base/memo';
import type { DirectoryEntry, FileSystem } from '../workspace/file-system';
import { ancestorsOf, baseName, joinPath, parentOf } from '../workspace/paths';
import type { Revision } from './git';

export function earlierDisk(disk: FileSystem, { files }: Revision): FileSystem {
  const restored = restoredEntries(files);
  const isGone = (path: string): boolean => files.has(path) && files.get(path) === undefined;
  return {
    stat(path) {
      if (files.has(path)) {
        const size = files.get(path)?.length;
        return size === undefined ? undefined : { kind: 'file', size, stamp: undefined };
      }
      return restored.has(path) ? { kind: 'directory', size: 0, stamp: undefined } : disk.stat(path);
    },
    readFile(path) {
      if (isGone(path)) throw new Error('no such file');
      return files.get(path) ?? disk.readFile(path);
    },
    readDirectory(path) {
      const earlier = restored.get(path);
      const present = !earlier || disk.stat(path)?.kind === 'directory' ? disk.readDirectory(path) : [];
      const names = new Set(present.map(({ name }) => name));
      return [
        ...present.filter(({ name }) => !isGone(joinPath(path, name))),
        ...[...(earlier?.values() ?? [])].filter(({ name }) => !names.has(name)),
      ];
    },
    realPath(path) {
      if (isGone(path)) return undefined;
      return disk.realPath(path) ?? (files.has(path) || restored.has(path) ? path : undefined);
    },
    isWritable: () => false,
  };
}

/** By folder, the entries that lead to the earlier files. */
function restoredEntries(files: Revision['files']): Map<string, Map<string, DirectoryEntry>> {
  const folders = new Map<string, Map<string, DirectoryEntry>>();
  for (const [file, contents] of files) {
    for (const path of contents ? ancestorsOf(file) : []) {
      if (parentOf(path) === path) continue;
      const name = baseName(path);
      remember(folders, parentOf(path), () => new Map()).set(name, {
        name,
        kind: path === file ? 'file' : 'directory',
      });
    }
  }
  return folders;
}
