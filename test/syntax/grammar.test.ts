import assert from 'node:assert/strict';
import { test } from 'node:test';
import { forEachChild } from '../../server/src/syntax/walk';
import { bodyShape, functionWith, parse, shapeOf } from './support';

const statements = {
  '_ = new(42)': '=(_ Call(new 42))',
  '_ = new(f(x))': '=(_ Call(new Call(f x)))',
  '_ = new(T{})': '=(_ Call(new CompositeLit(T)))',
  '_ = new(x.y)': '=(_ Call(new Selector(x y)))',
  '_, _ = new([]int), new([]int{1})':
    '=(_ _ Call(new SliceType(int)) Call(new CompositeLit(SliceType(int) 1)))',
  '_ = new(new(1 + 2))': '=(_ Call(new Call(new +(1 2))))',
  'new(1, "a"); make(xs...)': 'Call(new 1 "a"); Call(make xs)',
  'a[i](x)': 'Call(Index(a i) x)',
  'a.b[c](d)': 'Call(Index(Selector(a b) c) d)',
  '_ = *p.f[i](x)': '=(_ Star(Call(Index(Selector(p f) i) x)))',
  '_ = *a[i](x).y[1:]': '=(_ Star(Slice(Selector(Call(Index(a i) x) y) 1)))',
  '_ = *a[i][j]': '=(_ Star(Index(Index(a i) j)))',
  '_ = []T[int](x)': '=(_ Call(SliceType(Index(T int)) x))',
  '_ = <-chan int(c)': '=(_ <-(Call(ChanType(int) c)))',
  '_ = a || b && c == d + e*-f': '=(_ ||(a &&(b ==(c +(d *(e -(f)))))))',
  '_ = interface{ M() }.M': '=(_ Selector(InterfaceType(Field(M FuncType(FieldList()))) M))',
  '_ = (*struct{ I }).M': '=(_ Selector(Paren(Star(StructType(Field(I)))) M))',
  'if ; ok {}': 'If(ok Block())',
  'switch ; {}': 'Switch()',
  'const (a = 1); var (b int)': 'GenDecl(ValueSpec(a 1)); GenDecl(ValueSpec(b int))',
  'var true nil.T; iota: goto iota': 'GenDecl(ValueSpec(true Selector(nil T))); Labeled(iota Branch(iota))',
  'a() /* ends\nthe line */ b()': 'Call(a); Call(b)',
  'if x {}\n{}': 'If(x Block()); Block()',
  'ﾞ := 1': ':=(ﾞ 1)',
};

for (const [code, shape] of Object.entries(statements)) {
  test(`parses ${JSON.stringify(code)}`, () => {
    const declaration = functionWith(code);
    assert.equal(bodyShape(declaration), shape);
    assert.equal(declaration.gaps().length, 0);
  });
}

const faults = [
  '_ = x.(type)',
  'switch a, b := x.(type) {}',
  'if x := 1 {}',
  'if x == T{} {}',
  'if x {}\nelse {}',
  'for a, b, c := range x {}',
  'f(xs..., y)',
  'f(a\n)',
  'a, b',
  '_ = a[]',
  '_ = 1__0',
  '_ = 0x1.8',
  "_ = 'ab'",
  '_ = func(a int, []int) {}',
];

for (const code of faults) {
  test(`refuses ${JSON.stringify(code)}`, () => {
    assert.equal(functionWith(code).gaps()[0]?.cause, 'unread');
  });
}

const declarations = {
  'func (l *List[T]) Map[U any](u U) {}':
    'FuncDecl(FieldList(Field(l Star(Index(List T)))) Map FieldList(Field(U any)) FuncType(FieldList(Field(u U))))',
  'func f(a, b int, c ...T)': 'FuncDecl(f FuncType(FieldList(Field(a b int) Field(c Ellipsis(T)))))',
  'func f(a, b)': 'FuncDecl(f FuncType(FieldList(Field(a) Field(b))))',
  'type T [N * M]int': 'GenDecl(TypeSpec(T ArrayType(*(N M) int)))',
  'type T [len(x)]int': 'GenDecl(TypeSpec(T ArrayType(Call(len x) int)))',
  'type T[P *C,] int': 'GenDecl(TypeSpec(T FieldList(Field(P Star(C))) int))',
  'type T[P *[]C] int': 'GenDecl(TypeSpec(T FieldList(Field(P Star(SliceType(C)))) int))',
  'type T[P *C | ~int] int': 'GenDecl(TypeSpec(T FieldList(Field(P |(Star(C) ~(int)))) int))',
  'type T[P ([]C)] = int': 'GenDecl(TypeSpec(T FieldList(Field(P Paren(SliceType(C)))) int))',
  'type T struct { a [2]int; G[int]; *p.E "tag" }':
    'GenDecl(TypeSpec(T StructType(Field(a ArrayType(2 int)) Field(Index(G int)) Field(Star(Selector(p E)) "tag"))))',
  'var x = 1': 'GenDecl(ValueSpec(x 1))',
};

for (const [code, shape] of Object.entries(declarations)) {
  test(`parses ${code} with no final newline`, () => {
    const [declaration] = parse(code).declarations;
    assert.equal(shapeOf(declaration!.node()!), shape);
    assert.equal(declaration!.gaps().length, 0);
  });
}

test('an arrow belongs to the leftmost chan', () => {
  const directions: string[] = [];
  const visit = (node) => {
    if (node.kind === 'ChanTypeExpr') directions.push(node.direction);
    forEachChild(node, visit);
  };
  visit(parse('type T chan<- chan <-chan (<-chan int)').declarations[0]!.node());
  assert.deepEqual(directions, ['send', 'send', 'both', 'receive']);
});

test('a sum of thousands of strings is a shallow tree with its operands in order', () => {
  const terms = Array.from({ length: 5000 }, (_, index) => `"${index}"`);
  const [declaration] = parse(`const s = ${terms.join(' +\n')}`).declarations;
  const shape = shapeOf(declaration!.node()!);
  assert.deepEqual(shape.match(/"\d+"/g), terms);
  assert.doesNotMatch(shape, /(?:\+\(){14}/);
});

test('a long sum of numbers keeps its grouping, which decides how floats round', () => {
  const [declaration] = parse(`var s = x${' + x'.repeat(50)}`).declarations;
  assert.match(shapeOf(declaration!.node()!), /(?:\+\(){50}/);
});
