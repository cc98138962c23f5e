import { attempt, InputError } from '../workspace/errors';
import type { DirectoryEntry, FileSystem } from '../workspace/file-system';
import type { GoEnvironment } from '../workspace/options';
import { isAbsolute, resolvePath } from '../workspace/paths';
import { readText } from '../workspace/read';
import { orUndefined } from './disk';

/** All that finding Go knows of the computer. */
export interface Machine {
  readonly fs: FileSystem;
  readonly goos: string;
  readonly goarch: string;
  readonly home: string;
  /** The project's folder, where a version manager would look for the version to use. */
  readonly cwd: string;
  readonly variables: GoEnvironment;
}

/** A path as a person writes it: `~` and a relative path start from the home folder. */
export function userPath({ home }: Machine, path: string): string {
  return resolvePath(home, path.replace(/^~(?=[\\/]|$)/, '.'));
}

/** The files on PATH with that name, in order. */
export function commandsNamed(machine: Machine, name: string): string[] {
  const { fs, goos, variables } = machine;
  const names = goos === 'windows' ? [`${name}.exe`, `${name}.cmd`, `${name}.bat`, name] : [name];
  return splitList(machine, variables.PATH)
    .flatMap((directory) => names.map((each) => resolvePath(directory, each)))
    .filter((path) => fs.stat(path)?.kind === 'file');
}

/** A relative entry would point into the workspace, so it is left out. Windows allows quotes around an entry. */
export function splitList({ goos }: Machine, list = ''): string[] {
  return (goos === 'windows' ? list.replaceAll('"', '').split(';') : list.split(':')).filter(isAbsolute);
}

/** Empty if the file cannot be read. */
export function textAt({ fs }: Machine, path: string): string {
  const text = fs.stat(path) ? attempt(() => readText(fs, path)) : '';
  return text instanceof InputError ? '' : text;
}

export function entriesOf({ fs }: Machine, directory: string): DirectoryEntry[] {
  return (fs.stat(directory) && orUndefined(() => fs.readDirectory(directory))) ?? [];
}
