import type { GoSettings } from '../../server/src/host/find-go';
import { locateFormatter } from '../../server/src/host/formatter';
import { nodeFileSystem, nodeOptions } from '../../server/src/host/node';
import { locateTreeSitter } from '../../server/src/host/tree-sitter';
import { Workspace } from '../../server/src/workspace/workspace';

/** A workspace on the real disk. */
export function nodeWorkspace(settings: GoSettings = {}): Workspace {
  locateFormatter();
  locateTreeSitter();
  return new Workspace(nodeFileSystem, nodeOptions(settings));
}
