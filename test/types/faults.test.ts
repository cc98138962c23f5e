import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { typeInfoOf } from '../../server/src/types/package';
import { describeFault } from '../../server/src/wording/type-faults';
import type { PackageFile } from '../../server/src/workspace/package';
import { fixture } from '../support/fixture';

const PRELUDE = `package main
import "example.com/missing"
type T struct { n int; Heat *int; Rate *float64 }
type Shape interface{ Area() int }
func (t *T) Area() int { return 0 }
func two() (int, int) { return 1, 2 }
func byPointer(*T) {}
func byValue(T) {}
var (
	x int; ratio float64; p *int; t T; pt *T; pp **T; text string; box any; shape Shape
	xs []int; ps *[]int; array [3]int; m map[string]T; c chan int; far missing.Thing
)
`;

function faultsIn({ pkg, file }: PackageFile): string[] {
  return file.declarations.flatMap((declaration) => {
    const context = { cache: new FactCache(), home: { pkg, declaration }, line: 1, links: undefined };
    return typeInfoOf(context.home).faults.map((fault) => describeFault(context, fault));
  });
}

async function faultsOf(body: string, rest = ''): Promise<string[]> {
  return faultsIn(await fixture(`${PRELUDE}func f() (result int) {\n${body}\nreturn\n}\n${rest}`));
}

const REJECTED: Record<string, string> = {
  '_ = T{Heat: 180}': '`180` is not a `*int`; `new(180)` makes one.',
  't.Rate = 2': '`2` is not a `*float64`; `new(float64(2))` makes one.',
  'p = x': '`x` is an `int`, not a `*int`; `&x` points to it, and `*p = x` writes through the pointer.',
  '*p = &x': '`&x` is a `*int`, not an `int`; `p = &x` sets the pointer itself.',
  'return p': '`p` is a `*int`, not an `int`; `*p` is what it points to.',
  'byValue(&t)': '`&t` is a `*T`, not a `T`; leave out the `&`.',
  'byPointer(*pt)': '`*pt` is a `T`, not a `*T`; leave out the `*`.',
  'byPointer(m["a"])': '`m["a"]` is a `T`, not a `*T`; `new(m["a"])` makes one.',
  't = nil': 'A `T` cannot be `nil`.',
  'x = 1.5': '`1.5` is not an `int`.',
  'c <- ratio': '`ratio` is a `float64`, not an `int`; `int(ratio)` converts it.',
  '_ = m[1]': '`1` is not a `string`.',
  'x = box': '`box` is an `any`, not an `int`; `box.(int)` takes one out of it.',
  'xs = array': '`array` is a `[3]int`, not a `[]int`; `array[:]` is a slice of it.',
  'if p {}': '`p` is a `*int`, not a `bool`.',
  'shape = t': '`T` does not implement `Shape`, but `*T` does: `Area` has a pointer receiver.',
  'shape = x': '`int` does not implement `Shape`: it has no method `Area`.',
  'shape = &shape':
    '`*Shape` does not implement `Shape`: a pointer to an interface has no methods; leave out the `&`.',
  'byValue()': '`byValue` needs 1 argument here, and is given none.',
  'y := two()': 'The left side takes 1 value, and the right side gives 2.',
  'y, ok := xs[0]': 'The left side takes 2 values, and the right side gives 1.',
  'y := byValue(t)': '`byValue(t)` gives no values, where one is needed.',
  'return 1, 2': 'The function has 1 result, and this returns 2 values.',
  '_ = T{1}': 'The struct has 3 fields, and this literal has 1 value.',
  '_ = *x': '`x` is an `int`, and `*` follows only a pointer.',
  '_ = *pt.n':
    '`pt.n` is an `int`, and `*` follows only a pointer; `pt.n` already follows `pt`, so leave out the `*`.',
  'p++': '`p` is a pointer, and Go has no pointer arithmetic; `*p++` changes the `int` that it points to.',
  'ps[0] = 1': '`ps` is a `*[]int`, which cannot be indexed; write `(*ps)[0]`.',
  '_ = len(ps)': '`ps` is a `*[]int`, which has no length; `*ps` is what it points to.',
  'for range ps {}': '`ps` is a `*[]int`, which cannot be ranged over; `*ps` is what it points to.',
  '_ = append(array, 1)': "`array` is a `[3]int`, and `append` needs a slice; an array's length is fixed.",
  'append(xs, 1)':
    '`append` returns the longer slice, and that result must be used; write `xs = append(xs, …)`.',
  'copy(array, xs)': '`array` is a `[3]int`, and `copy` needs slices.',
  'delete(xs, 1)': '`xs` is a `[]int`, and `delete` needs a map.',
  '_ = make(T)':
    '`make` makes only slices, maps and channels, and `T` is none of them; `new(T)` gives a pointer to a new one.',
  '_ = *p == nil': '`*p` is an `int`, which is never `nil`; compare the pointer, `p`, instead.',
  '_ = p == 5': '`p` is a `*int`, and `5` is not; `*p` is what it points to.',
  '_ = x + ratio': '`x` is an `int` and `ratio` is a `float64`, but they must have one type.',
  '_ = xs == xs':
    '`xs` is a `[]int`, which can be compared only with `nil`; `slices.Equal` compares the elements.',
  '_ = pp.n': '`pp` is a `**T`, which has no field or method `n`; write `(*pp).n`.',
  '_ = T{heat: nil}': '`T` has no field `heat`; it has `Heat`.',
  '_ = &m["a"]': '`&` cannot be used here: `m["a"]` has no address, as a map moves its entries about.',
  'T{}.Area()': 'This method needs a pointer, but `T{}` is a value and not a variable, so it has no address.',
  "text[0] = 'H'":
    '`text[0]` cannot be assigned: `text[0]` has no address, as the bytes of a string never change; convert the string to a `[]byte`, and change that.',
  '_ = int(p)': '`p` cannot be converted to `int`.',
  '_ = x.(int)': '`x` is an `int`, and only an interface has a type to assert.',
  '_ = shape.(int)':
    '`shape` cannot hold an `int`, as `int` does not implement `Shape`: it has no method `Area`.',
  'y := nil':
    '`nil` has no type to give to a variable; declare the variable with a type, as in `var p *int`.',
  '_ = func() *int { return x }': '`x` is an `int`, not a `*int`; `&x` points to it.',
};

for (const [code, sentence] of Object.entries(REJECTED)) {
  test(`${code} is a fault`, async () => assert.deepEqual(await faultsOf(code), [sentence]));
}

const ACCEPTED: Record<string, string> = {
  'untyped constants': 'ratio = 1; x = 2.0; x = 1e3 % x; x = 1.0 << x; _ = xs[1.0]; _ = ratio * (1 << 3)',
  'comma-ok forms': 'a, ok := m["a"]; b, ok := <-c; d, ok := box.(int)',
  'a pointer to an array': 'q := &array; q[0] = len(q); _ = q[1:]; for range q {}',
  'a write through a reference in an entry':
    '*m["a"].Heat = 1; map[int]*T{}[0].n = 1; map[int][]int{}[0][0]++',
  'a string as bytes': 'b := append([]byte(text), text...); copy(b, text); _ = string(b) + string(rune(x))',
  'a conversion that drops tags': '_ = struct{ A int }(struct{ A int `json:"a"` }{})',
  'comparisons with nil and interfaces': '_ = xs == nil || box == 1 || shape == pt || box == shape',
  'what a missing package declares':
    'x = far; far = p; far.n++; _ = *far; _ = &missing.F(); x, p = missing.F()',
  'a type that embeds something unknown': 'var e struct{ missing.Base }; e.Run(); shape = e',
  'a count of results that are unknown': 'g := func() (int, unheard) { return 1 }; x = g()',
  'an undeclared name': 'x = unheard; unheard[0] = nil; p = unheard(1)',
  'an unused variable': 'unused := 1',
};

for (const [name, code] of Object.entries(ACCEPTED)) {
  test(`no fault is found in ${name}`, async () => assert.deepEqual(await faultsOf(code), []));
}

test('before Go 1.26 the advice does without new', async () => {
  assert.deepEqual(await faultsOf('t.Heat = 1', '//- /m/go.mod\nmodule m\ngo 1.25\n'), [
    "`1` is not a `*int`; put it in a variable and take that variable's address.",
  ]);
});

test('what is made from a fault is no further fault', async () => {
  assert.equal((await faultsOf('y := p + 1; x = y; x = &y')).length, 1);
});

test('a type parameter is not a pointer to it, but one that lists types is left alone', async () => {
  const generic = 'func g[A any, N ~int](a A, n N) *A { n++; _ = n + 1; _ = shape.(A); return a }';
  assert.deepEqual(await faultsOf('', generic), ['`a` is an `A`, not a `*A`; `&a` points to it.']);
});

test('a member is not missed where its declaration is half typed, or in a test file', async () => {
  const half = 'type H struct {\n a int\n b [\n}\nfunc (T) Run(a int, {}\n';
  assert.deepEqual(await faultsOf('var h H; h.b = 1; h = H{1, 2, 3}; t.Run(1, 2)', half), []);
  const tests = '//- /m/main_test.go\npackage main\nfunc (T) Stop() {}\n';
  assert.deepEqual(await faultsOf('var _ interface{ Stop() } = t', tests), []);
});

test('programs that share a folder are not held to the types of each other', async () => {
  const program = (field: string) =>
    `package main\ntype P struct{ ${field} int }\nfunc main() { _ = P{}.${field} }\n`;
  const { fileNamed } = await fixture(`//- /m/a.go\n${program('a')}//- /m/b.go\n${program('b')}`);
  assert.deepEqual([...faultsIn(fileNamed('a.go')), ...faultsIn(fileNamed('b.go'))], []);
});
