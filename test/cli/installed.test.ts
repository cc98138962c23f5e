// The command as it is once installed: a copy of the bundle, perhaps run by a user who may not write everywhere.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { createMessageConnection, type InitializeResult } from 'vscode-languageserver/node';
import { cliPath } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { needsUnix } from '../support/needs';
import { lostWrite } from '../support/samples';

const dist = dirname(cliPath);
const scripts = readdirSync(dist).filter((name) => /^(cli|main|worker|part-.*)\.js$/.test(name));

/** Without tree-sitter, which valid code must not need. */
function install(chosen = scripts): string {
  const names = [...chosen, 'gofmt.wasm'];
  return makeFolder({
    ...Object.fromEntries(names.map((name) => [name, readFileSync(join(dist, name))])),
    'unprivileged.js': 'if (process.getuid() === 0) process.setuid(65534);',
  });
}

function check(installation: string, project: string, nodeFlags: string[] = [], variables = {}) {
  const args = [...nodeFlags, join(installation, 'cli.js'), 'check', './...'];
  const env = { ...process.env, FORCE_COLOR: undefined, ...variables };
  return spawnSync(process.execPath, args, { cwd: project, env, encoding: 'utf8' });
}

/** No mode keeps root from anything, so root runs it as nobody. */
function checkUnprivileged(installation: string, project: string) {
  for (const folder of [dirname(project), project, installation]) chmodSync(folder, 0o755);
  chmodSync(installation, 0o555);
  try {
    return check(installation, project, ['--require', join(installation, 'unprivileged.js')]);
  } finally {
    chmodSync(installation, 0o755);
  }
}

const oneWarning = () => makeFolder({ 'go.mod': goMod, 'main.go': lostWrite });

test('a start writes nothing beside the bundle, and a compile cache that is damaged is passed over', () => {
  const [installation, project, cache] = [install(), oneWarning(), makeFolder()];
  const before = readdirSync(installation);
  const run = () => check(installation, project, [], { NODE_COMPILE_CACHE: cache });
  const first = run();
  assert.match(first.stdout, /^main\.go:7:3: /);
  assert.deepEqual(readdirSync(installation), before);
  for (const entry of readdirSync(cache, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  )) {
    const path = join(entry.parentPath, entry.name);
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(0xff, bytes.length >> 1, (bytes.length * 3) >> 2));
  }
  const { stdout, stderr } = run();
  assert.deepEqual([stdout, stderr], [first.stdout, first.stderr]);
});

test('the bundle is ASCII, which Node holds in half the memory and reads sooner', () => {
  const bundle = scripts.map((name) => readFileSync(join(dist, name), 'utf8')).join('\n');
  assert.equal(/[^\0-\x7f].{0,40}/.exec(bundle)?.[0], undefined);
});

/** The scripts that hold no source from that part of server/src. */
function scriptsWithout(part: string): string[] {
  const kept = scripts.filter((name) => {
    const { sources } = JSON.parse(readFileSync(join(dist, `${name}.map`), 'utf8')) as { sources: string[] };
    return !sources.some((source) => source.includes(`server/src/${part}`));
  });
  assert.notDeepEqual(kept, scripts);
  return kept;
}

async function initialize(installation: string): Promise<InitializeResult> {
  const server = spawn(process.execPath, [join(installation, 'cli.js'), 'lsp']);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  server.once('exit', () => connection.dispose());
  try {
    const params = { processId: null, rootUri: null, capabilities: {} };
    return await connection.sendRequest<InitializeResult>('initialize', params);
  } finally {
    server.kill();
  }
}

test('a check does not load the tracer', () => {
  assert.match(check(install(scriptsWithout('trace/')), oneWarning()).stdout, /^main\.go:7:3: /);
});

for (const late of ['trace/', 'rules/catalogue.ts']) {
  test(`the server starts without ${late}`, async () => {
    assert.equal((await initialize(install(scriptsWithout(late)))).serverInfo?.name, 'Pointee');
  });
}

test('a changed bundle of the same length is not run from an old cache', () => {
  const [installation, project] = [install(), oneWarning()];
  const bundle = join(installation, 'main.js');
  appendFileSync(bundle, "\nconsole.error('old')");
  assert.match(check(installation, project).stderr, /^old$/m);
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/'old'\)$/, "'new')"));
  assert.match(check(installation, project).stderr, /^new$/m);
});

test('it runs from a folder that it may not write to', needsUnix, () => {
  const installation = install();
  const { status, stdout } = checkUnprivileged(installation, oneWarning());
  assert.match(stdout, /^main\.go:7:3: /);
  assert.equal(status, 1);
});

test('a file or folder that it may not read is named, and costs only itself', needsUnix, (t) => {
  const project = makeFolder({
    'go.mod': goMod,
    'main.go': lostWrite,
    'secret.go': 'package main\n',
    'locked/a.go': 'package locked\n',
  });
  for (const name of ['secret.go', 'locked']) chmodSync(join(project, name), 0);
  t.after(() => chmodSync(join(project, 'locked'), 0o755));
  const { status, stdout, stderr } = checkUnprivileged(install(), project);
  assert.match(stdout, /^main\.go:7:3: /);
  assert.match(stderr, /cannot read \S*secret\.go: permission denied/);
  assert.match(stderr, /cannot read \S*locked: permission denied/);
  assert.equal(status, 2);
});
