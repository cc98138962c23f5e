import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { alternativesOf, regExpOf } from '../../server/src/library/pattern';
import { LIBRARY } from '../../server/src/library/table';
import { goCommand, goroot, needsGo } from '../support/needs';

test('a pattern has alternatives, wildcards within one name, and trees of packages', () => {
  assert.deepEqual(alternativesOf('{a,b}.{X,Y}'), ['a.X', 'a.Y', 'b.X', 'b.Y']);
  const matching = (pattern: string, names: string): string[] =>
    names.split(' ').filter((name) => regExpOf(pattern).test(name));
  assert.deepEqual(matching('fmt.Print*', 'fmt.Print fmt.Printf fmt.Printer.Do fmtxPrint x/fmt.Print'), [
    'fmt.Print',
    'fmt.Printf',
  ]);
  assert.deepEqual(matching('net/...', 'net net/http/pprof network'), ['net', 'net/http/pprof']);
});

test('no described function has two rows, or a wildcard', () => {
  const names = Object.keys(LIBRARY.functions).flatMap(alternativesOf);
  assert.deepEqual(
    names.filter((name, index) => names.indexOf(name) !== index || name.includes('*')),
    [],
  );
});

describe('the installed Go', needsGo, () => {
  const folders = new Map<string, string>();

  before(() => {
    const source = join(goroot!, 'src');
    const standard = execFileSync(goCommand, ['list', 'std'], { encoding: 'utf8' }).trim().split('\n');
    for (const importPath of standard) folders.set(importPath, join(source, importPath));
    const errgroup = 'golang.org/x/sync/errgroup';
    folders.set(errgroup, join(source, 'cmd/vendor', errgroup));
  });

  function missing(rows: object, namesFor: (pattern: string) => string[]): string[] {
    return Object.keys(rows)
      .flatMap(alternativesOf)
      .filter((pattern) => {
        const regExp = regExpOf(pattern);
        return !namesFor(pattern).some((name) => regExp.test(name));
      });
  }

  function declaredIn(find: (source: string) => string[]): (pattern: string) => string[] {
    return (pattern) => {
      const importPath = pattern.slice(0, pattern.indexOf('.', pattern.lastIndexOf('/')));
      const folder = folders.get(importPath);
      if (!folder) return ['error.Error'];
      return readdirSync(folder)
        .filter((name) => /(?<!_test)\.go$/.test(name))
        .flatMap((name) => find(readFileSync(join(folder, name), 'utf8')))
        .map((name) => `${importPath}.${name}`);
    };
  }

  test('has each package', () => {
    assert.deepEqual(
      missing(LIBRARY.packages, () => [...folders.keys()]),
      [],
    );
  });

  test('has each type', () => {
    assert.deepEqual(missing(LIBRARY.types, declaredIn(typesIn)), []);
  });

  test('has each function and method', () => {
    assert.deepEqual(missing({ ...LIBRARY.functions, ...LIBRARY.readOnly }, declaredIn(functionsIn)), []);
  });

  test('lacks a misspelt name, and a method under a type that only inherits it', () => {
    const wrong = { 'os.{Exit,Exitt}': {}, 'testing.T.Fatal': {}, 'nowhere.Do': {} };
    assert.deepEqual(missing(wrong, declaredIn(functionsIn)), ['os.Exitt', 'testing.T.Fatal', 'nowhere.Do']);
  });
});

function typesIn(source: string): string[] {
  return [...source.matchAll(/^type (\w+)/gm)].map(([, name]) => name);
}

/** Go's sources are formatted, so patterns are enough, and the check does not rest on Pointee's own parser. */
function functionsIn(source: string): string[] {
  const declared = [...source.matchAll(/^func (?:\((?:\w+ )?\*?(\w+)(?:\[.*?\])?\) )?(\w+)/gm)].map(
    ([, receiver, name]) => (receiver ? `${receiver}.${name}` : name),
  );
  const abstract = [...source.matchAll(/^type (\w+) interface \{(.*?)^\}/gms)].flatMap(([, type, body]) =>
    [...body.matchAll(/^\t(\w+)\(/gm)].map(([, name]) => `${type}.${name}`),
  );
  return [...declared, ...abstract];
}
