/** What a run saw of the disk, so that a later one can tell what is different. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { Recorder } from '../../base/inputs';
import { nodeFileSystem as disk } from '../../host/node';
import type { DirectoryEntry, FileStatus, FileSystem } from '../../workspace/file-system';
import type { WorkspaceOptions } from '../../workspace/options';
import { isWithin, joinPath } from '../../workspace/paths';
import { MAX_FILE_BYTES } from '../../workspace/read';

/** `time` stands in for `read` in GOROOT and the module cache, where files do not change behind their times. */
type Question = 'stat' | 'read' | 'time' | 'list' | 'real';

export type Observation = readonly [question: Question, path: string, answer: string];

/** What some work asked of the disk, and the links that it made. */
export interface Trail {
  readonly observations: readonly Observation[];
  readonly links: Int32Array;
}

export interface DiskChanges {
  /** The user's Go files that have changed, come or gone. */
  readonly paths: readonly string[];
  readonly hasOtherFolders: boolean;
  /** With the answers of today. */
  readonly observations: readonly Observation[];
}

const ASK: Record<Question, (path: string) => string> = {
  stat: (path) => statusOf(disk.stat(path)),
  read: (path) => digest(disk.readFile(path)),
  list: (path) => listingOf(disk.readDirectory(path)),
  real: (path) => disk.realPath(path) ?? NOTHING,
  time(path) {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  },
};

/** Also the answer to a question that failed. */
const NOTHING = '';

export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('base64').slice(0, 20);
}

export function answerTo(question: Question, path: string): string {
  try {
    return ASK[question](path);
  } catch {
    return NOTHING;
  }
}

export class Observer {
  readonly recorder = new Recorder((path) => this.isInLibrary(path));
  private readonly observations: Observation[] = [];

  /** Each question to it is noted, with its answer. */
  readonly disk: FileSystem = {
    isWritable: disk.isWritable,
    stat: (path) => this.observe('stat', path, disk.stat, statusOf),
    realPath: (path) => this.observe('real', path, disk.realPath, (real) => real ?? NOTHING),
    readDirectory: (path) => this.observe('list', path, disk.readDirectory, listingOf),
    readFile: (path) => {
      if (!this.isInLibrary(path)) return this.observe('read', path, disk.readFile, digest);
      this.observations.push(['time', path, answerTo('time', path)]);
      return disk.readFile(path);
    },
  };

  constructor(private readonly options: WorkspaceOptions) {}

  /** All since this was last called. */
  takeTrail(): Trail {
    return {
      observations: this.observations.splice(0),
      links: new Int32Array(this.recorder.links.splice(0)),
    };
  }

  /** Undefined if more has changed than the user's Go files and folders, such as a go.mod or where a link leads. */
  changesSince(earlier: readonly Observation[]): DiskChanges | undefined {
    const listed = new Set(earlier.filter(([question]) => question === 'list').map(([, path]) => path));
    const observations: Observation[] = [];
    const paths = new Set<string>();
    let hasOtherFolders = false;
    for (const [question, path, before] of earlier) {
      const now = answerTo(question, path);
      observations.push([question, path, now]);
      if (now === before) continue;
      const hasComeOrGone = now === NOTHING || before === NOTHING;
      if (this.isInLibrary(path) || (question === 'real' && !hasComeOrGone)) return undefined;
      if (question === 'list') {
        for (const entry of entriesInOne(before, now)) {
          if (entry.startsWith('file ') && !entry.endsWith('.go')) return undefined;
          if (entry.startsWith('file ')) paths.add(joinPath(path, entry.slice('file '.length)));
          else hasOtherFolders = true;
        }
      } else if (path.endsWith('.go')) paths.add(path);
      else if (listed.has(path) && hasComeOrGone) hasOtherFolders = true;
      else return undefined;
    }
    return { paths: [...paths], hasOtherFolders, observations };
  }

  private isInLibrary(path: string): boolean {
    const { goroot, moduleCache } = this.options;
    return [goroot, moduleCache].some((library) => library !== undefined && isWithin(library, path));
  }

  private observe<Result>(
    question: Question,
    path: string,
    ask: (path: string) => Result,
    shorten: (result: Result) => string,
  ): Result {
    let answer = NOTHING;
    try {
      const result = ask(path);
      answer = shorten(result);
      return result;
    } finally {
      this.observations.push([question, path, answer]);
    }
  }
}

/** Each question once. Undefined if one got two answers. */
export function merged(observations: readonly Observation[]): Observation[] | undefined {
  const byQuestion = new Map<string, Observation>();
  for (const observation of observations) {
    const [question, path, answer] = observation;
    const key = `${question} ${path}`;
    if ((byQuestion.get(key)?.[2] ?? answer) !== answer) return undefined;
    byQuestion.set(key, observation);
  }
  return [...byQuestion.values()];
}

function statusOf(status: FileStatus | undefined): string {
  return status ? `${status.kind} ${status.size > MAX_FILE_BYTES}` : NOTHING;
}

/** Any other file that matters, such as a project file, is asked for by its name. */
function listingOf(entries: readonly DirectoryEntry[]): string {
  const relevant = entries.filter(({ name, kind }) => kind !== 'file' || /\.(go|s|mod)$/.test(name));
  return relevant
    .map(({ name, kind }) => `${kind} ${name}`)
    .sort()
    .join('/');
}

function entriesInOne(before: string, now: string): string[] {
  const [old, present] = [new Set(before.split('/')), new Set(now.split('/'))];
  return [...old, ...present].filter((entry) => entry !== NOTHING && old.has(entry) !== present.has(entry));
}
