import assert from 'node:assert/strict';
import { test } from 'node:test';
import { allCandidatesOf, allocationsAmong } from '../../server/src/escape/allocations/allocations';
import { FactCache } from '../../server/src/flow/cache';
import { functionsOf } from '../../server/src/ir/functions';
import { fixture } from '../support/fixture';

const PRELUDE = `package m
type T struct{ a, b int }
var (sink any; text string; list []int; hook func())
`;

/** A comment lists its line's sites. `?` marks one that is not certain, and `*` one in a loop. Other lines have none. */
function lists(name: string, code: string): void {
  test(name, async () => {
    const { pkg, file } = await fixture(PRELUDE + code, { go: false });
    const found = file.declarations
      .flatMap((declaration) => functionsOf({ pkg, declaration }).filter(({ parent }) => !parent))
      .flatMap((fn) => allocationsAmong(new FactCache(), allCandidatesOf(fn)))
      .map(({ kind, isCertain, candidate: { node, isInLoop } }) => {
        return `${file.lines.lineOf(node.start)} ${kind}${isCertain ? '' : '?'}${isInLoop ? '*' : ''}`;
      });
    const wanted = file.text
      .split('\n')
      .flatMap((line, index) =>
        (line.split('// ')[1]?.split(' ') ?? []).map((site) => `${index + 1} ${site}`),
      );
    assert.deepEqual(found.sort(), wanted.sort());
  });
}

lists(
  'what escapes allocates, and what stays or is empty does not',
  `
func f(n int) {
	kept := 1 // variable
	sink = &kept
	sink = &T{} // new
	sink = &struct{}{}
	own := &T{}
	list = []int{own.a} // slice
	list = []int{}
	fixed, sized := make([]int, 9), make([]int, n) // slice?
	small, large := map[int]int{1: 1}, make(map[int]int, 99) // map
	hook = func() { println(n) } // closure
	hook = func() {}
	done := make(chan int) // channel
	go println(len(fixed), len(sized), len(small), len(large), done) // goroutine
	keep(1, n) // variadic
}
func keep(all ...int) { list = all }`,
);

lists(
  'an interface needs a copy of what is not a pointer or a constant',
  `
func f(n int, t T, p *T) {
	sink = t // box
	sink = n // box?
	sink = p
	sink = T{1, 2}
	word := "a"
	sink = word
	sink = string([]byte(word)) // box conversion
}`,
);

lists(
  'strings are made once for a chain, and not where bytes are only looked at',
  `
func f(a string, raw []byte, seen map[string]bool) bool {
	text = a + "-" + a // concatenation
	short := a + a // concatenation?
	text = string(raw) // conversion
	return seen[string(raw)] || string(raw) == short || len([]rune(a)) > 1
}`,
);

lists(
  'growth is possible unless there is room for it',
  `
func f(xs, ys []int, m map[int]int) {
	roomy, tight := make([]int, 0, len(xs)), make([]int, 0, len(ys)) // slice? slice?
	for i, x := range xs {
		roomy = append(roomy, x)
		tight = append(tight, x) // append?*
		m[x]++ // mapGrowth?*
		ys = append(ys[:i], ys[i+1:]...)
	}
}`,
);

lists(
  'a site is in a loop only if the loop can reach it again',
  `
func f(xs []int) {
	for i := 0; i < 3; i++ { // variable*
		sink = &i
		defer hook() // defer?* unseen?*
		if xs[i] < 0 {
			sink = &T{} // new
			return
		}
	}
	if false {
		sink = &T{}
	}
}`,
);

lists(
  'a callee allocates always, on some paths, never, or out of sight',
  `
func always() { sink = &T{} } // new
func deeper() { always() } // call
func sometimes(n int) { if n > 0 { always() } } // call
func never(n int) { if n > 0 { never(n - 1) } }
func f(each func(func() bool)) {
	deeper() // call
	sometimes(1) // call?
	never(1)
	hook() // unseen?
	for range each { // loopBody?
	}
}`,
);

lists(
  'a callee that only calls what it is given allocates if that does',
  `
func twice(run func()) { run(); run() } // unseen? unseen?
func always() { sink = &T{} } // new
func f() {
	twice(func() {})
	twice(always) // call?
	twice(hook) // unseen?
}`,
);

lists(
  'code that is unresolved or half typed is not said to allocate nothing',
  `
func f() any { return gone.T{} } // unresolved?
func g() any { return gone.Value }
func h() {
	x := // unresolved?
}`,
);

test('a function of a library that was too long to read is read once an edit has shortened it', async () => {
  const short = 'package dep\n\nfunc New() *int {\n\treturn new(int)\n}\n';
  const library = '/m/vendor/example.com/dep/dep.go';
  const { workspace, file } = await fixture(`package m
import "example.com/dep"
func f() *int { return dep.New() }
//- go.mod
module m
go 1.22
require example.com/dep v1.0.0
//- vendor/modules.txt
# example.com/dep v1.0.0
## explicit
example.com/dep
//- ${library}
${short}`);
  const cache = new FactCache();
  const kinds = [short.replace('{', `{${'\n\t_ = 1'.repeat(1000)}`), short].map((text) => {
    workspace.setBuffer(library, text);
    cache.advance();
    const { pkg } = workspace.file(file.path);
    const [fn] = functionsOf({ pkg, declaration: file.declarations[0] });
    return allocationsAmong(cache, allCandidatesOf(fn)).map(({ kind }) => kind);
  });
  assert.deepEqual(kinds, [['unseen'], ['call']]);
});
