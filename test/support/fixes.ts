import assert from 'node:assert/strict';
import { posix } from 'node:path';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/edit/apply';
import type { Fix } from '../../server/src/edit/fix';
import { siteOf, type NodeOf, type Site } from '../../server/src/edit/site';
import type { Node } from '../../server/src/syntax/ast';
import { declarationAt, pathTo } from '../../server/src/syntax/walk';
import type { Home, Variable } from '../../server/src/types/entity';
import { fixture, type Fixture } from './fixture';
import { makeFolder, type Files } from './folder';
import { runGo, unformattedFiles } from './go';
import { needsGo } from './needs';

/** What stands at `$0`. */
export interface Cursor extends Fixture {
  readonly home: Home;
  readonly site: Site;
  /** The innermost node of one of the kinds. */
  node<Kind extends Node['kind']>(...kinds: Kind[]): NodeOf<Kind>;
  variable(): Variable;
}

export type Builder = (cursor: Cursor) => Fix;

const results: Files = {};
let resultCount = 0;

/**
 * Tests a fix on a fixture written as a diff: a line that starts with `-` is only there before, and one that
 * starts with `+` only after. A first file with no package clause is in package `m`.
 */
export function fixes(name: string, builder: Builder, diff: string): void {
  const before = sideOf(diff, '+');
  const after = sideOf(diff, '-').replace('$0', '');
  test(name, optionsFor(diff), async () => {
    const cursor = await cursorIn(before);
    const files = filesAfter(builder(cursor), before);
    assert.equal(joinFiles(files), after);
    keepForGo(files);
  });
}

/** Tests that the fix is disabled, for the reason. */
export function refuses(name: string, builder: Builder, source: string, reason: RegExp): void {
  test(name, optionsFor(source), async () => {
    const fix = builder(await cursorIn(sideOf(source, '+')));
    assert.ok('disabled' in fix, `"${fix.title}" is not disabled`);
    assert.match(fix.disabled, reason);
  });
}

/** Call last: real Go then judges what each `fixes` of the test file gave. */
export function resultsSatisfyGo(): void {
  test('every result compiles and is gofmt-clean', needsGo, () => {
    assert.ok(resultCount > 0);
    const cwd = makeFolder(results);
    const modules = Array.from({ length: resultCount }, (_, index) => `./m${index}`);
    runGo(cwd, 'work', 'init', ...modules);
    const vetted = runGo(
      cwd,
      'vet',
      '-assign',
      '-unreachable',
      '-copylocks',
      ...modules.map((module) => `${module}/...`),
    );
    assert.deepEqual(vetted, { status: 0, output: '' });
    assert.deepEqual(unformattedFiles(cwd), []);
  });
}

export async function cursorIn(source: string): Promise<Cursor> {
  const loaded = await fixture(source, { go: importsStandardLibrary(source) });
  const declaration = declarationAt(loaded.file, loaded.cursor)!;
  const home = { pkg: loaded.pkg, declaration };
  const site = siteOf(home);
  const innermost = pathTo(declaration, loaded.cursor).at(-1)!;
  const node: Cursor['node'] = (...kinds) => site.enclosing(innermost, ...kinds)!;
  return { ...loaded, home, site, node, variable: () => site.variableOf(node('Ident'))! };
}

/** The text of each file that the fix edits, by path. */
export function editedFiles(fix: Fix): Map<string, string> {
  assert.ok('edits' in fix, `disabled: ${'disabled' in fix && fix.disabled}`);
  const files = new Set(fix.edits.map(({ file }) => file));
  const editsOf = (path: string) => fix.edits.filter(({ file }) => file.path === path);
  return new Map([...files].map(({ path, text }) => [path, applyEdits(text, editsOf(path))]));
}

function filesAfter(fix: Fix, before: string): [string, string][] {
  const edited = new Map([...editedFiles(fix)].map(([path, text]) => [posix.relative('/m', path), text]));
  const parts = ['main.go', ...before.replace('$0', '').split(/^\/\/- (\S+)\n/m)];
  return parts.flatMap((name, index) => (index % 2 ? [] : [[name, edited.get(name) ?? parts[index + 1]!]]));
}

function joinFiles(files: [string, string][]): string {
  return files.map(([name, text], index) => (index > 0 ? `//- ${name}\n${text}` : text)).join('');
}

/** Each result becomes a module of its own name, so that one run of Go can check them all. */
function keepForGo(files: [string, string][]): void {
  const module = `m${resultCount++}`;
  results[`${module}/go.mod`] = `module ${module}\n\ngo 1.26\n`;
  for (const [name, text] of files) {
    results[`${module}/${name}`] = text.replace(/(?<=^module |")m(?=$|\/|")/gm, module);
  }
}

function sideOf(diff: string, without: '+' | '-'): string {
  const lines = diff.split('\n').slice(1);
  const kept = lines.filter((line) => !line.startsWith(without)).map((line) => line.replace(/^[+-]/, ''));
  const text = kept.join('\n');
  return /^(\/\/go:build.*\n\n)?package /.test(text) ? text : `package m\n\n${text}`;
}

function importsStandardLibrary(source: string): boolean {
  return /^[+-]?(import )?\t?(\w+ |\. )?"(?!m["/])[\w/]+"/m.test(source);
}

function optionsFor(source: string): object {
  return importsStandardLibrary(source) ? needsGo : {};
}
