import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseFile } from '../../server/src/syntax/file';
import { declarationAt } from '../../server/src/syntax/walk';
import { assertWellFormed } from './mutation';
import { bodyShape, functionWith } from './support';

/** The names of the written declarations, and then the shape of the bare statements. */
function layoutOf(text: string): string {
  const file = parseFile('/a.go', text);
  assertWellFormed(file);
  const names = file.declarations.flatMap((declaration) => declaration.names);
  return `${names.join(' ')} | ${file.bareStatements ? bodyShape(file.bareStatements) : ''}`.trim();
}

const layouts = {
  'x := 1\ntype T int\nfunc (t T) m() {}\nx++\nconst c = 1': 'T m c | :=(x 1); ++(x)',
  '    x := 1\n    func f() {\n        g()\n    }\n    f()': 'f | :=(x 1); Call(f)',
  'x := 1; type T int; x++': 'T | :=(x 1); ++(x)',
  'if ok {\ntype T int\n}': '| If(ok Block(GenDecl(TypeSpec(T int))))',
  'func() {\n\tg()\n}()': '| Call(FuncLit(FuncType(FieldList()) Block(Call(g))))',
  'g()\nimport "fmt"\nh()': '| Call(g); Call(h)',
  'y :=\nfunc f() {}\nz := 2': 'f | :=(y BadExpr); :=(z 2)',
  '  g(1,\n  type T int\n  h()': 'T | BadStmt; Call(h)',
  'func f(a int, b {\n\tg()\n}\nf(1)': 'f | Call(f 1)',
  'x := 1\nx := ""\ng(x)': '| :=(x 1); Block(:=(x "") Call(g x))',
  'func f(a int, b {\ng()\n}\nf(1)': 'f | Call(f 1)',
  '```go\ng()\n```': '| BadStmt; Call(g); BadStmt',
  'var a int': '| GenDecl(ValueSpec(a int))',
  'var a, B int': 'a B |',
  'var a int\nfunc f() {}': 'a f |',
  'var a int\nvar b int\nfunc f(a int) { b++ }\ng()': 'b f | GenDecl(ValueSpec(a int)); Call(g)',
  'var a int\nvar p = &a\nfunc f() { *p = 1 }\ng()': 'a p f | Call(g)',
  'package lib\nvar a int\na': 'a | a',
  'package main\nvar a int\na++': '| GenDecl(ValueSpec(a int)); ++(a)',
  'g()\n// ...\nh() // prints\n// It is done.': '| Call(g); BadStmt; Call(h)',
  'if err != nil {\n\t// give up\n}': '| If(!=(err nil) Block(BadStmt))',
  'package p\nif ok {\n\t// ...\n}': '| If(ok Block())',
};

for (const [text, layout] of Object.entries(layouts)) {
  test(`lays out ${JSON.stringify(text)}`, () => assert.equal(layoutOf(text), layout));
}

const omissions = {
  '...\n\tg()': 'BadStmt; Call(g)',
  '… and so on': 'BadStmt',
  'x := ...': ':=(x BadExpr)',
  'g(a, ...)': 'Call(g a BadExpr)',
  'if ... { .... }': 'If(BadExpr Block(BadStmt))',
  '_ = T{\n\t\ta: 1,\n\t\t...\n\t}': '=(_ CompositeLit(T KeyValue(a 1) BadExpr))',
  'switch x { ... }': 'Switch(x CaseClause(BadExpr))',
};

for (const [code, shape] of Object.entries(omissions)) {
  test(`takes the dots in ${JSON.stringify(code)} for omitted code`, () => {
    const declaration = functionWith(`\t${code}`);
    assert.equal(bodyShape(declaration), shape);
    assert.deepEqual(new Set(declaration.gaps().map(({ cause }) => cause)), new Set(['omitted']));
  });
}

const typeset = {
  'x\u00a0:=\u2009y\u200b': 'x := y',
  'g(“a)”, ‘}’, ”b”, “it’s", "c”)': 'g("a)", \'}\', "b", "it’s", "c")',
  'g([…]int{1}, xs…)': 'g([...]int{1}, xs...)',
};

for (const [code, plain] of Object.entries(typeset)) {
  test(`reads ${JSON.stringify(code)} as plain Go`, () => {
    assert.equal(bodyShape(functionWith(code)), bodyShape(functionWith(plain)));
    assert.deepEqual(functionWith(code).gaps(), []);
  });
}

test('curly quotes inside a string stay its text', () => {
  assert.equal(bodyShape(functionWith('g("“a”, “b”")')), 'Call(g "“a”, “b”")');
});

test('a place belongs to the function around it, or else to the bare statements', () => {
  const file = parseFile('/a.go', 'a()\nfunc f() { b() }\nc()');
  const owners = ['a(', 'b(', 'c()'].map((code) => declarationAt(file, file.text.lastIndexOf(code)));
  assert.deepEqual(owners, [file.bareStatements, file.declarations[1], file.bareStatements]);
});
