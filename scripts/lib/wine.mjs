// Windows's own Node under Wine, which lets Linux test drive letters, backslashes and VS Code's spelling of them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath } from './programs.mjs';
import { cacheFolder, run } from './project.mjs';

const nodeFolder = join(cacheFolder, 'windows-node');
const prefix = join(cacheFolder, 'wine');

export const windowsNode = join(nodeFolder, 'node.exe');

/** The overrides keep Wine from offering to download .NET and a browser engine. */
export const wineEnvironment = { WINEPREFIX: prefix, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };

/** Why Windows's Node cannot be run here, with advice; undefined if it can. */
export function obstacleToWine() {
  if (!findOnPath('wine')) return 'They need Wine: on Debian, `apt-get install wine wine64`.';
  if (existsSync(windowsNode) || findOnPath('micromamba')) return undefined;
  return "They need micromamba, to fetch Windows's Node from conda-forge.";
}

export function installWindowsNode() {
  if (existsSync(windowsNode)) return;
  const source = ['--platform', 'win-64', '--override-channels', '-c', 'conda-forge'];
  run('micromamba', ['create', '--yes', '--quiet', '-p', nodeFolder, ...source, '--no-deps', 'nodejs=20']);
}

/** Wine shows the root of this machine as drive Z. */
export function windowsPath(path) {
  return `Z:${path.replaceAll('/', '\\')}`;
}
