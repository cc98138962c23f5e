// Builds everything and writes the .vsix into the project's root, or to the path given.
import { resolve } from 'node:path';
import { manifest, root, run } from './lib/project.mjs';

run(process.execPath, ['scripts/build.mjs']);
const { createVSIX } = await import('@vscode/vsce');
await createVSIX({
  cwd: root,
  packagePath: resolve(root, process.argv[2] ?? `${manifest.name}-${manifest.version}.vsix`),
  // Everything is bundled, and the project has no public address to point the README's links at.
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
