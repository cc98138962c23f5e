import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { restockProgram } from '../support/restock';
import { sentences, stepsOf, traced, traceIn } from './support';

test('a write through a stale pointer says which array it goes to', async () => {
  assert.deepEqual(sentences(traceIn(await fixture(restockProgram), 'restock')), [
    '`restock` starts, with `shop` from its caller.',
    '`shop.closed` is false (assumed).',
    '`stock` is a slice of a new array: length 2, capacity 2.',
    '`first` points to `stock[0]`.',
    '`stock` has no room, so `append` copies its 2 elements to a new array of capacity 4.',
    '`*first = 0` writes the array that `stock` left behind on line 17. `stock[0]` is still `4`.',
    '`shop.stock` now shares the array of `stock`: length 3, capacity 4, and the caller will see that.',
  ]);
});

test('a write to a copy says what stays as it was, and one through a pointer says what it reaches', async () => {
  const trace = await traced(`type C struct{ n int; tags []int }
func (c C) lose() { c.n++ }
func (c *C) keep() { c.n++ }
func f() { mine := C{tags: []int{1}}; mine.lose(); mine.keep() }`);
  assert.deepEqual(sentences(trace).slice(2), [
    'Calls `mine.lose()`.',
    '`C.lose` starts: `c` is a copy of `mine` in `f`, but `c.tags` still leads to shared memory.',
    '`c.n` goes from `0` to `1`, but only in the copy: `mine.n` in `f` is still `0`.',
    '`C.lose` has returned to `f`.',
    'Calls `mine.keep()`.',
    '`C.keep` starts: `c` points to `mine` in `f`.',
    '`c.n`, which is also `mine.n` in `f`, goes from `0` to `1`.',
    '`C.keep` has returned to `f`.',
  ]);
});

test('an append in place names what it overwrites', async () => {
  const trace = await traced(`func f() { all := []int{1, 2}; head := all[:1]; head = append(head, 9) }`);
  assert.deepEqual(sentences(trace).slice(2), [
    '`head` shares the array of `all`: length 1, capacity 2.',
    '`head` has room, so `append` writes `9` in its array, over `all[1]`.',
  ]);
});

test('range variables, maps and interfaces are put in terms of copying and sharing', async () => {
  const trace = await traced(`type T struct{ n int }
func f() {
	for _, t := range []T{{1}} { _ = t }
	m := map[int]T{}; alias := m; alias[1] = T{2}
	var p *T; var box any = p; _ = box
}`);
  assert.deepEqual(sentences(trace).slice(3, -1), [
    'The loop over `[]T{{1}}` is done.',
    '`m` is a new map.',
    '`alias` is the same map as `m`.',
    '`alias[1]`, which is also `m[1]`, is `{n:2}`.',
    '`p` is `nil`.',
    '`box` holds a nil `*T`, so it is not nil itself.',
  ]);
});

test('a panic is told where it happens, and followed to its recovery', async () => {
  const trace = await traced(`func f() {
	defer func() { recover() }()
	var m map[int]int
	m[0] = 1
}`);
  assert.deepEqual(sentences(trace).slice(1), [
    '`f.func1` will run when `f` ends.',
    '`m` is `nil`.',
    '`m[0] = 1` panics: `assignment to entry in nil map`. The deferred `f.func1` runs now.',
    '`f.func1` starts.',
    '`recover` stops the panic, and gives `assignment to entry in nil map`.',
    '`f.func1` has returned to `f`.',
  ]);
  assert.deepEqual(
    stepsOf(trace).filter((index) => trace.step(index).panics),
    [3],
  );
});

test('goroutines say whom they wait for and hand values to', async () => {
  const trace = await traced(`func send(c chan int) { c <- 7 }
func f() { c := make(chan int); go send(c); n := <-c; _ = n }`);
  assert.deepEqual(sentences(trace).slice(2, -1), [
    'Goroutine 2 will run `send`, with its arguments as they are now.',
    '`f` waits to receive from `c`.',
    'Goroutine 2 starts in `send`: `c` is the same channel as `c` in `f`.',
    '`7` is copied through `c` to goroutine 1, which was waiting for it.',
    'Goroutine 1 runs again. Goroutine 2 has sent on `c`, so `n` is `7`.',
  ]);
});

test('a step has its lines, its depth and the output so far, counted in characters', async () => {
  const trace = await traced(`func g() { println("é") }
func f() {
	for range 1 {
		g()
	}
	println(1,
		2)
}`);
  const steps = stepsOf(trace).map((index) => {
    const { line, endLine, depth, outputLength } = trace.step(index);
    return `${line}-${endLine} ${depth} ${outputLength}`;
  });
  assert.deepEqual(steps, [
    '2-2 0 0',
    '3-3 0 0',
    '4-4 0 0',
    '1-1 1 0',
    '1-1 1 2',
    '4-4 0 2',
    '3-3 0 2',
    '6-7 0 6',
  ]);
  assert.throws(() => trace.step(8), /no step 8/);
});

test('things with no name are told by their contents, or by how they were reached', async () => {
  const trace = await traced(`type N struct{ v int }
func g() *N { return &N{7} }
func f() { p := g(); run := func() {}; run(); c := make(chan *N); close(c); for range c {}; _ = p }`);
  const all = sentences(trace);
  assert.deepEqual(
    [4, 7, 10, 11].map((index) => all[index]),
    [
      '`p` points to a new `N` whose `v` is `7`.',
      '`f.func1`, called as `run`, starts.',
      '`c` is now closed.',
      'The channel is closed and empty, so the loop over `c` is done.',
    ],
  );
});

test('a decoder says what it filled, and a reflect.Value whether it is a copy', needsGo, async () => {
  const source = `import ("encoding/json"; "reflect")
func f() {
  var n int
  err := json.Unmarshal([]byte("7"), &n)
  c := reflect.ValueOf(n)
  v := reflect.ValueOf(&n).Elem()
  t := v.Type()
  _, _ = err, t
  c.Elem()
}`;
  const trace = await traced(source, { go: true });
  assert.deepEqual(sentences(trace).slice(2, 6), [
    '`json.Unmarshal` changes `n`. `err` is `nil`.',
    '`c` reflects a copy of the `int` `7`.',
    '`v` reflects `n` itself, and can set it.',
    '`t` holds the type `int`.',
  ]);
  assert.match(sentences(trace).at(-1)!, /panics: `reflect: call of reflect.Value.Elem on int Value`/);
  assert.deepEqual([trace.end, trace.exact], ['panicked', true]);
});

test('a send that has to wait is told when its value moves', async () => {
  const trace = await traced(`func f() {
	ch := make(chan int, 1); sum := 0
	go func() { sum += <-ch }()
	ch <- 1; ch <- 2
}`);
  assert.deepEqual(sentences(trace).slice(-2), [
    'After receiving from `ch`, `sum`, which is shared with `f`, goes from `0` to `1`. That makes room in the buffer for `2`, which goroutine 1 was waiting to send.',
    'Goroutine 1 runs again. The send on `ch` is done: `2` went into the buffer while it waited.',
  ]);
});

test(
  'a goroutine is drawn from its go statement, and a blocked one says what it waits for',
  needsGo,
  async () => {
    const source = `import "sync"
func work(n int, in chan int) { <-in }
func f() { var wg sync.WaitGroup; wg.Add(1); go work(7, make(chan int)); wg.Wait() }`;
    const trace = await traced(source, { go: true });
    const [launched] = trace.snapshot(3).goroutines[1].frames;
    const { goroutines } = trace.snapshot(trace.stepCount - 1);
    assert.deepEqual(
      [launched.name, launched.unstarted, launched.id],
      ['work', true, goroutines[1].frames[0].id],
    );
    assert.deepEqual(launched.variables[0].content, { kind: 'scalar', text: '7' });
    assert.deepEqual(
      goroutines.map(({ waits }) => waits),
      ['in wg.Wait', 'to receive from in'],
    );
    assert.equal(sentences(trace)[2], '`wg.Add(1)` runs, and `wg` now counts 1.');
  },
);

test('a cell is not explained by itself, and a write of what is there changes nothing', async () => {
  const trace = await traced(`type T struct{ next *T; all []int }
func link(p **T) { *p = &T{}; *p = *p }
func (t *T) add() { t.all = append(t.all, 1) }
func f() { t := T{all: make([]int, 0, 2)}; link(&t.next); t.add() }`);
  const said = sentences(trace);
  assert.deepEqual(
    [said[4], said[5], said[9]],
    [
      '`*p`, which is also `t.next` in `f`, now points to a new `T`.',
      '`*p` still points to the `T` made on line 2.',
      '`t.all` has room, so `append` writes `1` in the same array.',
    ],
  );
});

test('a panic that a library recovers from by itself is not told', needsGo, async () => {
  const source = 'import "fmt"\nfunc f() { n := 0; _, err := fmt.Sscanf("1", "%d", n); _ = err }';
  const trace = await traced(source, { go: true });
  assert.match(sentences(trace)[2], /^`err` holds/);
  assert.ok(stepsOf(trace).every((index) => !trace.step(index).panics));
});

test('a subtest goes by its name', needsGo, async () => {
  const source = `//- a_test.go\npackage a\nimport "testing"
func TestA(t *testing.T) { t.Run("one", func(t *testing.T) { defer func() {}() }) }`;
  const said = sentences(traceIn(await fixture(source, { go: true }), 'TestA')).join('\n');
  assert.match(said, /will run when `TestA\/one` ends/);
  assert.doesNotMatch(said, /`TestA\.func1`/);
});

test('a copied pointer is told by the name that the code used, while that still means it', async () => {
  const trace = await traced(`type N struct{ v int; next *N }
func f() { head := &N{1, &N{2, nil}}; cur := head; next := cur.next; cur = cur.next; _ = next }`);
  assert.deepEqual(sentences(trace).slice(3, 5), [
    '`next` points to the same `N` as `cur.next`.',
    '`cur` now points to the same `N` as `next`.',
  ]);
});

test('a timer is no goroutine, and each deferred call of a library is told', needsGo, async () => {
  const source = `import ("sync"; "time")
func f() { var a, b sync.Mutex; a.Lock(); b.Lock(); defer a.Unlock(); defer b.Unlock()
	select { case <-time.After(1e9): } }`;
  assert.deepEqual(sentences(await traced(source, { go: true })).slice(-3), [
    '`f` waits to receive from `time.After(1e9)`.',
    'An unknown value is received from `time.After(1e9)`.',
    '`b.Unlock()` runs, and `b` is now unlocked. `a.Unlock()` runs, and `a` is now unlocked.',
  ]);
});

test('a cell that a step writes twice is told once, and a field that is zero tells nothing apart', async () => {
  const trace = await traced(`type N struct{ pad, v int }
func node() *N { return &N{v: 7} }
func f() { n := 0; n, n = 1, 2; p := node(); _, _ = n, p }`);
  const said = sentences(trace);
  assert.deepEqual(
    [said[2], said[6]],
    ['`n` goes from `0` to `2`.', '`p` points to a new `N` whose `v` is `7`.'],
  );
});

test('a loop says when it leaves its variable to a closure and takes a new one', async () => {
  const trace = await traced(
    'func f() { var g func() int; for i := 0; i < 1; i++ { g = func() int { return i } }; g() }',
  );
  assert.match(sentences(trace)[4], /^`g` is now a closure .* The loop goes on with a new copy of `i`\.$/);
});
