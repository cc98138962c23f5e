import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { nodeOptions } from '../../server/src/host/node';
import { importPathsOf } from '../../server/src/syntax/walk';
import { goCommand, goroot, needsGo } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { namesOf } from './support';

function go(args: string[], variables: Record<string, string> = {}): string[] {
  const env = { ...process.env, GOTOOLCHAIN: 'local', ...variables };
  return execFileSync(goCommand, args, { env, cwd: goroot, encoding: 'utf8' }).trim().split('\n');
}

test('finds what go env reports', needsGo, () => {
  const { moduleCache, target, environment } = nodeOptions();
  const reported = go(['env', 'GOMODCACHE', 'GOOS', 'GOARCH', 'CGO_ENABLED']);
  assert.deepEqual([moduleCache, target.goos, target.goarch, environment!.CGO_ENABLED], reported);
});

/** `WORKSPACE_ORACLE=js/wasm,plan9/386` compares other targets. */
for (const platform of process.env.WORKSPACE_ORACLE?.split(',') ?? ['linux/amd64', 'windows/386']) {
  test(`the standard library for ${platform} has the files and imports that go list gives`, needsGo, () => {
    const [goos = '', goarch = ''] = platform.split('/');
    const workspace = nodeWorkspace({ goos, goarch });
    const format =
      '{{.ImportPath}}|{{.Dir}}|{{join .GoFiles " "}} {{join .CgoFiles " "}}|{{join .Imports " "}}';
    const lines = go(['list', '-e', '-f', format, 'std'], { GOOS: goos, GOARCH: goarch });
    assert.ok(lines.length > 100);
    for (const [importPath, directory, names, imports] of lines.map((line) => line.split('|'))) {
      const files = names!.split(' ').filter(Boolean).sort();
      if (files.length === 0) continue;
      const { pkg } = workspace.file(`${directory}/${files[0]}`);
      assert.deepEqual([pkg.importPath, namesOf(pkg.files)], [importPath, files]);
      const resolved = new Set(
        pkg.files.flatMap(importPathsOf).map((path) => pkg.resolveImport(path)?.importPath),
      );
      resolved.delete(undefined);
      const expected = imports!.split(' ').filter((path) => !['', 'C', 'unsafe'].includes(path));
      assert.deepEqual(resolved, new Set(expected), importPath);
    }
  });
}
