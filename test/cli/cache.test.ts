import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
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
func discount(item stock.Item) { stock.Outer(&item) }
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
  return { records, check, edit };
}

test('an edit is seen by a run that has a record from several threads', () => {
  const { records, check, edit } = project();
  assert.deepEqual(check('--jobs', '2'), []);
  assert.equal(readdirSync(records).length, 1);
  edit('stock/stock.go', 'println(item.Price)', 'item.Price = 0');
  assert.deepEqual(check('--jobs', '2'), ['shop.go:3 lost-param-write']);
});

test('a damaged record is replaced, and --no-cache leaves none', () => {
  const { records, check, edit } = project();
  check('--no-cache');
  assert.equal(existsSync(records), false);
  check();
  const record = join(records, readdirSync(records)[0]!);
  writeFileSync(record, readFileSync(record).subarray(0, 500));
  edit('stock/stock.go', 'println(item.Price)', 'item.Price = 0');
  assert.deepEqual(check(), ['shop.go:3 lost-param-write']);
});
