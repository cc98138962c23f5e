/** Where installers, packagers and version managers put Go. */
import { ancestorsOf, baseName, isWithin, joinPath, parentOf } from '../workspace/paths';
import { compareReleases } from '../workspace/version';
import { commandsNamed, entriesOf, type Machine, textAt, userPath } from './machine';

interface VersionManager {
  /** The variable that moves its folder, and the folder's usual places. */
  readonly variable: string;
  readonly homes: readonly string[];
  /** Below that: the folder that has one for each version. */
  readonly versions: string;
  /** The variable, the files in a project's folder or above it, and the user's files that choose a version. */
  readonly choice: {
    readonly variable: string;
    readonly local: readonly string[];
    readonly global: readonly string[];
  };
}

const versionManagers: readonly VersionManager[] = [
  {
    variable: 'MISE_DATA_DIR',
    homes: ['.local/share/mise', 'AppData/Local/mise'],
    versions: 'installs/go',
    choice: {
      variable: 'MISE_GO_VERSION',
      local: ['mise.local.toml', 'mise.toml', '.mise.toml', '.tool-versions'],
      global: ['.config/mise/config.toml', '.tool-versions'],
    },
  },
  {
    variable: 'ASDF_DATA_DIR',
    homes: ['.asdf'],
    versions: 'installs/golang',
    choice: { variable: 'ASDF_GOLANG_VERSION', local: ['.tool-versions'], global: ['.tool-versions'] },
  },
  {
    variable: 'GOENV_ROOT',
    homes: ['.goenv'],
    versions: 'versions',
    choice: { variable: 'GOENV_VERSION', local: ['.go-version'], global: ['.goenv/version'] },
  },
  {
    variable: 'GVM_ROOT',
    homes: ['.gvm'],
    versions: 'gos',
    choice: { variable: 'gvm_go_name', local: [], global: [] },
  },
];

/** `golang 1.26.1` in .tool-versions, `go = "1.26"` in mise.toml, or a version alone. */
const chosenVersionPattern = /^[ \t]*(?:go(?:lang)?[ \t=]+["']?)?(?:go)?(1\.\d[\w.]*)/m;

const usualUnixRoots = [
  '/usr/local/go',
  '/opt/homebrew/opt/go/libexec',
  '/usr/local/opt/go/libexec',
  '/home/linuxbrew/.linuxbrew/opt/go/libexec',
  '/opt/local/lib/go',
  '/snap/go/current',
  '/usr/lib/go',
  '/usr/lib/golang',
  '~/.nix-profile/share/go',
  '~/.local/go',
];

export function isGoroot({ fs }: Machine, path: string): boolean {
  return fs.stat(joinPath(path, 'src/runtime'))?.kind === 'directory';
}

/** The installation that the `go` on PATH would run, or else one in a usual place. */
export function findInstallation(machine: Machine): string | undefined {
  for (const command of commandsNamed(machine, 'go')) {
    const root = installationOfCommand(machine, command);
    if (root !== undefined) return root;
  }
  return firstGoroot(machine, usualRoots(machine)) ?? firstGoroot(machine, versionedRoots(machine));
}

export function installationOfCommand(machine: Machine, command: string): string | undefined {
  const directory = parentOf(command);
  if (directory.endsWith('/snap/bin')) {
    return firstGoroot(machine, [joinPath(parentOf(directory), 'go/current')]);
  }
  if (baseName(directory) === 'shims') return firstGoroot(machine, rootsBehindShim(machine, directory));
  const download = /^go(?:1\..*?|tip)(?=(?:\.exe)?$)/.exec(baseName(command))?.[0];
  if (download) return firstGoroot(machine, [joinPath(sdkFolderOf(machine), download)]);

  // The command is in GOROOT/bin once links are followed. Some packagers keep the root in a folder beside it.
  const prefixes = ancestorsOf(parentOf(machine.fs.realPath(command) ?? command)).slice(1, 3);
  const beside = prefixes.flatMap((prefix) =>
    ['', 'libexec', 'lib/go', 'share/go', 'go'].map((rest) => joinPath(prefix, rest)),
  );
  return firstGoroot(machine, beside);
}

export function sdkFolderOf({ home }: Machine): string {
  return joinPath(home, 'sdk');
}

function firstGoroot(machine: Machine, paths: readonly string[]): string | undefined {
  return paths.find((path) => isGoroot(machine, path));
}

function rootsBehindShim(machine: Machine, shims: string): string[] {
  const owner = versionManagers.find((manager) =>
    homesOf(machine, manager).some((home) => isWithin(home, shims)),
  );
  // Scoop has shims too, and one version.
  return owner ? rootsOf(machine, owner) : [joinPath(parentOf(shims), 'apps/go/current')];
}

function usualRoots(machine: Machine): string[] {
  const { PROGRAMFILES = 'C:/Program Files', LOCALAPPDATA = '~/AppData/Local' } = machine.variables;
  const onWindows = [
    `${PROGRAMFILES}/Go`,
    `${PROGRAMFILES} (x86)/Go`,
    `${LOCALAPPDATA}/Programs/Go`,
    'C:/Go',
    '~/scoop/apps/go/current',
  ];
  return (machine.goos === 'windows' ? onWindows : usualUnixRoots).map((path) => userPath(machine, path));
}

/** Where several versions stand side by side. Those of Homebrew and Debian are in no PATH unless the user adds one. */
function versionedRoots(machine: Machine): string[] {
  const kegs = ['/opt/homebrew/opt', '/usr/local/opt'].flatMap((folder) =>
    newestFirst(machine, folder, /^go@1/),
  );
  return [
    ...versionManagers.flatMap((manager) => rootsOf(machine, manager)),
    ...newestFirst(machine, sdkFolderOf(machine), /^go1/),
    ...kegs.map((keg) => joinPath(keg, 'libexec')),
    ...newestFirst(machine, '/usr/lib', /^go-1/),
  ];
}

/** The chosen version first, then the others from the newest. */
function rootsOf(machine: Machine, manager: VersionManager): string[] {
  const installed = homesOf(machine, manager).flatMap((home) =>
    newestFirst(machine, joinPath(home, manager.versions), /^(?:go)?1\./),
  );
  const chosen = installed.length > 0 ? chosenVersion(machine, manager) : undefined;
  const isChosen = (folder: string): boolean =>
    `${baseName(folder).replace(/^go/, '')}.`.startsWith(`${chosen}.`);
  return [...installed.filter(isChosen), ...installed].flatMap((folder) => [folder, joinPath(folder, 'go')]);
}

function homesOf(machine: Machine, { variable, homes }: VersionManager): string[] {
  const moved = machine.variables[variable];
  return (moved ? [moved] : homes).map((home) => userPath(machine, home));
}

function chosenVersion(machine: Machine, { choice }: VersionManager): string | undefined {
  const files = [
    ...ancestorsOf(machine.cwd).flatMap((folder) => choice.local.map((name) => joinPath(folder, name))),
    ...choice.global.map((name) => userPath(machine, name)),
  ];
  return [machine.variables[choice.variable] ?? '', ...files.map((path) => textAt(machine, path))]
    .map((text) => chosenVersionPattern.exec(text)?.[1])
    .find((version) => version !== undefined);
}

function newestFirst(machine: Machine, directory: string, pattern: RegExp): string[] {
  return entriesOf(machine, directory)
    .map(({ name }) => name)
    .filter((name) => pattern.test(name))
    .sort((a, b) => compareReleases(b, a))
    .map((name) => joinPath(directory, name));
}
