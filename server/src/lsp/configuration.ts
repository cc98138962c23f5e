import { isDeepStrictEqual } from 'node:util';
import {
  DidChangeWatchedFilesNotification,
  WatchKind,
  type InitializeParams,
} from 'vscode-languageserver/node';
import type { GoSettings } from '../host/find-go';
import { nodeOptions } from '../host/node';
import { projectFileName } from '../service/project-file';
import { refreshAnnotations } from './annotations';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';
import { isRecord, parseSettings, type Settings } from './settings';
import { pathOf } from './uris';

const section = 'pointee';

const watchers = [
  { globPattern: `**/{*.go,go.mod,go.sum,go.work,go.work.sum,modules.txt,${projectFileName}}` },
  // When a folder is moved or deleted, editors report the folder and not the files in it.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
];

/** Takes the folders and the first settings from the `initialize` request. */
export function configureAtStart(session: Session, params: InitializeParams): void {
  const uris = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
  session.roots = uris.map((uri) => pathOf(uri));
  if (isRecord(params.initializationOptions)) adoptSettings(session, params.initializationOptions);
  configureWorkspace(session);
}

/** Follows changes to settings, folders and files on disk. The client must have been initialized. */
export function followChanges(session: Session, diagnostics: Diagnostics): void {
  const { connection, service } = session;
  const supports = session.capabilities.workspace;

  function settingsChanged(given: unknown): void {
    if (!isRecord(given)) return;
    const before = session.settings;
    adoptSettings(session, given);
    if (!isDeepStrictEqual(targetOf(before), targetOf(session.settings))) configureWorkspace(session);
    if (isDeepStrictEqual(before, session.settings)) return;
    diagnostics.surroundingsChanged();
    refreshAnnotations(session);
  }

  function askForSettings(): void {
    if (!supports?.configuration) return;
    connection.workspace
      .getConfiguration(section)
      .then(settingsChanged)
      .catch((error: unknown) => session.logFailure('reading the settings', error));
  }

  askForSettings();
  connection.onDidChangeConfiguration(({ settings }) => {
    if (isRecord(settings) && section in settings) settingsChanged(settings[section]);
    else askForSettings();
  });

  connection.onDidChangeWatchedFiles(({ changes }) => {
    service.diskChanged(changes.map(({ uri }) => pathOf(uri)));
    diagnostics.surroundingsChanged();
  });
  if (supports?.didChangeWatchedFiles?.dynamicRegistration) {
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch((error: unknown) => session.logFailure('watching files', error));
  }

  if (supports?.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = removed.map(({ uri }) => pathOf(uri));
      const kept = session.roots.filter((root) => !gone.includes(root));
      session.roots = [...kept, ...added.map(({ uri }) => pathOf(uri))];
      configureWorkspace(session);
      diagnostics.surroundingsChanged();
    });
  }
}

function adoptSettings(session: Session, given: object): void {
  const { settings, faults } = parseSettings(given);
  for (const fault of faults) session.showErrorOnce(fault);
  session.settings = settings;
  session.service.policy = {
    rules: settings.rules,
    hints: settings.hints,
    largeCopyBytes: settings.largeCopyBytes,
  };
}

function configureWorkspace({ service, settings, flags, roots }: Session): void {
  service.configure(nodeOptions({ ...flags, ...targetOf(settings), roots }));
}

/** An empty setting leaves the choice to the flags and to Go's environment. */
function targetOf({ goroot, goos, goarch, buildTags }: Settings): GoSettings {
  const given = Object.entries({ goroot, goos, goarch, tags: buildTags });
  return Object.fromEntries(given.filter(([, value]) => value.length > 0));
}
