import { MemoTable } from '../base/memo';
import { importPathsOf } from '../syntax/walk';
import { isGenerated } from '../workspace/generated';
import { attempt, InputError } from '../workspace/errors';
import type { SourcePackage } from '../workspace/package';
import { parentOf } from '../workspace/paths';
import { reachable } from '../workspace/users';
import type { Impact } from '../workspace/workspace';
import type { Session } from './session';

/** The files that Check Workspace has looked at. Their warnings stay on show, and true, while they are closed. */
export class CheckedFiles {
  /** Those that a change may have touched since they were last checked. */
  readonly due = new Set<string>();
  private readonly checked = new Set<string>();
  /** All that the folders held when they were last listed. A cancelled check leaves some of them unchecked. */
  private listed: ReadonlySet<string> | undefined;
  private isListStale = false;
  private readonly followed = new MemoTable<SourcePackage, true>();

  constructor(private readonly session: Session) {}

  has(path: string): boolean {
    return this.checked.has(path);
  }

  add(path: string): void {
    this.checked.add(path);
    this.due.delete(path);
    this.noteImportsOf(path);
  }

  /** The files that `pointee check ./...` would take in each folder. */
  list(onFault: (error: InputError) => void): string[] {
    const { workspace } = this.session.service;
    const paths = this.session.roots.flatMap((root) => {
      const found = attempt(() => workspace.expand(['./...'], root, onFault));
      // A folder without Go is no fault.
      return found instanceof InputError ? [] : found;
    });
    this.listed = new Set(
      paths.filter((path) => {
        const file = workspace.store.source(path);
        return file instanceof InputError || !isGenerated(file);
      }),
    );
    return [...this.listed];
  }

  note({ directories, hasNewLayout }: Impact): void {
    this.isListStale ||= hasNewLayout;
    for (const path of this.checked) {
      if (directories === 'all' || directories.has(parentOf(path))) this.due.add(path);
    }
  }

  /** Takes in the files that have come, as after a folder was renamed, and gives those that have gone. */
  followLayout(): string[] {
    const before = this.listed;
    if (!before || !this.isListStale) return [];
    this.isListStale = false;
    const current = new Set(this.list((error) => this.session.logFailure('listing the workspace', error)));
    for (const path of current) {
      if (before.has(path)) continue;
      this.checked.add(path);
      this.due.add(path);
    }
    const gone = [...this.checked].filter((path) => !current.has(path));
    for (const path of gone) {
      this.checked.delete(path);
      this.due.delete(path);
    }
    return gone;
  }

  /** A file may have been checked in a copy of the workspace. The original tells only of changes to what it has read. */
  private noteImportsOf(path: string): void {
    const at = attempt(() => this.session.service.workspace.file(path));
    if (at instanceof InputError) return;
    reachable([at.pkg], (pkg) => {
      const own = pkg === at.pkg ? [at.file] : [];
      const files = this.followed.has(pkg) ? own : [...own, ...pkg.files];
      this.followed.set(pkg, true);
      const imported = files.flatMap(importPathsOf).flatMap((each) => pkg.resolveImport(each) ?? []);
      return imported.filter(({ origin }) => origin === 'workspace');
    });
  }
}
