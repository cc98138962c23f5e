import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Placement, placementOf, placementOfAllocation } from '../../server/src/escape/escape';
import { describeVariables } from '../../server/src/explain/variables';
import { FactCache } from '../../server/src/flow/cache';
import { functionAt, functionsOf } from '../../server/src/ir/functions';
import type { Value } from '../../server/src/ir/ir';
import { forEachValue } from '../../server/src/ir/visit';
import { reasonsOf } from '../../server/src/wording/escape-reasons';
import type { PackageFile } from '../../server/src/workspace/package';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

function placementOfX({ pkg, file }: PackageFile, cache = new FactCache()): Placement {
  const functions = file.declarations.flatMap((declaration) => functionsOf({ pkg, declaration }));
  const [found] = functions.flatMap((fn) =>
    fn.locals.filter((local) => local.variable?.name === 'x').map((local) => placementOf(cache, fn, local)),
  );
  return found!;
}

async function placeX(source: string, go = false): Promise<Placement> {
  return placementOfX(await fixture(`package main\n${source}`, { go }));
}

/** For the value of that kind that starts at the cursor. */
async function placeAllocation(kind: Value['kind'], source: string): Promise<Placement> {
  const { pkg, file, cursor } = await fixture(`package main\n${source}`);
  const fn = functionAt(pkg, file, cursor - 1)!;
  const values: Value[] = [];
  for (const operation of fn.blocks.flatMap((block) => block.instructions)) {
    forEachValue(operation, (value) => values.push(value));
  }
  const value = values.find((candidate) => candidate.kind === kind && candidate.node.start === cursor);
  return placementOfAllocation(new FactCache(), fn, value!);
}

function story(placement: Placement): string[] {
  return [
    placement.storage,
    ...reasonsOf(placement).map(({ file, node, text }) => `${file.lines.lineOf(node.start)}: ${text}`),
  ];
}

test('the reasons follow the address through calls, each with its line', async () => {
  const placement = await placeX(`var registry struct{ last *int }
    func same(q *int) *int { return q }
    func keep(r *int) { registry.last = r }
    func f() {
      x := 1
      p := &x
      keep(same(p))
    }`);
  assert.deepEqual(story(placement), [
    'heap',
    '7: the address of `x` is stored in `p`',
    '8: `p` is passed to `same`',
    "3: `same`'s `q` is returned",
    '8: the result of `same` is passed to `keep`',
    "4: `keep`'s `r` is stored in the global `registry.last`",
  ]);
  assert.deepEqual(
    reasonsOf(placement).map((reason) => reason.callDepth),
    [0, 0, 1, 0, 1],
  );
});

const stories: [source: string, ...reasons: string[]][] = [
  ['func f(x int, out **int) { *out = &x }', 'the address of `x` is stored through a pointer, in `*out`'],
  [
    'func f(x int) func() { return func() { x++ } }',
    '`x` is captured by a func literal',
    'the func literal is returned',
  ],
  [
    'func f(p *int) { for { x := 0; p = &x } }',
    'the address of `x` is stored in `p`',
    '`p` outlives the iteration of the loop',
  ],
  ['func f() { var x [1 << 20]byte; _ = x }', '`x` is too large for the stack'],
  ['func f(x int, ch chan any) { ch <- &x }', 'the address of `x` is sent on a channel'],
  [
    'func f(x int) { asm(&x) }\nfunc asm(*int)',
    'the address of `x` is passed to `asm`, which has no Go body and might keep it',
  ],
  [
    'func f(x int, seq func(func() bool)) { for range seq { x++ } }',
    '`x` is captured by the body of a loop over a function',
    'the body of the loop is passed to an iterator, which might keep it',
  ],
];

for (const [source, ...reasons] of stories) {
  test(reasons.join(', and '), async () => {
    assert.deepEqual(story(await placeX(source)), ['heap', ...reasons.map((reason) => `2: ${reason}`)]);
  });
}

test("a library's function is summed up in its call", needsGo, async () => {
  const placement = await placeX('import "fmt"\nfunc f(x int) { fmt.Println(&x) }', true);
  assert.deepEqual(story(placement), [
    'heap',
    '3: the address of `x` is passed to `fmt.Println`, which lets it escape',
  ]);
});

test(
  'a buffer that a file reads into stays on the stack, through the inlined wrapper of its system call',
  needsGo,
  async () => {
    const placement = await placeX(
      'import "os"\nfunc f(file *os.File) { var x [8]byte; file.Read(x[:]) }',
      true,
    );
    assert.equal(placement.storage, 'stack');
  },
);

test('//go:noescape keeps an argument on the stack', async () => {
  assert.equal((await placeX('//go:noescape\nfunc asm(*int)\nfunc f(x int) { asm(&x) }')).storage, 'stack');
});

test('unresolved code makes it unknown, unless it escapes anyway', async () => {
  const callee = 'func g(p *int) { missing.Use(p) }\n';
  assert.equal((await placeX(`${callee}func f(x int) { g(&x) }`)).storage, 'unknown');
  assert.equal((await placeX(`${callee}func f(x int) *int { g(&x); return &x }`)).storage, 'heap');
  assert.equal((await placeX(`${callee}func f(x int) { missing.Use(x) }`)).storage, 'stack');
});

test('before Go 1.22 one loop variable serves every iteration', async () => {
  const storageIn = async (version: string) => {
    const source = 'package main\nfunc f(p *int, s []int) { for _, x := range s { p = &x } }';
    return placementOfX(await fixture(`//- /m/go.mod\nmodule m\ngo ${version}\n//- /m/main.go\n${source}`))
      .storage;
  };
  assert.deepEqual([await storageIn('1.21'), await storageIn('1.22')], ['stack', 'heap']);
});

test('the answer says when inlining could change it', async () => {
  const constructor = 'func f() *int { x := 1; return &x }';
  assert.equal((await placeX(constructor)).dependsOnInlining, true);
  assert.equal((await placeX(`//go:noinline\n${constructor}`)).dependsOnInlining, false);
  assert.equal((await placeX('var g *int\nfunc f(x int) { g = &x }')).dependsOnInlining, false);
});

test('mutual recursion gives the same answers in any order', async () => {
  const source = `package main
    var kept *int
    func a(p, q *int) { b(q, p) }
    func b(p, q *int) { kept = p; a(p, q) }
    func idle(p *int) { busy(p) }
    func busy(p *int) { idle(p) }
    func f(first, second, third int) { a(&first, nil); b(nil, &second); idle(&third) }$0`;
  for (const order of [
    [0, 1, 2],
    [2, 1, 0],
  ]) {
    const { pkg, file, cursor } = await fixture(source);
    const fn = functionAt(pkg, file, cursor - 1)!;
    const cache = new FactCache();
    const storages: string[] = [];
    for (const index of order) storages[index] = placementOf(cache, fn, fn.params[index]!).storage;
    assert.deepEqual(storages, ['heap', 'heap', 'stack']);
  }
});

test("an edit to a callee's body changes the answer, and undoing it changes it back", async () => {
  const { workspace, file } = await fixture(
    'package main\nvar g *int\nfunc use(p *int) {\n\t_ = p\n}\nfunc f(x int) { use(&x) }\n',
  );
  const cache = new FactCache();
  const storages = [file.text, file.text.replace('_ = p', 'g = p'), file.text].map((text) => {
    workspace.setBuffer(file.path, text);
    cache.advance();
    return placementOfX(workspace.file(file.path), cache).storage;
  });
  assert.deepEqual(storages, ['stack', 'heap', 'stack']);
});

test('an allocation says when its size decides, and when there is none', async () => {
  const fixed = await placeAllocation('make', 'func f() { _ = $0make([]int, 4) }');
  const variable = await placeAllocation('make', 'func f(n int) { _ = $0make([]int, n) }');
  assert.deepEqual([fixed.storage, fixed.dependsOnSize, variable.dependsOnSize], ['stack', false, true]);
  assert.equal((await placeAllocation('box', 'func f(p *int) any { return $0p }')).allocates, false);
  assert.deepEqual(story(await placeAllocation('box', 'func f(n int) any { return $0n }')), [
    'heap',
    '2: the interface value is returned',
  ]);
  assert.equal((await placeAllocation('box', 'func f(a [2000]byte) { _ = $0any(a) }')).storage, 'heap');
  assert.equal((await placeAllocation('make', 'func f() { _ = $0make(chan int) }')).storage, 'heap');
});

test('every variable of a file is described', async () => {
  const at = await fixture('package main\nvar g string\nfunc f[T any](t T) (r *int) { n := 1; return &n }');
  const rows = describeVariables(new FactCache(), at).map(({ name, type, kind, size, storage }) => [
    name,
    type,
    kind,
    size,
    storage,
  ]);
  assert.deepEqual(rows, [
    ['g', 'string', 'string', 16, 'static'],
    ['t', 'T', 'typeparam', undefined, 'stack'],
    ['r', '*int', 'pointer', 8, 'stack'],
    ['n', 'int', 'basic', 8, 'heap'],
  ]);
});
