import { DidChangeWatchedFilesNotification, WatchKind } from 'vscode-languageserver/node';
import { pathOf } from '../protocol/uris';
import { projectFileName } from '../service/project-file';
import { isWithin } from '../workspace/paths';
import type { Impact } from '../workspace/workspace';
import type { Session } from './session';

const watchers = [
  // A baseline can be any JSON file.
  { globPattern: `**/{*.go,*.s,go.mod,go.sum,go.work,go.work.sum,modules.txt,${projectFileName},*.json}` },
  // When a folder is moved or deleted, editors report the folder and not the files in it.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
];

/** Looking at unwatched files may take one part in this many of the time. */
const idleFactor = 50;

/**
 * Keeps what was read equal to the disk. A client watches its own folders at best, so the rest of a module, a
 * `replace` target and what lies behind a link are compared with the disk as the user works.
 */
export class DiskSync {
  private isWatching = false;
  private nextGlanceAt = 0;

  constructor(
    private readonly session: Session,
    private readonly onChange: (impact: Impact) => void,
  ) {}

  /** The client must have been initialized. */
  watch(): void {
    const { connection, capabilities } = this.session;
    connection.onDidChangeWatchedFiles(({ changes }) => this.changed(changes.map(({ uri }) => pathOf(uri))));
    if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).then(
      () => (this.isWatching = true),
      (error: unknown) => this.session.logFailure('watching files', error),
    );
  }

  changed(paths: readonly string[]): void {
    this.follow(this.session.service.diskChanged(paths));
  }

  /** Cheap enough for every message: the more there is to look at, the less often it looks. */
  glance(): void {
    if (performance.now() >= this.nextGlanceAt) this.verifyUnwatched();
  }

  verifyUnwatched(): void {
    const { service, roots } = this.session;
    const { store } = service.workspace;
    const started = performance.now();
    const watched = this.isWatching ? roots.map((root) => store.realPath(root)) : [];
    this.follow(service.verify((path) => watched.some((root) => isWithin(root, store.realPath(path)))));
    this.nextGlanceAt = started + idleFactor * (performance.now() - started);
  }

  /** Before an edit is worked out. A watcher's events come late, and not for the folders that the user excludes. */
  verifyAll(): void {
    this.follow(this.session.service.verify(() => false));
  }

  private follow(impact: Impact | undefined): void {
    if (impact) this.onChange(impact);
  }
}
