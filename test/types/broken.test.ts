import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { describeVariables } from '../../server/src/explain/variables';
import { FactCache } from '../../server/src/flow/cache';
import { sizeOf } from '../../server/src/types/layout';
import { assertTypes, program, typeNamed } from './support';

test('what is unresolved is unknown, and the rest keeps its type', () =>
  assertTypes(
    `import "C"
    func pick[T any](a, b T) T
    func f(n int) {
      value := C.get()
      slice := []C.int{}
      sum := n + C.one
      constant := 1 + C.one
      inferred := pick(C.one, 1)
      _, ok := missing[0]
    }`,
    { value: '?', slice: '[]?', sum: 'int', constant: '?', inferred: '?', ok: 'bool' },
  ));

test('a member that an unresolved embedded type could hide is unknown', () =>
  assertTypes(
    `type Deep struct{ far int }
    type Near struct{ Deep; near int }
    type T struct{ missing.Type; Near }
    var a, b = T{}.near, T{}.far`,
    { a: 'int', b: '?' },
  ));

test('code with an ordinary compile error has its natural types', () =>
  assertTypes(
    `type T struct{ n int }
    func (*T) Error() string
    func get() T
    func f(m map[int]T) { address := &get(); var err error = T{}; entry := m[0].Error() }`,
    { address: '*T', err: 'error', entry: 'string' },
  ));

test('an invalid cycle costs only what is on it', async () => {
  const source = `type A struct{ b B; n int }
    type B struct{ a [1]A }
    type Loop = []Loop
    type Grow[T any] struct{ next Grow[[]T] }
    const c, d = d, c
    var x, y = y, x
    var fine, field, alias, constant = A{}.n, A{}.b, Loop{}, c`;
  await assertTypes(source, { x: '?', fine: 'int', field: '?', alias: '?', constant: '?' });
  const { pkg } = await program(`${source}\nvar grown Grow[int]`);
  assert.equal(sizeOf(typeNamed(pkg, 'A'), pkg.target), undefined);
  assert.equal(sizeOf(typeNamed(pkg, 'grown'), pkg.target), undefined);
});

test('an import cycle costs only the names that go round it', () =>
  assertTypes(
    `//- /m/a/a.go
    package a
    import "m/b"
    var Round, Fine = b.Round, b.Fine
    //- /m/b/b.go
    package b
    import "m/a"
    var Round, Fine = a.Round, 1`,
    { Round: '?', Fine: 'int' },
  ));

test('a chain of thousands of constants is resolved, and such a cycle is not', async () => {
  const links = Array.from({ length: 3000 }, (_, index) => `const c${index} = c${index + 1} + 1`).join('\n');
  await assertTypes(`var a [c0]int\n${links}\nconst c3000 = 0`, { a: '[3000]int' });
  await assertTypes(`var a [c0]int\n${links}\nconst c3000 = c0`, { a: '[?]int' });
});

test('a constant too large to compute has a type but no value', () =>
  assertTypes('const huge = 1e999999999\nvar x = huge / huge\nvar a [int(huge / huge)]int', {
    x: 'float64',
    a: '[?]int',
  }));

for (const sample of ['language', 'escapes']) {
  test(`swapping and dropping tokens of the ${sample} sample spares the other declarations`, async () => {
    const tokens = readFileSync(join(__dirname, `../oracle/samples/${sample}/main.go`), 'utf8').split(/\b/);
    const position = fc.nat(tokens.length - 1).filter((index) => /^\w/.test(tokens[index]!));
    const changes = fc.array(fc.tuple(position, fc.option(position)), { minLength: 5, maxLength: 30 });
    const property = fc.asyncProperty(changes, async (replacements) => {
      const mutated = [...tokens];
      for (const [index, source] of replacements) mutated[index] = source === null ? '' : tokens[source]!;
      const at = await program(`//- /m/main.go\npackage main\nvar intact struct{}\n${mutated.join('')}`);
      assert.equal(describeVariables(new FactCache(), at)[0]?.type, 'struct{}');
    });
    await fc.assert(property, { seed: 4, numRuns: 25 });
  });
}
