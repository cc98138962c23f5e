import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { affectedBy, Sources } from '../../server/src/cli/cache/changes';
import { outlineOf } from '../../server/src/cli/cache/outline';
import { toWorkspacePath } from '../../server/src/host/disk';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';

const FILES = {
  'go.mod': goMod,
  'filler.go': `package m\n${Array.from({ length: 100 }, (_, n) => `func filler${n}() {}\n`).join('')}`,
  'stock/stock.go': `package stock
type Item struct{ Price int }
func inner(item *Item) { println(item.Price) }
func Outer(item *Item) { inner(item) }
`,
  'shop.go': `package m
import "m/stock"
type Shop struct{ names map[string]bool }
func open() *Shop { shop := &Shop{}; shop.names = map[string]bool{}; return shop }
func (s *Shop) add(name string) { s.names[name] = true }
func discount(item stock.Item) { stock.Outer(&item) }
func find(items []stock.Item) *stock.Item { for _, item := range items { return &item }; return nil }
func show(items []stock.Item) { println(find(items).Price) }
type Till struct{ sum *int }
func (t Till) reset() { *t.sum = 0 }
func spare(n int) { later(&n) }
`,
};

function project() {
  const folder = makeFolder(FILES);
  const records = join(makeFolder(), 'pointee', 'check');
  const check = (...flags: string[]) => {
    const { stdout } = runCli(folder, ['check', './...', '--format', 'json', ...flags], {
      XDG_CACHE_HOME: join(records, '../..'),
    });
    return JSON.parse(stdout).map(
      ({ file, line, rule }: Record<string, string>) => `${file}:${line} ${rule}`,
    );
  };
  const edit = (name: string, from: string, to: string) => {
    const path = join(folder, name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  };
  return { folder, records, check, edit };
}

test('each kind of edit is seen by a run that has a record of the one before', () => {
  const { folder, records, check, edit } = project();
  const expected = new Set<string>();
  const expect = (finding: string) => assert.deepEqual(new Set(check()), expected.add(finding));
  assert.deepEqual(check(), []);
  assert.equal(readdirSync(records).length, 1);

  edit('stock/stock.go', 'println(item.Price)', 'item.Price = 0');
  expect('shop.go:6 lost-param-write');
  edit('shop.go', 'shop.names = map[string]bool{}; ', '');
  expect('shop.go:5 nil-map-write');
  edit('shop.go', 'println(find(items).Price)', 'find(items).Price = 1');
  expect('shop.go:7 range-copy-address');
  edit('filler.go', 'func filler0() {}', 'func later(n *int) { *n = 1 }');
  expect('shop.go:11 lost-param-write');

  writeFileSync(join(folder, 'more.go'), 'package m\nfunc more(n int) { n++ }\n');
  expect('more.go:2 lost-param-write');
  rmSync(join(folder, 'more.go'));
  expected.delete('more.go:2 lost-param-write');
  assert.deepEqual(new Set(check()), expected);
  assert.deepEqual(new Set(check('--no-cache')), expected);
});

test('a damaged record is replaced, and --no-cache leaves none', () => {
  const { records, check, edit } = project();
  check('--no-cache');
  assert.equal(existsSync(records), false);
  check();
  const record = join(records, readdirSync(records)[0]!);
  writeFileSync(record, readFileSync(record, 'utf8').slice(0, 500));
  edit('stock/stock.go', 'println(item.Price)', 'item.Price = 0');
  assert.deepEqual(check(), ['shop.go:6 lost-param-write']);
});

function affectedNames(name: string, from: string, to: string) {
  const { folder, edit } = project();
  const paths = ['filler.go', 'shop.go', 'stock/stock.go'].map((file) => toWorkspacePath(join(folder, file)));
  const path = toWorkspacePath(join(folder, name));
  const before = outlineOf(new Sources(paths).file(path));
  edit(name, from, to);
  const affected = affectedBy(new Sources(paths), new Map([[path, before]]));
  return affected && [...affected].flatMap(({ names }) => names).sort();
}

test('an edit to a body touches only the functions that lead to it', () => {
  assert.deepEqual(affectedNames('stock/stock.go', 'println(item.Price)', ''), [
    'Outer',
    'discount',
    'inner',
  ]);
  assert.deepEqual(affectedNames('shop.go', 'func open', '// A comment.\n\nfunc open'), []);
  assert.deepEqual(affectedNames('shop.go', 'func open', '// Its doc comment.\nfunc open'), ['open']);
});

test('an edit to a type, an import, a directive or the header of a method touches everything', () => {
  assert.equal(affectedNames('shop.go', 'sum *int', 'sum *int8'), undefined);
  assert.equal(affectedNames('shop.go', 'import "m/stock"', 'import stock "m/other"'), undefined);
  assert.equal(affectedNames('shop.go', 'func open', '//go:linkname open\nfunc open'), undefined);
  assert.equal(affectedNames('shop.go', '(t Till)', '(t *Till)'), undefined);
});

test('an edit to a doc comment rechecks the callers that read it', () => {
  const { folder, check, edit } = project();
  writeFileSync(
    join(folder, 'stock/shelf.go'),
    'package stock\nvar first *Item\n// First gives the first item.\nfunc First() *Item { return first }\n',
  );
  writeFileSync(
    join(folder, 'sale.go'),
    'package m\nimport "m/stock"\nfunc sale() { stock.First().Price = 1 }\n',
  );
  assert.deepEqual(check(), []);
  edit('stock/shelf.go', 'first item.', 'first item, which must not be modified.');
  assert.deepEqual(check(), ['sale.go:3 cached-object-write']);
});
