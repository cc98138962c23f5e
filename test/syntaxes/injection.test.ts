import assert from 'node:assert/strict';
import { test } from 'node:test';
import { goGrammar, tokenize } from './tokenize';

const withInjection = goGrammar(['pointee.injection']);
const plain = goGrammar([]);

/** In each case, `«kind text»` marks a token that the injection must scope. Nothing else may be. */
const cases: Record<string, string[]> = {
  'address-of': [
    'p := «address-of &»x',
    'f(«address-of &»a, «address-of &»b.c[0])',
    'return «address-of &»T{n: «address-of &»n}',
    'ok := a && «address-of &»b == p',
  ],
  dereference: [
    '«dereference *»p = «dereference **»q',
    'n := a * «dereference *»p',
    'return «dereference *»p + («dereference *»q).n',
    'f(«dereference *»p, s[«dereference *»i])',
    'if «dereference *»verbose {\n}',
    'switch {\ncase «dereference *»n > 0:\n}',
  ],
  'pointer types': [
    'var p «pointer-type *»int',
    'var s []«pointer-type *»T',
    'm := map[«pointer-type *»K][4]«pointer-type **»V{}',
    'c := make(chan «pointer-type *»T)',
    'e, ok := err.(«pointer-type *»fs.PathError)',
    'var _ I = («pointer-type *»T)(nil)',
    'f := func(a, b «pointer-type *»T, r ...«pointer-type *»T) («pointer-type *»T, error) { return «dereference *»a.p, nil }',
    'type T struct {\n«pointer-type *»Base\nnext «pointer-type *»T\n}',
    'switch v.(type) {\ncase «pointer-type *»A, «pointer-type *»[]byte:\n}',
    'var l List[«pointer-type *»Node]',
  ],
  'arithmetic, strings and comments': [
    'n := a * b',
    'n := a & b',
    'n := a*b + c&d + s[i]*2 + f(x)*y',
    'n *= 2; n &= 3; n &^= 4; n = a &^ b',
    'ok := a && b',
    's := "*p &x" + `*p` // *p &x',
    '/* *p &x */',
  ],
  'the ignore comment': [
    'c.n++ //«directive pointee:ignore» «rule lost-range-write» a *scratch copy',
    '//«directive pointee:ignore» «rule lock-copy,large-copy» fine',
    '// pointee:ignore is written without the space',
    's := "//pointee:ignore lock-copy"',
  ],
};

const inFunction = (code: string) => `func f() {\n${code}\n}`;
const unmarked = (code: string) => code.replace(/«\S+ (.*?)»/g, '$1');

for (const [name, snippets] of Object.entries(cases)) {
  test(name, async () => {
    for (const snippet of snippets.map(inFunction)) {
      const marked = tokenize(await withInjection, unmarked(snippet)).map((line) =>
        line.map(({ text, scopes }) => {
          const kind = /([\w-]+)\.pointee$/.exec(scopes.at(-1)!)?.[1];
          return kind ? `«${kind} ${text}»` : text;
        }),
      );
      assert.equal(marked.map((line) => line.join('')).join('\n'), snippet);
    }
  });
}

test('every other character keeps the scope that the Go grammar gives it', async () => {
  for (const code of Object.values(cases).flat().map(unmarked).map(inFunction)) {
    const [before, after] = [await plain, await withInjection].map((grammar) =>
      tokenize(grammar, code)
        .flat()
        .flatMap(({ text, scopes }) => [...text].map(() => scopes.at(-1)!)),
    );
    const expected = before.map((scope, index) => (after[index].endsWith('.pointee') ? after[index] : scope));
    assert.deepEqual(after, expected, code);
  }
});
