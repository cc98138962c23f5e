import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hoverAt } from '../../server/src/explain/hover';
import { FileCheck } from '../../server/src/service/check';
import { unreadLinesOf } from '../../server/src/service/faults';
import { fixAll } from '../../server/src/service/fix-all';
import { EditGate } from '../../server/src/service/gate';
import { Service } from '../../server/src/service/service';
import { FileImports } from '../../server/src/types/imports';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

async function open(text: string, go = false) {
  const at = await fixture(text, { go });
  const service = new Service(at.workspace);
  const findings = new FileCheck(service, at.file.path).findings();
  return {
    at,
    service,
    warnings: findings.map(({ rule, node }) => `${at.file.lines.lineOf(node.start)} ${rule}`),
    hover: hoverAt(service.cache, at, at.cursor, { format: 'text' })?.markdown ?? '',
  };
}

test('bare statements are explained and checked at their own positions', async () => {
  const { warnings, hover } = await open('// A comment.\nvar p *int\nfmt.Println(*$0p)\n');
  assert.deepEqual(warnings, ['3 nil-deref']);
  assert.match(hover, /^`p` is nil here \(line 2\)/);
});

const item = 'type Item struct{ n int }\n';
const copied = `${item}items := []Item{{1}}\nfirst := items[0]\nfirst.n++\n`;

const warned = {
  'a copy whose original is used afterwards': [`${copied}println(items[0].n)`, '4 lost-copy-write'],
  'a loop at the very end': [`${item}for _, v := range []Item{{1}} {\n\tv.n++\n}`, '3 lost-range-write'],
  'a function among statements': [
    `x := Item{}\n${item}func (i Item) f() { i.n++ }\nx.f()`,
    '3 lost-receiver-write',
  ],
  'a function with a broken signature': [`${item}func f(i Item, b {\n\ti.n++\n}`, '3 lost-param-write'],
  'a line above a half-typed one': ['var m map[int]int\nm[1] = 1\nprintln(m[', '2 nil-map-write'],
  'a copy above a half-typed line that does not name it': [
    `${item}func f(i Item) {\n\ti.n++\n\tprintln(1,\n}`,
    '3 lost-param-write',
  ],
  'a copy above a block that was just opened': [
    `${item}func f(i Item, ok bool) {\n\ti.n++\n\tif ok {\n}`,
    '3 lost-param-write',
  ],
  'a bare copy above a block that was just opened': [
    `${copied}println(items)\nif true {`,
    '4 lost-copy-write',
  ],
  'a line below one that a comment ignores': [
    '//pointee:ignore nil-deref\nvar p *int\n*p = 1',
    '3 nil-deref',
  ],
};

for (const [name, [text, warning]] of Object.entries(warned)) {
  test(`warns of ${name}`, async () => assert.deepEqual((await open(text)).warnings, [warning]));
}

const unwarned = {
  'a copy where the fragment stops': copied,
  'a copy that is returned': `${copied}return first, items`,
  'a copy in a function that stops short': `${item}func f(i Item) {\n\ti.n++\n`,
  'a copy before dots': `${item}func f(i Item) {\n\ti.n++\n\t...\n}`,
  'a copy before a comment that stands for code': `${item}func f(i Item) {\n\ti.n++\n\t// ...\n}`,
  'a copy that a half-typed line names': `${item}func f(i Item) {\n\ti.n++\n\tprintln(i.\n}`,
  'a pointer after dots': 'var p *int\n...\n*p = 1',
  'a pointer after a test whose handling is left out': 'var p *int\nif p == nil {\n\t// handle it\n}\n*p = 1',
  'a response after an error whose handling is left out':
    'resp, err := http.Get("/")\nif err != nil {\n\t// handle the error\n}\ndefer resp.Body.Close()',
  'the result of a function whose body is left out': 'func get() *int { ... }\n*get() = 1',
  'a field that dots may set': 'type T struct{ m map[int]int }\nt := T{...}\nt.m[1] = 1',
  'a global that the rest of the program may set': 'var m map[int]int\nfunc add() { m[1] = 1 }',
  'a global that a half-typed line may set':
    'package main\nvar m map[int]int\nfunc setUp() { fill(&m, }\nfunc add() { m[1] = 1 }',
  'a global that omitted code may set':
    'package main\nvar m map[int]int\nfunc init() { ... }\nfunc add() { m[1] = 1 }',
};

for (const [name, text] of Object.entries(unwarned)) {
  test(`is silent on ${name}`, async () => assert.deepEqual((await open(text)).warnings, []));
}

test('a standard package needs no import, and its members tell which one is meant', needsGo, async () => {
  const { warnings } = await open('var a sync.Mutex\na.Lock()\nb := a\nb.Lock()', true);
  assert.deepEqual(warnings, ['3 lock-copy']);
  assert.match((await open('$0n, _ := rand.Prime(rand.Reader, 8)', true)).hover, /pointer/);
  assert.match((await open('package main\nfunc main() { $0b := bytes.Clone(nil) }', true)).hover, /slice/);
});

test('a variable that is not shown is not taken for a package', needsGo, async () => {
  const { at } = await open('list.Append(1)\nbytes.Clone(nil)', true);
  const imports = new FileImports(at.pkg, at.file);
  assert.deepEqual([imports.leftOut('list'), imports.leftOut('bytes')?.importPath], [undefined, 'bytes']);
});

test('fragments in one folder do not see each other', async () => {
  const { hover } = await open('type T struct{ a, b int }\n//- other.go\ntype T *int\nfunc f($0t T) {}');
  assert.match(hover, /pointer, 8 B/);
});

const fixes = {
  'keeps the margin and the indentation': [
    '  xs := []int{1}\n  for _, x := range xs {\n      x++\n  }\n  var m map[int]int\n  m[0] = xs[0]\n',
    '  xs := []int{1}\n  for i := range xs {\n      xs[i]++\n  }\n  m := make(map[int]int)\n  m[0] = xs[0]\n',
  ],
  'reaches a caller among the statements': [
    'n := 1\nfunc inc(n int) { n++ }\ninc(n)\nprintln(“n:”, n)\n...\n',
    'n := 1\nfunc inc(n *int) { *n++ }\ninc(&n)\nprintln(“n:”, n)\n...\n',
  ],
  'adds no import where there is none': [
    'a := make([]int, 1, 4)\nb := append(a, 1)\nc := append(a, 2)\nprintln(b[1], c[1])\n',
    'a := make([]int, 1, 4)\nb := append(a, 1)\nc := append(slices.Clip(a), 2)\nprintln(b[1], c[1])\n',
  ],
};

for (const [name, [before, after]] of Object.entries(fixes)) {
  test(`a fix ${name}`, async () => {
    const { service, at } = await open(before);
    const gate = new EditGate(service.workspace, { isChosen: () => true });
    assert.equal(fixAll(service, [at.file.path], { hints: false, gate }).rewrites[0]?.after, after);
  });
}

const statuses = {
  'x := “a”\n...\n': [],
  'x := 1\n$ go run .\n': ['Line 2 could not be read: “$ go run .”.'],
  'package p\nfunc f() {\n\tg()\n': ['A } is missing after line 3.'],
  'package p\ntype T struct {\n\ta []\n}\n': ['Line 2 could not be read: “type T struct {”.'],
  '@\n@\n@\n@\n@\n': [
    ...[1, 2, 3].map((line) => `Line ${line} could not be read: “@”.`),
    '2 more could not be read.',
  ],
};

for (const [text, sentences] of Object.entries(statuses)) {
  test(`says what it could not read of ${JSON.stringify(text)}`, async () => {
    assert.deepEqual(unreadLinesOf((await fixture(text)).file), sentences);
  });
}

test('a function that is left out may set a bare `var`, but no other variable', async () => {
  assert.deepEqual((await open('var p *int\nsetUp()\nprintln(*p)\n')).warnings, []);
  assert.deepEqual((await open('p := (*int)(nil)\nsetUp()\nprintln(*p)\n')).warnings, ['3 nil-deref']);
});
