import { locateFormatter } from '../../server/src/host/formatter';
import { locateTreeSitter } from '../../server/src/host/tree-sitter';
import type { WorkspaceOptions } from '../../server/src/workspace/options';
import type { PackageFile } from '../../server/src/workspace/package';
import { ancestorsOf, joinPath, resolvePath } from '../../server/src/workspace/paths';
import { Workspace } from '../../server/src/workspace/workspace';
import { MemoryFileSystem } from './memory-file-system';
import { goroot } from './needs';

/** `pkg` and `file` are those of the file with the cursor, or else of the first Go file. */
export interface Fixture extends PackageFile {
  readonly workspace: Workspace;
  readonly fs: MemoryFileSystem;
  /** The offset of `$0`, or -1 when there is none. */
  readonly cursor: number;
  /** The path is absolute, or relative to /m. */
  fileNamed(path: string): PackageFile;
}

export interface FixtureOptions extends Partial<WorkspaceOptions> {
  /** Mounts the installed GOROOT. */
  readonly go?: boolean;
}

export const linuxTarget = { goos: 'linux', goarch: 'amd64', tags: [] };

const MODULE_ROOT = '/m';

/**
 * A workspace in memory. A line `//- /path` starts a file, and text before the first is /m/main.go. Unless
 * the fixture has a go.mod at or above /m, that folder is the module `m`, in Go 1.26.
 */
export async function fixture(text: string, { go, ...options }: FixtureOptions = {}): Promise<Fixture> {
  locateFormatter();
  locateTreeSitter();
  const marked = splitFiles(text);
  const files = Object.fromEntries(marked.map(([path, content]) => [path, content.replace('$0', '')]));
  if (!ancestorsOf(MODULE_ROOT).some((folder) => joinPath(folder, 'go.mod') in files)) {
    files[`${MODULE_ROOT}/go.mod`] = 'module m\n\ngo 1.26\n';
  }
  const mounted = go ? goroot : undefined;
  const fs = new MemoryFileSystem(files, mounted);
  const workspace = new Workspace(fs, { target: linuxTarget, goroot: mounted, ...options });
  const fileNamed = (path: string) => workspace.file(resolvePath(MODULE_ROOT, path));
  const [path, content] =
    marked.find(([, content]) => content.includes('$0')) ?? marked.find(([path]) => path.endsWith('.go'))!;
  return { ...fileNamed(path), workspace, fs, cursor: content.indexOf('$0'), fileNamed };
}

function splitFiles(text: string): [path: string, content: string][] {
  const [first = '', ...rest] = text.split(/^[ \t]*\/\/- (\S.*?)[ \t]*\r?\n/m);
  const files: [string, string][] =
    rest.length === 0 || first.trim() ? [[`${MODULE_ROOT}/main.go`, first]] : [];
  for (let index = 0; index < rest.length; index += 2) {
    files.push([resolvePath(MODULE_ROOT, rest[index]!), rest[index + 1]!]);
  }
  return files;
}
