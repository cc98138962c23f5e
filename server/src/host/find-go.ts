/** Works out what `go env` would say by reading files. It runs nothing. */
import { attempt, InputError } from '../workspace/errors';
import type { FileSystem } from '../workspace/file-system';
import type { GoEnvironment, WorkspaceOptions } from '../workspace/options';
import { ancestorsOf, isAbsolute, joinPath, parentOf, resolvePath } from '../workspace/paths';
import { readText } from '../workspace/read';

/** What the user has set. An empty value counts as unset. */
export interface GoSettings {
  readonly goroot?: string | undefined;
  readonly goos?: string | undefined;
  readonly goarch?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly roots?: readonly string[] | undefined;
}

export interface Machine {
  readonly fs: FileSystem;
  readonly goos: string;
  readonly goarch: string;
  readonly home: string;
  readonly variables: GoEnvironment;
}

export function findGo(machine: Machine, settings: GoSettings): WorkspaceOptions {
  const set = Object.entries(machine.variables).filter(
    ([name, value]) => value && /^(?:C?GO|CC$)/.test(name),
  );
  const saved = readEnvFile(machine);
  const environment: Record<string, string | undefined> = { ...saved, ...Object.fromEntries(set) };
  const goos = settings.goos || environment.GOOS || machine.goos;
  const goarch = settings.goarch || environment.GOARCH || machine.goarch;
  const tags = settings.tags?.length ? settings.tags : tagsOfFlags(environment.GOFLAGS ?? '');
  const native = goos === machine.goos && goarch === machine.goarch;
  environment.CGO_ENABLED ??= native && hasCCompiler(machine, environment) ? '1' : '0';
  const moduleCache = findModuleCache(machine, environment);
  const stated = [settings.goroot, machine.variables.GOROOT, saved.GOROOT];
  const goroot =
    firstGoroot(machine, [settings.goroot]) ??
    chosenToolchain(machine, environment, moduleCache) ??
    firstGoroot(machine, stated) ??
    gorootOfCommand(machine);
  return { target: { goos, goarch, tags }, goroot, moduleCache, roots: settings.roots, environment };
}

/** The file that `go env -w` writes. */
function readEnvFile(machine: Machine): Record<string, string> {
  const path = machine.variables.GOENV || joinPath(configDirectory(machine), 'go/env');
  const text = path === 'off' ? '' : attempt(() => readText(machine.fs, resolvePath(machine.home, path)));
  if (text instanceof InputError) return {};
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.+)$/gm)].map(([, name, value]) => [name, value]));
}

function configDirectory({ goos, home, variables }: Machine): string {
  if (goos === 'windows') return variables.APPDATA || joinPath(home, 'AppData/Roaming');
  if (goos === 'darwin') return joinPath(home, 'Library/Application Support');
  return variables.XDG_CONFIG_HOME || joinPath(home, '.config');
}

function tagsOfFlags(flags: string): string[] {
  const list = [...flags.matchAll(/(?:^|\s)--?tags=(\S*)/g)].at(-1)?.[1];
  return list ? list.split(',') : [];
}

function findModuleCache(machine: Machine, { GOMODCACHE, GOPATH }: GoEnvironment): string {
  const [gopath = 'go'] = splitList(machine, GOPATH);
  return resolvePath(machine.home, GOMODCACHE ?? joinPath(gopath, 'pkg/mod'));
}

/** GOTOOLCHAIN can name a release, which Go then keeps in the module cache. */
function chosenToolchain(
  machine: Machine,
  environment: GoEnvironment,
  moduleCache: string,
): string | undefined {
  const release = /^go1[^+]*/.exec(environment.GOTOOLCHAIN ?? '')?.[0];
  const name = `golang.org/toolchain@v0.0.1-${release}.${machine.goos}-${machine.goarch}`;
  return release === undefined ? undefined : firstGoroot(machine, [joinPath(moduleCache, name)]);
}

/** The command is in GOROOT/bin once links are followed. Some packagers keep the root in a folder beside it. */
function gorootOfCommand(machine: Machine): string | undefined {
  const prefixes = commandsNamed(machine, 'go').flatMap((command) =>
    ancestorsOf(parentOf(machine.fs.realPath(command) ?? command)).slice(1, 3),
  );
  const beside = prefixes.flatMap((prefix) =>
    ['', 'libexec', 'lib/go', 'share/go'].map((rest) => joinPath(prefix, rest)),
  );
  return firstGoroot(machine, beside);
}

function firstGoroot({ fs, home }: Machine, paths: (string | undefined)[]): string | undefined {
  return paths
    .flatMap((path) => (path ? [resolvePath(home, path.replace(/^~(?=[\\/])/, '.'))] : []))
    .find((path) => fs.stat(joinPath(path, 'src/runtime'))?.kind === 'directory');
}

/** Go turns cgo off when it finds no C compiler. */
function hasCCompiler(machine: Machine, { CC }: GoEnvironment): boolean {
  return CC !== undefined || ['gcc', 'clang'].some((name) => commandsNamed(machine, name).length > 0);
}

function commandsNamed(machine: Machine, name: string): string[] {
  const { fs, goos, variables } = machine;
  return splitList(machine, variables.PATH ?? variables.Path)
    .map((directory) => resolvePath(directory, goos === 'windows' ? `${name}.exe` : name))
    .filter((path) => fs.stat(path)?.kind === 'file');
}

/** A relative entry would point into the workspace, so it is left out. */
function splitList({ goos }: Machine, list: string | undefined): string[] {
  return (list ?? '').split(goos === 'windows' ? ';' : ':').filter(isAbsolute);
}
