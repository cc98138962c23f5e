// Builds everything and writes the .vsix into the project's root, or to the path given.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { extensionPage } from './lib/extension-page.mjs';
import { manifest, root, run } from './lib/project.mjs';

const readmePath = 'dist/README.md';

run(process.execPath, ['scripts/build.mjs']);
const source = readFileSync(join(root, 'media/extension-page.md'), 'utf8');
writeFileSync(join(root, readmePath), extensionPage(source, process.env));
const { createVSIX } = await import('@vscode/vsce');
await createVSIX({
  cwd: root,
  packagePath: resolve(root, process.argv[2] ?? `${manifest.name}-${manifest.version}.vsix`),
  readmePath,
  // Everything is bundled.
  dependencies: false,
  allowMissingRepository: true,
});
