import { joinPath } from './paths';
import type { FileStore } from './store';

/**
 * A directory and those below it that `./...` covers. As in Go, links to directories are not followed,
 * so no loop of links can trap the walk. Unlike in Go, nested modules are entered.
 */
export function directoriesBelow(store: FileStore, root: string): string[] {
  const below = store
    .list(root)
    .filter(({ name, kind }) => kind === 'directory' && !isSkipped(name))
    .flatMap(({ name }) => directoriesBelow(store, joinPath(root, name)));
  return [root, ...below];
}

function isSkipped(name: string): boolean {
  return /^(?:[._]|(?:vendor|testdata|node_modules)$)/.test(name);
}
