/** What a run saw of the disk, so that a later one can tell whether anything is different. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { nodeFileSystem as disk } from '../../host/node';
import type { DirectoryEntry, FileSystem } from '../../workspace/file-system';
import type { WorkspaceOptions } from '../../workspace/options';
import { isWithin } from '../../workspace/paths';

/** `time` stands in for `read` in GOROOT and the module cache, where files do not change behind their times. */
type Question = 'stat' | 'read' | 'time' | 'list' | 'real';

export type Observation = readonly [question: Question, path: string, answer: string];

const ASK: Record<Question, (path: string) => string> = {
  stat: (path) => disk.stat(path)?.kind ?? '',
  read: (path) => digest(disk.readFile(path)),
  list: (path) => listingOf(disk.readDirectory(path)),
  real: (path) => disk.realPath(path) ?? '',
  time(path) {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  },
};

const FAILED = 'failed';

export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('base64').slice(0, 20);
}

export function answerTo(question: Question, path: string): string {
  try {
    return ASK[question](path);
  } catch {
    return FAILED;
  }
}

/** The disk, with each question to it and its answer added to `observations`. */
export function observedDisk(
  { goroot, moduleCache }: WorkspaceOptions,
  observations: Observation[],
): FileSystem {
  const libraries = [goroot, moduleCache].filter((folder) => folder !== undefined);
  const observe = <Result>(
    question: Question,
    path: string,
    ask: () => Result,
    shorten: (result: Result) => string,
  ): Result => {
    let answer = FAILED;
    try {
      const result = ask();
      answer = shorten(result);
      return result;
    } finally {
      observations.push([question, path, answer]);
    }
  };
  return {
    stat: (path) =>
      observe(
        'stat',
        path,
        () => disk.stat(path),
        (status) => status?.kind ?? '',
      ),
    realPath: (path) =>
      observe(
        'real',
        path,
        () => disk.realPath(path),
        (real) => real ?? '',
      ),
    isWritable: disk.isWritable,
    readDirectory: (path) => observe('list', path, () => disk.readDirectory(path), listingOf),
    readFile(path) {
      if (!libraries.some((library) => isWithin(library, path))) {
        return observe('read', path, () => disk.readFile(path), digest);
      }
      observations.push(['time', path, answerTo('time', path)]);
      return disk.readFile(path);
    },
  };
}

/** Binaries, editors' backups and the like come and go without changing any answer. */
function listingOf(entries: readonly DirectoryEntry[]): string {
  const relevant = entries.filter(
    ({ name, kind }) => kind !== 'file' || /\.(go|s|mod|work|txt|json)$/.test(name),
  );
  return digest(
    relevant
      .map(({ name, kind }) => `${kind} ${name}`)
      .sort()
      .join('/'),
  );
}
