/** Connects the analysis to Node: the disk and the environment. */
import { endianness, homedir } from 'node:os';
import type { FileSystem } from '../workspace/file-system';
import type { WorkspaceOptions } from '../workspace/options';
import { isWritable, readDirectory, readFile, realPath, stat, toWorkspacePath } from './disk';
import { findGo, type GoSettings } from './find-go';

export const nodeFileSystem: FileSystem = { stat, readFile, readDirectory, realPath, isWritable };

const goNames: Partial<Record<string, string>> = {
  win32: 'windows',
  sunos: 'solaris',
  x64: 'amd64',
  ia32: '386',
  mipsel: 'mipsle',
  ppc64: endianness() === 'LE' ? 'ppc64le' : 'ppc64',
};

/** For `Workspace.configure`, when settings change. */
export function nodeOptions(settings: GoSettings = {}): WorkspaceOptions {
  const machine = {
    fs: nodeFileSystem,
    goos: goNames[process.platform] ?? process.platform,
    goarch: goNames[process.arch] ?? process.arch,
    home: toWorkspacePath(homedir()),
    cwd: settings.roots?.[0] ?? toWorkspacePath('.'),
    variables: process.env,
  };
  return findGo(machine, settings);
}
