/** Which release the go command would hand a module to: see go.dev/doc/toolchain. Nothing is downloaded here. */
import type { ModuleFile } from './module-file';
import type { WorkspaceOptions } from './options';
import { joinPath } from './paths';
import type { FileStore } from './store';
import type { Toolchain } from './toolchain';
import { compareReleases, minorVersion } from './version';

export interface Release {
  /** Such as `go1.26.3` or `go1.27rc1`. */
  readonly name: string;
  readonly root: string;
}

type Lister = (directory: string) => readonly { readonly name: string }[];

/** The root of another release than the installed one, if the module asks for one and it is on this machine. */
export function switchedToolchain(
  store: FileStore,
  options: WorkspaceOptions,
  installed: Toolchain,
  file: ModuleFile,
): string | undefined {
  const maySwitch = /(?:^|\+)(?:auto|path)$/.test(options.environment?.GOTOOLCHAIN ?? '');
  const wanted = maySwitch ? wantedRelease(file) : undefined;
  if (wanted === undefined || compareReleases(wanted, installed.release) <= 0) return undefined;
  const present = downloadedReleases((directory) => store.list(directory), options);
  const exact = present.find(({ name }) => compareReleases(name, wanted) === 0);
  if (exact || minorVersion(wanted) === installed.version) return exact?.root;
  // Until Go has fetched the very one, another of the same language is far nearer than an older language.
  return present.findLast(({ name }) => minorVersion(name) === minorVersion(wanted))?.root;
}

/** Those that the go command and golang.org/dl have fetched, the oldest first. */
export function downloadedReleases(
  list: Lister,
  { moduleCache, sdkFolder }: Pick<WorkspaceOptions, 'moduleCache' | 'sdkFolder'>,
): Release[] {
  const releasesIn = (directory: string | undefined, pattern: RegExp): Release[] =>
    (directory === undefined ? [] : list(directory)).flatMap((entry) => {
      const name = pattern.exec(entry.name)?.[1];
      return name === undefined ? [] : { name, root: joinPath(directory ?? '', entry.name) };
    });
  return [
    ...releasesIn(sdkFolder, /^(go1\..+)$/),
    ...releasesIn(
      moduleCache && joinPath(moduleCache, 'golang.org'),
      /^toolchain@v0\.0\.1-(go1\..+)\.\w+-\w+$/,
    ),
  ].sort((a, b) => compareReleases(a.name, b.name));
}

function wantedRelease({ goVersion, toolchain }: ModuleFile): string | undefined {
  if (toolchain === 'default') return undefined;
  if (toolchain !== undefined && compareReleases(toolchain, goVersion ?? '') >= 0) return toolchain;
  // `go 1.22` names a language, and its first release is 1.22.0.
  return goVersion?.replace(/^1\.\d+$/, '$&.0');
}
