import assert from 'node:assert/strict';
import { test } from 'node:test';
import { typeText } from '../../server/src/types/text';
import { assertTypes, expressionOf, program } from './support';

test('untyped constants take their default types', () =>
  assertTypes(`var a, b, c, d, e, f = 1, 'a' + 1, 1 + 0.5, 2i, "s", 1 < 2`, {
    a: 'int',
    b: 'rune',
    c: 'float64',
    d: 'complex128',
    e: 'string',
    f: 'bool',
  }));

test('a shifted constant takes the type of the whole shift', async () => {
  const at = await program('func f(n uint) { var x uint8 = (3.0 << n) + 1; _ = x }');
  const { expr, info } = expressionOf(at, '3.0');
  assert.equal(typeText(info.typeOf(expr)), 'uint8');
  assert.deepEqual(info.constantOf(expr), { kind: 'int', value: 3n });
});

test('a name is not in scope in its own declaration', () =>
  assertTypes(
    `type U string
    func f(x int) {
      type T struct{ u U }
      type U int
      { x := []int{x}; inner := x; _ = inner }
      field := T{}.u[0]
    }`,
    { inner: '[]int', field: 'byte' },
  ));

test('range gives the variables of each kind of subject', () =>
  assertTypes(
    `type N int8
    func f(n N, p *[2]bool, seq func(func(string, error) bool), ch <-chan []int) {
      for a := range n {}
      for _, b := range "s" {}
      for _, c := range p {}
      for d, e := range seq {}
      for g := range ch {}
    }`,
    { a: 'N', b: 'rune', c: 'bool', d: 'string', e: 'error', g: '[]int' },
  ));

test('each clause of a type switch has its own variable', () =>
  assertTypes(
    `func f(x error) {
      switch v := x.(type) {
      case interface{ Unwrap() error }: one := v
      case nil: none := v
      case *A, *B: several := v
      }
    }`,
    { one: 'interface{Unwrap() error}', none: 'error', several: 'error' },
  ));

test('only names tell a call from a conversion, and a type from a value', () =>
  assertTypes(
    `type G[T any] []T
    type S struct{ f []func(int) *string; y bool }
    func f(a []func(int) bool, p *S, x S) {
      call := a[0](1)
      conversion := G[int](nil)
      field := p.f[0](1)
      deref := *p.f[0](1)
      ofValue := new(x.y)
      ofConstant := new(42)
      ofLiteral := new(S{})
      new := func(int) uint { return 0 }
      shadowed := new(1)
    }`,
    {
      call: 'bool',
      conversion: 'G[int]',
      field: '*string',
      deref: 'string',
      ofValue: '*bool',
      ofConstant: '*int',
      ofLiteral: '*S',
      shadowed: 'uint',
    },
  ));

test('type arguments are inferred from core types, functions, methods and constants', () =>
  assertTypes(
    `type Names []string
    type Getter[T any] interface{ Get() T }
    func (Names) Get() rune
    func Map[S ~[]E, E, R any](s S, f func(E) R) map[*S]R
    func Wrap[T any](T) []T
    func Unwrap[T any](Getter[T]) T
    func Max[T any](...T) T
    func New[T any, P interface{ *T }]() P
    var mapped = Map(Names{}, Wrap)
    var unwrapped = Unwrap(Names{})
    var widest = Max(1, 2.5)
    var named = Max([]string{}, Names{})
    var partial = New[Names]()`,
    {
      mapped: 'map[*Names][]string',
      unwrapped: 'rune',
      widest: 'float64',
      named: 'Names',
      partial: '*Names',
    },
  ));

test('a generic alias stands for its type', () =>
  assertTypes('type Set[T comparable] = map[T]bool\nvar s Set[string]', { s: 'map[string]bool' }));

test("a receiver's type parameter may be named like its type", () =>
  assertTypes('type T[P any] struct{ p []P }\nfunc (t T[T]) m() { x := t.p }', { t: 'T[T]', x: '[]T' }));

test('a method may have type parameters of its own, from Go 1.27', () =>
  assertTypes(
    `type List[E any] []E
    func (l List[E]) Map[R any](f func(E) R) List[R]
    func (l List[E]) Join[S ~[]E](s S) S
    func f(l List[int], text func(int) string) {
      inferred := l.Map(text).Map(func(string) bool { return true })
      written := l.Map[error]
      joined := l.Join([]int{})
      expression := List[int].Map[bool]
    }`,
    {
      inferred: 'List[bool]',
      written: 'func(func(int) error) List[error]',
      joined: '[]int',
      expression: 'func(List[int], func(int) bool) List[bool]',
    },
  ));

test("a literal's key may name a promoted field, from Go 1.27", async () => {
  const at = await program('type A struct{ n int8 }\ntype B struct{ A }\nvar b = B{n: 7}');
  const { expr, info } = expressionOf(at, '7');
  assert.equal(typeText(info.typeOf(expr)), 'int8');
});

test('a generic function is instantiated by what it is assigned to', async () => {
  const at = await program('func id[T any](x T) T\nvar table = []func(bool) bool{id}');
  const { expr, info } = expressionOf(at, 'id');
  assert.equal(typeText(info.typeOf(expr)), 'func(bool) bool');
});
