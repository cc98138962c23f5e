import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseFile } from '../../server/src/syntax/file';
import { indexLines } from '../../server/src/syntax/lines';
import { declarationAt, pathTo, textOf } from '../../server/src/syntax/walk';
import { bodyShape, parse } from './support';

test('finds the package, imports and declared names', () => {
  const file = parse(`import ("fmt"; . "math"); import x \`a/b\`; import "\\x69o"
var a, b = 1, func() { var inner int }
const ( c, d = iota, 2; e, f )
type ( G[K, V any] struct{ field int } )
func (g *G[K, V]) method() interface{ m() } {
var unindented int
}
func external()`);
  assert.equal(file.packageName!.name, 'main');
  const imports = file.imports.flatMap(({ specs }) => specs.map(({ name, path }) => [name?.name, path]));
  assert.deepEqual(imports, [
    [undefined, 'fmt'],
    ['.', 'math'],
    ['x', 'a/b'],
    [undefined, 'io'],
  ]);
  const outline = file.declarations.map((d) => [
    d.keyword,
    `${d.names}`,
    d.receiverName,
    d.body() !== undefined,
  ]);
  assert.deepEqual(outline, [
    ['var', 'a,b', undefined, false],
    ['const', 'c,d,e,f', undefined, false],
    ['type', 'G', undefined, false],
    ['func', 'method', 'G', true],
    ['func', 'external', undefined, false],
  ]);
});

test('a brace in the first column need not end a function', () => {
  const bodies = [
    '\tif x {\n}\n\tg()\n',
    '\tif x {\n}\nvar y int\n',
    '\t_ = `\n}\nfunc inString() {\n`\n',
    '\t/*\n}\nfunc inComment() {\n*/\n',
  ];
  for (const body of bodies) {
    const { declarations } = parse(`func f() {\n${body}}\n\nfunc next() {\n}\n`);
    assert.deepEqual(
      declarations.map((declaration) => `${declaration.names} ${declaration.gaps().length > 0}`),
      ['f false', 'next false'],
    );
  }
});

test('lists comments, and nothing in a string', () => {
  const file = parse('// a\r\nvar s = "// b" /* c\n */ // d');
  assert.deepEqual(
    file.comments().map((span) => textOf(file, span)),
    ['// a', '/* c\n */', '// d'],
  );
});

test('CRLF and mixed line ends give the same tree', () => {
  const code = 'func f() {\n\tx := 1 // c\n\tif x > 0 {\n\t\treturn\n\t}\n\tx++\n}\n';
  const expected = bodyShape(parse(code).declarations[0]!);
  for (const variant of [code.replaceAll('\n', '\r\n'), code.replace('return\n', 'return\r\n')]) {
    assert.equal(bodyShape(parse(variant).declarations[0]!), expected);
  }
});

test('an edit in a body replaces only that block, and moves what follows', () => {
  const file = parse('func f() { a() }\nfunc g() { b() }');
  const [f, g] = file.declarations;
  const [header, oldBody, otherBody] = [f!.node(), f!.body(), g!.body()];
  assert.equal(file.update(file.text.replace('a()', 'longer()')), 'bodies');
  assert.ok(file.declarations[0] === f && f!.node() === header && g!.body() === otherBody);
  assert.notEqual(f!.body(), oldBody);
  assert.equal(bodyShape(f!), 'Call(longer)');
  assert.equal(textOf(file, otherBody!.statements[0]!), 'b()');
});

test('says when more than a body has changed, and keeps the other declarations', () => {
  const text = 'package p\nimport "a"\nvar v = 1\nfunc f() {}\nfunc kept() {}';
  const edits = [
    ['package p', 'package q', 'package'],
    ['"a"', '"b"'],
    ['func f', '//go:noinline\nfunc f'],
    ['1', '2'],
    ['f()', 'f(int)'],
    ['f() {}', 'f()'],
    ['var v = 1', ''],
  ];
  for (const [from, to, extent = 'declarations'] of edits) {
    const file = parseFile('/p.go', text);
    const kept = file.declarations.at(-1);
    assert.equal(file.update(text.replace(from!, to!)), extent, from);
    assert.equal(file.declarations.at(-1), kept);
  }
});

test('finds the nodes around a cursor, also just after a name', () => {
  const file = parse('func f(p *T) { p.x = 1 }\n\n\nvar v int');
  const kindsAt = (offset: number) => pathTo(declarationAt(file, offset)!, offset).map(({ kind }) => kind);
  assert.deepEqual(kindsAt(file.text.indexOf('T)')).slice(-3), ['Field', 'StarExpr', 'Ident']);
  assert.deepEqual(kindsAt(file.text.indexOf(' = 1')), ['Block', 'AssignStmt', 'SelectorExpr', 'Ident']);
  assert.equal(declarationAt(file, file.text.indexOf('\nvar')), undefined);
});

test('counts columns in bytes', () => {
  const text = 'a\r\né😀名x\n';
  const lines = indexLines(text);
  assert.deepEqual([lines.count, lines.endOf(1), lines.startOf(2), lines.lineOf(text.length)], [3, 1, 3, 3]);
  assert.equal(lines.byteColumnOf(text.indexOf('x')), 10);
  assert.equal(lines.offsetOfByteColumn(2, 10), text.indexOf('x'));
  assert.equal(lines.offsetOfByteColumn(2, 5), text.indexOf('😀'));
  assert.equal(lines.offsetOfByteColumn(2, 99), lines.endOf(2));
});
