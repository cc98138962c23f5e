// Ways for a team to hear only of new findings: a baseline, a revision, and what CI shows.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runCli } from '../support/cli';
import { type Files, goMod, makeFolder, writeFiles } from '../support/folder';

const types = 'package shop\n\ntype Item struct{ Price int }\n';
const lost = (name: string, ...writes: string[]) =>
  `func ${name}(cart []Item) {\n${writes.map((write) => `\tfor _, item := range cart {\n\t\t${write}\n\t}\n`).join('')}}\n`;
const shop = `${types}\n${lost('discount', 'item.Price = 0')}`;

function check(folder: string, ...args: string[]) {
  const result = runCli(folder, ['check', ...args]);
  return { ...result, places: result.stdout.match(/^\S+\.go:\d+/gm) ?? [] };
}

function withBaseline(files: Files = { 'shop/shop.go': shop }): string {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  assert.equal(check(folder, './...', '--write-baseline', 'accepted.json').status, 0);
  return folder;
}

function git(folder: string, ...args: string[]): string {
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...author, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

function committed(files: Files): string {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  git(folder, 'init', '-q');
  git(folder, 'add', '.');
  git(folder, 'commit', '-qm', 'Start');
  return folder;
}

test('a baseline has a version, and one finding a line', () => {
  assert.equal(
    readFileSync(join(withBaseline(), 'accepted.json'), 'utf8'),
    `{
  "version": 1,
  "findings": [
    { "file": "shop/shop.go", "in": "discount", "rule": "lost-range-write", "code": "item.Price", "statement": "item.Price = 0" }
  ]
}
`,
  );
});

test('its findings stay out after they are moved, formatted or edited, and a new one like them does not', () => {
  const folder = withBaseline();
  const moved = `package shop\r\n\r\n// Moved.\r\n${lost('discount', 'item . /* why */ Price = 1')}`;
  writeFiles(folder, { 'shop/shop.go': types, 'shop/moved.go': moved });
  assert.equal(check(join(folder, 'shop'), '--baseline', '../accepted.json').status, 0);

  writeFiles(folder, {
    'shop/moved.go': `package shop\n${lost('discount', 'item.Price = 2', 'item.Price = 0')}`,
  });
  assert.deepEqual(check(folder, './...', '--baseline', 'accepted.json').places, ['shop/moved.go:4']);
});

test('the project file names it, and --fix leaves its findings alone', () => {
  const folder = withBaseline();
  writeFiles(folder, { '.pointee.json': '{ "baseline": "accepted.json" }' });
  assert.equal(check(folder, './...', '--fix').status, 0);
  assert.equal(readFileSync(join(folder, 'shop/shop.go'), 'utf8'), shop);
  assert.deepEqual(check(folder, './...', '--no-baseline').places, ['shop/shop.go:7']);
});

test('writing it for one folder keeps the entries of the others, and drops those that are mended', () => {
  const folder = withBaseline({ 'a/shop.go': shop, 'b/shop.go': shop, 'c/shop.go': shop });
  writeFiles(folder, { 'a/shop.go': types });
  rmSync(join(folder, 'c'), { recursive: true });
  check(folder, 'a', '--write-baseline', 'accepted.json');
  const { findings } = JSON.parse(readFileSync(join(folder, 'accepted.json'), 'utf8'));
  assert.deepEqual(
    findings.map(({ file }) => file),
    ['b/shop.go'],
  );
});

test('a baseline that is missing, newer or no baseline is named, and never overwritten', () => {
  const folder = makeFolder({
    'go.mod': goMod,
    'shop.go': shop,
    'newer.json': '{ "version": 2 }',
    'notes.json': '{}',
  });
  for (const [args, message] of [
    [['--baseline', 'gone.json'], /gone\.json does not exist/],
    [['--baseline', 'newer.json'], /newer\.json:1: this Pointee reads version 1 of this file, not 2/],
    [['--write-baseline', 'notes.json'], /notes\.json:1: expected a baseline.*left as it is/],
  ] as const) {
    const { status, stderr } = check(folder, ...args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
  assert.equal(readFileSync(join(folder, 'notes.json'), 'utf8'), '{}');
});

test('--since reports what is new in changed and untracked files, and not what has only moved', () => {
  const folder = committed({ 'shop/shop.go': shop, 'old/shop.go': shop });
  mkdirSync(join(folder, 'new'));
  git(folder, 'mv', 'old/shop.go', 'new/shop.go');
  writeFiles(folder, {
    'shop/shop.go': `${types}\n${lost('tax', 'item.Price++')}\n${lost('discount', 'item.Price = 0')}`,
    'shop/more.go': `package shop\n${lost('round', 'item.Price--')}`,
  });
  const before = [git(folder, 'status', '--porcelain'), readFileSync(join(folder, '.git/index'))];
  const { places, status } = check(folder, './...', '--since', 'HEAD');
  assert.deepEqual([places, status], [['shop/more.go:4', 'shop/shop.go:7'], 1]);
  assert.deepEqual(readFileSync(join(folder, '.git/index')), before[1]);
  assert.equal(git(folder, 'status', '--porcelain'), before[0]);
  assert.deepEqual(check(join(folder, 'shop'), '--since', 'HEAD').places, ['more.go:4', 'shop.go:7']);
});

test('and what a change in another package has caused', () => {
  const user =
    'package use\n\nimport "m/shop"\n\nfunc f() {\n\tfor _, item := range shop.All() {\n\t\titem.Price = 0\n\t}\n}\n';
  const all = (type: string) => `${types}\nvar all []${type}\n\nfunc All() []${type} { return all }\n`;
  const folder = committed({ 'use/use.go': user, 'shop/shop.go': all('*Item') });
  assert.equal(check(folder, './...', '--since', 'HEAD').status, 0);
  writeFiles(folder, { 'shop/shop.go': all('Item') });
  assert.deepEqual(check(folder, './...', '--since', 'HEAD').places, ['use/use.go:7']);
});

test('it names an unknown revision, a shallow clone, and a folder that is no repository', () => {
  const folder = committed({ 'shop.go': shop });
  git(folder, 'commit', '-qm', 'Next', '--allow-empty');
  const shallow = makeFolder();
  git(shallow, 'clone', '-q', '--depth', '1', pathToFileURL(folder).href, '.');
  for (const [where, revision, message] of [
    [folder, 'nowhere', /^pointee: unknown revision nowhere\n$/],
    [shallow, 'HEAD~1', /unknown revision HEAD~1\. This is a shallow clone/],
    [makeFolder({ 'shop.go': shop }), 'HEAD', /not a git repository/],
  ] as const) {
    const { status, stderr } = check(where, '--since', revision);
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
});

test("SARIF's fingerprints survive moved lines, and tell findings that are alike apart", () => {
  const fingerprints = (source: string) => {
    const { runs } = JSON.parse(
      check(makeFolder({ 'go.mod': goMod, 'shop.go': source }), '--format', 'sarif').stdout,
    );
    return runs[0].results.map(({ partialFingerprints }) => partialFingerprints['pointee/v1']);
  };
  const twice = lost('discount', 'item.Price = 0', 'item.Price = 0');
  const before = fingerprints(types + twice);
  assert.equal(new Set(before).size, 2);
  assert.deepEqual(fingerprints(`${types}\n\n// Moved.\n${twice}`), before);
});

test("--format github writes annotations, with paths from the repository's root", () => {
  const folder = makeFolder({ 'go.mod': goMod, 'a,b/100%.go': shop });
  const { stdout, status } = runCli(join(folder, 'a,b'), ['check', '--format', 'github'], {
    GITHUB_WORKSPACE: folder,
  });
  assert.match(
    stdout,
    /^::warning file=a%2Cb\/100%25\.go,line=7,col=3,title=Pointee%3A lost-range-write::`item` is a copy.*\n$/,
  );
  assert.equal(status, 1);
});
