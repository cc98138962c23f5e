import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bodyShape, functionWith, parse, shapeOf } from './support';

/** Each stands between two good statements, which must survive. */
const brokenStatements = {
  '\tx :=': ':=(x BadExpr)',
  '\tx, y := g(1,': ':=(x y BadExpr)',
  '\tx = "open': '=(x BadExpr)',
  '\tvar x T = 1 +* ': 'GenDecl(ValueSpec(x T BadExpr))',
  '\tvar x': 'GenDecl(ValueSpec(x BadExpr))',
  '\treturn a b': 'Return(BadExpr)',
  '\tg(': 'BadStmt',
  '\tg(a))': 'BadStmt',
  '\t@': 'BadStmt',
  '\tg(a\0)': 'BadStmt',
  '\treturn...': 'Return(BadExpr)',
  '\tp.\n\tfor {\n\t}': 'BadStmt; For(Block())',
  '\tif x == {\n\t\tg()\n\t}': 'If(BadExpr Block(Call(g)))',
  '\tif  {\n\t\tg()\n\t}': 'If(BadExpr Block(Call(g)))',
  '\tif x := g(); x. {\n\t\tg()\n\t}': 'If(:=(x Call(g)) BadExpr Block(Call(g)))',
  '\tif g(x {\n\t\tg()\n\t}': 'If(BadExpr Block(Call(g)))',
  '\tif a {\n\t\tg(\n\t} else if b b {\n\t\th()\n\t}': 'If(a Block(BadStmt) If(BadExpr Block(Call(h))))',
  '\tif a {\n\t\tg()': 'If(a Block(Call(g) BadStmt))',
  '\tfor _, v := range xs. {\n\t\tg(v)\n\t}': 'Range(_ v BadExpr Block(Call(g v)))',
  '\tfor i := 0; i < n; i++ {\n\t\tif a {\n\t\t\tg()\n\t\th()\n\t}':
    'For(:=(i 0) <(i n) ++(i) Block(If(a Block(Call(g) BadStmt)) Call(h)))',
  '\trun(func(t T) {\n\t\tt.\n\t\tx := 1\n\t\tg(1 2)\n\t})':
    'Call(run FuncLit(FuncType(FieldList(Field(t T))) Block(:=(Selector(t x) 1) BadStmt)))',
  '\tswitch x {\n\tcase 1:\n\t\tg(\n\tcase 2 2:\n\t\th()\n\tdefault:\n\t\tk()\n\t}':
    'Switch(x CaseClause(1 BadStmt) CaseClause(BadExpr Call(h)) CaseClause(Call(k)))',
  '\tswitch v := x.(type) {\n\tcase []int:\n\t\tv[\n\t\tg()\n\t}':
    'TypeSwitch(v x CaseClause(SliceType(int) BadStmt Call(g)))',
  '\tselect {\n\tcase <-:\n\t\tg()\n\tcase c <- 1:\n\t}':
    'Select(CommClause(BadStmt Call(g)) CommClause(Send(c 1)))',
  'again:\n\tfor {\n\t\tg(\n\t\th()\n\t}': 'Labeled(again For(Block(BadStmt Call(h))))',
  '\t}': 'BadStmt',
};

for (const [code, shape] of Object.entries(brokenStatements)) {
  test(`salvages ${JSON.stringify(code)}`, () => {
    const declaration = functionWith(`\ta := 1\n${code}\n\tz := 2`);
    assert.equal(bodyShape(declaration), `:=(a 1); ${shape}; :=(z 2)`);
    assert.deepEqual([declaration.hasErrors(), declaration.gaps().length > 0], [false, true]);
  });
}

const brokenDeclarations = [
  'func broken() {',
  'func broken() {\n\tif x {\n}',
  'func broken(a int {\n}',
  'func broken() {\n\ts := "open\n}',
  'func broken() {\n\ts := `open\n}',
  'func broken() {\n\t/* open\n}',
  'func broken() {\n\t}\n\tg()\n}',
  'func broken',
  'var broken =',
  'var broken = []int{1,',
  'var (\n\tbroken = 1',
  'const broken = )',
  'type broken struct {\n\ta int',
];

for (const code of brokenDeclarations) {
  test(`${JSON.stringify(code)} costs only itself`, () => {
    const file = parse(
      `func before() {}\n\n${code}\n\n// It's next.\nfunc (t T) after() {}\n\nvar last = \`x\`\n`,
    );
    const found = file.declarations.map(
      (declaration) => `${declaration.names} ${declaration.gaps().length > 0}`,
    );
    assert.deepEqual(found, ['before false', 'broken true', 'after false', 'last false']);
  });
}

test('a body with thousands of faults is given up part-way', () => {
  const shapes = bodyShape(functionWith('\tx := 1 2\n'.repeat(5000))).split('; ');
  assert.deepEqual([shapes[0], shapes.at(-1)], [':=(x BadExpr)', 'BadStmt']);
  assert.ok(shapes.length < 100);
});

test('a broken body leaves its header', () => {
  const [declaration] = parse('func f(a int) {\n\tg(\n').declarations;
  assert.equal(shapeOf(declaration!.node()!), 'FuncDecl(f FuncType(FieldList(Field(a int))))');
});

const brokenHeaders = {
  'f(a int, b {': 'Field(a int) Field(b BadExpr)',
  'f(a int, {': 'Field(a int) Field(BadExpr)',
  'f(a, b []int {': 'Field(a b SliceType(int))',
  'f(a *T,, b int) {': 'Field(a Star(T)) Field(b int)',
  'f(a *T b int) {': 'Field(a Star(T)) Field(b int)',
  'f(a *T, m map[string) error {': 'Field(a Star(T)) Field(m BadExpr)',
  'f(a *, b []int) {': 'Field(a BadExpr) Field(b SliceType(int))',
  'f(a int, g func(int {': 'Field(a int) Field(g BadExpr)',
  'f(a int) (int, {': 'Field(a int)',
  'f[T any(a T) {': 'Field(a T)',
  '(s *S) f(a int, b * {': 'Field(a int) Field(b BadExpr)',
  '(s *S f(a int) {': 'Field(a int)',
  'f(\n\ta int,\n\tb\n) {': 'Field(a int) Field(b BadExpr)',
  'f(a int)': 'Field(a int)',
  'f(a int, b': 'Field(a int) Field(b BadExpr)',
  'f(a int)\n{': 'Field(a int)',
};

for (const [header, params] of Object.entries(brokenHeaders)) {
  test(`${JSON.stringify(header)} keeps its parameters and its body`, () => {
    const [declaration, ...others] = parse(`func ${header}\n\tx := a\n}\n\nfunc next() {}\n`).declarations;
    const node = declaration!.node();
    assert.ok(node?.kind === 'FuncDecl');
    assert.deepEqual([node.name.name, shapeOf(node.type.params)], ['f', `FieldList(${params})`]);
    assert.equal(bodyShape(declaration!), ':=(x a)');
    assert.equal(declaration!.gaps()[0]?.span.start, declaration!.start);
    assert.equal(others.length, 1);
  });
}

test('a broken constant keeps its place in its group', () => {
  const [declaration] = parse('const (\n\ta = iota\n\tb = 1 2\n\tc\n)').declarations;
  assert.equal(shapeOf(declaration!.node()!), 'GenDecl(ValueSpec(a iota) ValueSpec(b BadExpr) ValueSpec(c))');
});

test('a struct with a broken field is unknown rather than smaller', () => {
  const [declaration] = parse('type T struct {\n\ta int\n\tb []\n}').declarations;
  assert.equal(shapeOf(declaration!.node()!), 'GenDecl(TypeSpec(T BadExpr))');
});

test('a half-typed import leaves the others', () => {
  const file = parse('import (\n\t"fmt"\n\t"o\n\tx "io"\n\nfunc f() {}');
  assert.deepEqual(
    file.imports[0]!.specs.map(({ path }) => path),
    ['fmt', 'io'],
  );
  assert.equal(file.declarations.length, 1);
});
