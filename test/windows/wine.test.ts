// Runs the tests of the server and of --fix again on Windows's own Node, under Wine.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, before, test } from 'node:test';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/lib/project.mjs';
import { windowsNode, windowsPath, wineEnvironment } from '../../scripts/lib/wine.mjs';
import { goroot } from '../support/needs';

const suites = [
  'lsp/start-up',
  'lsp/code-actions',
  'lsp/edit-gate',
  'lsp/diagnostics',
  'lsp/check-workspace',
  'lsp/memory',
  'cli/fix',
];

/** As deep below the root as test/support, so that the bundles find dist/ by the same relative path. */
const outdir = join(root, 'test-results', 'windows');
const env = { ...process.env, ...wineEnvironment, GOROOT: goroot && windowsPath(goroot) };

before(() => {
  assert.equal(spawnSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' }).status, 0);
});
// This ends the processes of this prefix alone.
after(() => spawnSync('wineserver', ['-k'], { env, stdio: 'ignore' }));

for (const suite of suites) {
  test(`${suite} passes on Windows`, (t) => {
    const outfile = join(outdir, `${basename(suite)}.cjs`);
    const entryPoints = [join(root, 'test', `${suite}.test.ts`)];
    buildSync({ entryPoints, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });

    // Under Wine, Node cannot write to a Unix pipe. What a failing run has printed ends up here too.
    const log = openSync(`${outfile}.log`, 'w');
    // Now and then Wine never closes the pipes of a server that has ended, and Node would wait for that.
    const args = [windowsNode, '--test-force-exit', '--test-reporter=tap', windowsPath(outfile)];
    const { status } = spawnSync('wine', args, {
      env: { ...env, CI: undefined, NODE_TEST_CONTEXT: undefined },
      stdio: ['ignore', log, log],
      timeout: 120_000,
    });
    closeSync(log);
    const output = readFileSync(`${outfile}.log`, 'utf8');
    assert.equal(status, 0, output);
    assert.match(output, /^# pass [1-9]/m);
    t.diagnostic(output.match(/^# (?:pass|skipped) \d+/gm)!.join(', '));
  });
}
