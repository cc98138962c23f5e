/** Connects the analysis to Node: the disk, the environment and the parser's WebAssembly. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { endianness, homedir } from 'node:os';
import { join } from 'node:path';
import { provideGofmt } from '../edit/gofmt';
import { initParser } from '../syntax/parser';
import type { FileSystem } from '../workspace/file-system';
import type { WorkspaceOptions } from '../workspace/options';
import { Workspace } from '../workspace/workspace';
import { readDirectory, readFile, realPath, stat, toWorkspacePath } from './disk';
import { findGo, type GoSettings } from './find-go';

export const nodeFileSystem: FileSystem = { stat, readFile, readDirectory, realPath };

let loading: Promise<void> | undefined;

/** Also tells the formatter where its own WebAssembly is. */
export function loadParser(): Promise<void> {
  provideGofmt(() => readWasm('gofmt.wasm', '@wasm-fmt/gofmt/wasm'));
  loading ??= initParser({
    runtime: readWasm('web-tree-sitter.wasm', 'web-tree-sitter/web-tree-sitter.wasm'),
    grammar: readWasm('tree-sitter-go.wasm', 'tree-sitter-go/tree-sitter-go.wasm'),
  });
  return loading;
}

/** The build copies the file beside the bundle. From source it is in its package. */
function readWasm(name: string, specifier: string): Uint8Array {
  const bundled = join(__dirname, name);
  return readFileSync(existsSync(bundled) ? bundled : createRequire(__filename).resolve(specifier));
}

export function nodeWorkspace(settings: GoSettings = {}): Workspace {
  return new Workspace(nodeFileSystem, nodeOptions(settings));
}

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
    variables: process.env,
  };
  return findGo(machine, settings);
}
