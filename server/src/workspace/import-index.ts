import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import type { Build } from './build';
import type { Builds } from './builds';
import { InputError } from './errors';
import { joinPath } from './paths';

/** Reading a file and finding its imports is this many times quicker than analysing it. */
const READING_SPEED = 100;
export const LOOKUP_COST = 10;

/** The Go files of one directory, of every target. */
export interface FolderContents {
  readonly directory: string;
  readonly files: readonly SourceFile[];
  readonly unreadable: readonly { path: string; error: InputError }[];
  /** The `placesOf` all their imports. */
  readonly imported: ReadonlySet<string>;
}

/** What each folder imports, known without making its packages or reading any library. */
export class ImportIndex {
  private readonly contents = new Map<string, FolderContents>();
  private readonly places = new Map<Build, Map<string, string[]>>();

  constructor(private readonly builds: Builds) {}

  /** For directories whose files, or their imports, may have changed. */
  forget(directories: Iterable<string>): void {
    for (const directory of directories) this.contents.delete(directory);
  }

  forgetAll(): void {
    this.contents.clear();
  }

  *read(directory: string): Steps<FolderContents> {
    yield { cost: LOOKUP_COST };
    const known = this.contents.get(directory);
    if (known) return known;

    const { store } = this.builds;
    const files: SourceFile[] = [];
    const unreadable: { path: string; error: InputError }[] = [];
    for (const { name, kind } of store.list(directory)) {
      if (kind !== 'file' || !/^[^._].*\.go$/s.test(name)) continue;
      const path = joinPath(directory, name);
      const source = store.source(path);
      if (source instanceof InputError) unreadable.push({ path, error: source });
      else files.push(source);
      yield { cost: source instanceof InputError ? 0 : source.text.length / READING_SPEED };
    }
    const importPaths = [...new Set(files.flatMap(importPathsOf))];
    const imported = new Set(importPaths.flatMap((path) => this.placesOf(path, directory)));
    const contents = { directory, files, unreadable, imported };
    this.contents.set(directory, contents);
    return contents;
  }

  /** The real paths of the directories in which an import is looked for. */
  placesOf(importPath: string, from: string): string[] {
    const build = this.builds.buildOf(from);
    const locate = (): string[] =>
      [...build.candidates(importPath, from)].map(({ directory }) => this.builds.store.realPath(directory));
    if (importPath.startsWith('.')) return locate();
    const known = remember(this.places, build, () => new Map());
    return remember(known, importPath, locate);
  }
}
