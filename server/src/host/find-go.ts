/** Works out what `go env` would say by reading files. It runs nothing. */
import { goFlag, splitTags } from '../workspace/go-flags';
import type { GoEnvironment, WorkspaceOptions } from '../workspace/options';
import { isAbsolute, joinPath, resolvePath } from '../workspace/paths';
import { downloadedReleases } from '../workspace/toolchain-switch';
import { findInstallation, installationOfCommand, isGoroot, sdkFolderOf } from './installations';
import { commandsNamed, entriesOf, type Machine, splitList, textAt, userPath } from './machine';

/** What the user has set. An empty value counts as unset. */
export interface GoSettings {
  readonly goroot?: string | undefined;
  readonly goos?: string | undefined;
  readonly goarch?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly roots?: readonly string[] | undefined;
  /** These count where the ones above are unset. */
  readonly goExtension?: GoExtensionSettings | undefined;
}

/** The settings of VS Code's Go extension, under their own names. */
export interface GoExtensionSettings {
  readonly goroot: string;
  readonly alternateTools: { readonly go: string };
  readonly toolsEnvVars: GoEnvironment;
  readonly buildTags: string;
}

/** A place where the user has said that Go is. */
interface Claim {
  readonly source: string;
  readonly given: string | undefined;
  /** Undefined if it does not reveal an installation, and a clause if it is plainly wrong. */
  locate(machine: Machine, given: string): string | { readonly fault: string } | undefined;
}

export function findGo(host: Machine, settings: GoSettings): WorkspaceOptions {
  const machine = withVariables(host, settings.goExtension?.toolsEnvVars);
  const stated = { ...readEnvFile(machine, userEnvFile(machine)), ...goVariablesOf(machine) };
  const { root, isOwnSetting, problems } = locateGo(machine, settings, stated);
  const defaults = root === undefined ? {} : readEnvFile(machine, joinPath(root, 'go.env'));
  const environment: Record<string, string | undefined> = { ...defaults, ...stated };

  const goos = settings.goos || environment.GOOS || machine.goos;
  const goarch = settings.goarch || environment.GOARCH || machine.goarch;
  const tagList = settings.goExtension?.buildTags || goFlag(environment.GOFLAGS, 'tags');
  const tags = settings.tags?.length ? settings.tags : splitTags(tagList ?? '');
  const isNative = goos === machine.goos && goarch === machine.goarch;
  environment.CGO_ENABLED ??= isNative && hasCCompiler(machine, environment) ? '1' : '0';

  const folders = { moduleCache: findModuleCache(machine, environment), sdkFolder: sdkFolderOf(machine) };
  const goroot = (isOwnSetting ? undefined : namedToolchain(machine, environment, folders)) ?? root;
  return { target: { goos, goarch, tags }, goroot, ...folders, problems, roots: settings.roots, environment };
}

/** Windows ignores the case of a variable's name. */
function withVariables(machine: Machine, added: GoEnvironment | undefined): Machine {
  const entries = Object.entries({ ...machine.variables, ...added });
  const spell = (name: string): string => (machine.goos === 'windows' ? name.toUpperCase() : name);
  return { ...machine, variables: Object.fromEntries(entries.map(([name, value]) => [spell(name), value])) };
}

function goVariablesOf({ variables }: Machine): GoEnvironment {
  return Object.fromEntries(
    Object.entries(variables).filter(([name, value]) => value && /^(?:C?GO|CC$)/.test(name)),
  );
}

function locateGo(
  machine: Machine,
  { goroot, goExtension }: GoSettings,
  { GOROOT }: GoEnvironment,
): { root: string | undefined; isOwnSetting: boolean; problems: string[] } {
  const claims: Claim[] = [
    { source: 'The setting pointee.goroot', given: goroot, locate: asFolder },
    { source: 'The setting go.goroot', given: goExtension?.goroot, locate: asFolder },
    { source: 'The setting go.alternateTools', given: goExtension?.alternateTools.go, locate: asCommand },
    { source: 'GOROOT', given: GOROOT, locate: asFolder },
  ];
  const faults: string[] = [];
  const outcome = (root: string | undefined, isOwnSetting: boolean): ReturnType<typeof locateGo> => {
    const instead = root === undefined ? '' : ` The Go in ${root} is used instead.`;
    return { root, isOwnSetting, problems: faults.map((fault) => fault + instead) };
  };
  for (const claim of claims) {
    const found = claim.given ? claim.locate(machine, claim.given) : undefined;
    if (typeof found === 'string') return outcome(found, claim === claims[0]);
    if (found) faults.push(`${claim.source} names ${claim.given}, ${found.fault}.`);
  }
  return outcome(findInstallation(machine), false);
}

function asFolder(machine: Machine, given: string): ReturnType<Claim['locate']> {
  const path = userPath(machine, given);
  return isGoroot(machine, path) ? path : { fault: 'which is no Go installation: it has no src/runtime' };
}

/** A wrapper script hides which Go it runs, and is passed over. */
function asCommand(machine: Machine, given: string): ReturnType<Claim['locate']> {
  if (given === 'go') return undefined;
  if (!isAbsolute(given) && !given.startsWith('~')) {
    const [command = joinPath(machine.home, `go/bin/${given}`)] = commandsNamed(machine, given);
    return installationOfCommand(machine, command);
  }
  const path = userPath(machine, given);
  const command = [path, `${path}.exe`].find((each) => machine.fs.stat(each));
  return command === undefined ? { fault: 'which does not exist' } : installationOfCommand(machine, command);
}

/** The file that `go env -w` writes. */
function userEnvFile(machine: Machine): string | undefined {
  const path = machine.variables.GOENV || joinPath(configDirectory(machine), 'go/env');
  return path === 'off' ? undefined : resolvePath(machine.home, path);
}

function readEnvFile(machine: Machine, path: string | undefined): GoEnvironment {
  const lines = (path === undefined ? '' : textAt(machine, path)).matchAll(/^([A-Z]\w*)=(.+)$/gm);
  return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
}

function configDirectory({ goos, home, variables }: Machine): string {
  if (goos === 'windows') return variables.APPDATA || joinPath(home, 'AppData/Roaming');
  if (goos === 'darwin') return joinPath(home, 'Library/Application Support');
  return variables.XDG_CONFIG_HOME || joinPath(home, '.config');
}

function findModuleCache(machine: Machine, { GOMODCACHE, GOPATH }: GoEnvironment): string {
  const [gopath = 'go'] = splitList(machine, GOPATH);
  return resolvePath(machine.home, GOMODCACHE ?? joinPath(gopath, 'pkg/mod'));
}

/** GOTOOLCHAIN can name a release, which the go command then runs in place of itself. */
function namedToolchain(
  machine: Machine,
  { GOTOOLCHAIN = '' }: GoEnvironment,
  folders: Pick<WorkspaceOptions, 'moduleCache' | 'sdkFolder'>,
): string | undefined {
  const release = /^go1[^+]*/.exec(GOTOOLCHAIN)?.[0];
  if (release === undefined) return undefined;
  const present = downloadedReleases((directory) => entriesOf(machine, directory), folders);
  return present.find(({ name, root }) => name === release && isGoroot(machine, root))?.root;
}

/** Go turns cgo off when it finds no C compiler. */
function hasCCompiler(machine: Machine, { CC }: GoEnvironment): boolean {
  return CC !== undefined || ['gcc', 'clang'].some((name) => commandsNamed(machine, name).length > 0);
}
