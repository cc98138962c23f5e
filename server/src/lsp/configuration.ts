import { isDeepStrictEqual } from 'node:util';
import type { InitializeParams } from 'vscode-languageserver/node';
import type { GoSettings } from '../host/find-go';
import { nodeOptions } from '../host/node';
import { pathOf } from '../protocol/uris';
import { everything } from '../workspace/workspace';
import { refreshAnnotations } from './annotations';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';
import { isRecord, parseSettings, type Settings } from './settings';

const section = 'pointee';

/** Takes the folders and the first settings from the `initialize` request. */
export function configureAtStart(session: Session, params: InitializeParams): void {
  const uris = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
  session.roots = uris.map((uri) => pathOf(uri));
  if (isRecord(params.initializationOptions)) adoptSettings(session, params.initializationOptions);
  configureWorkspace(session);
}

/** Follows changes to settings and folders. The client must have been initialized. */
export function followChanges(session: Session, diagnostics: Diagnostics): void {
  const { connection } = session;
  const supports = session.capabilities.workspace;

  function settingsChanged(given: unknown): void {
    if (!isRecord(given)) return;
    const before = session.settings;
    adoptSettings(session, given);
    if (!isDeepStrictEqual(targetOf(before), targetOf(session.settings))) configureWorkspace(session);
    if (isDeepStrictEqual(before, session.settings)) return;
    diagnostics.surroundingsChanged(everything);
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

  if (supports?.workspaceFolders) {
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = removed.map(({ uri }) => pathOf(uri));
      const kept = session.roots.filter((root) => !gone.includes(root));
      session.roots = [...kept, ...added.map(({ uri }) => pathOf(uri))];
      configureWorkspace(session);
      diagnostics.surroundingsChanged(everything);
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

function configureWorkspace(session: Session): void {
  const { service, settings, flags, roots } = session;
  const options = nodeOptions({ ...flags, ...targetOf(settings), roots });
  for (const problem of options.problems ?? []) session.showErrorOnce(problem);
  service.configure(options);
  if (!session.hasOwnClient) return;
  const engine = process.versions.electron
    ? `Electron ${process.versions.electron}`
    : `Node ${process.version}`;
  session.connection.console.info(
    `Running on ${engine}, with ${options.goroot ? `the Go in ${options.goroot}` : 'no Go'}.`,
  );
}

/** An empty setting leaves the choice to the flags, then to the Go extension's settings, then to Go's environment. */
function targetOf({ goroot, goos, goarch, buildTags, go }: Settings): GoSettings {
  const given = Object.entries({ goroot, goos, goarch, tags: buildTags });
  return { ...Object.fromEntries(given.filter(([, value]) => value.length > 0)), goExtension: go };
}
