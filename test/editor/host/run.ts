import { join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { root } from '../../../scripts/lib/project.mjs';
import { goMod, makeFolder } from '../../support/folder';

/** Runs suite.ts inside an editor's extension host. With no executable, desktop VS Code is downloaded. */
export async function runHostSuite(vscodeExecutablePath?: string): Promise<number> {
  // Inside the checkout, so that the host gives the suite the extension's own API, and it finds mocha.
  const extensionTestsPath = join(root, 'test-results/host-suite.cjs');
  await build({
    entryPoints: [join(__dirname, 'suite.ts')],
    outfile: extensionTestsPath,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
  });
  return runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: root,
    extensionTestsPath,
    launchArgs: [makeFolder({ 'go.mod': goMod })],
  });
}
