import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { cellsOf } from '../support/snapshot-text';
import { idAt, picture, traced, traceIn } from './support';

test('a pointer ends on the exact field or element', async () => {
  const trace = await traced(`type T struct{ a int; b [2]int }
func f() { t := T{a: 1}; p := &t.b[1]; pp := &p; **pp = 5 }`);
  assert.deepEqual(picture(trace), ['f: t={a:1 b:[0 5*(0)]}, p=->t.b[1], pp=->p']);
});

test('a copy shows where it came from, and each part that it changed', async () => {
  const trace = await traced(`type T struct{ a, b int }
func f() { x, y := T{1, 2}, T{1, 3}; y = x; g(y) }
func g(t T) {}`);
  assert.deepEqual(picture(trace, 2), ['f: x={a:1 b:2}, y={a:1 b:2*(3)}*<-x']);
  assert.deepEqual(picture(trace, 4), ['f: x={a:1 b:2}, y={a:1 b:2}', 'g: t={a:1 b:2}*<-y']);
});

test('slices are windows on an array, and a growing append moves to a new one', async () => {
  const trace = await traced(`func f() { s := make([]int, 2, 3); t := s[1:]; s = append(s, 7, 8); _ = t }`);
  assert.deepEqual(picture(trace, 3), [
    'f: s=#2[0 len 4 cap 6]*(len 2), t=#1[1 len 1 cap 2]',
    '#1 [3]int (line 1): [0 0 0]',
    '#2 [6]int (made by append, line 1): [0 0 7 8 0 0]*',
  ]);
  const grown = cellsOf(trace.snapshot(3)).flatMap(({ cell }) =>
    cell.content.kind === 'slice' ? [cell.content.grown] : [],
  );
  assert.deepEqual(grown, [true, false]);
});

test('maps, channels, interfaces and closures show what they hold', async () => {
  const trace = await traced(`type T struct{ n int }
func (t T) get() int { return t.n }
func f() {
	m, c := map[string]T{"a": {1}}, make(chan rune, 2)
	c <- 'x'
	close(c)
	var box any = m["a"]
	read, get := func() any { return box }, m["a"].get
	_, _ = read, get
}`);
  assert.deepEqual(picture(trace), [
    'f: m=->#1, c=->#2, box=T({n:1}), read=->#3, get=->#4',
    '#1 map[string]T (line 4): map["a":{n:1}]',
    "#2 chan rune (line 4): closed chan[120 'x']",
    '#3 func (line 8): f.func1{box:->box}',
    '#4 func (line 8): T.get{receiver:{n:1}}',
  ]);
});

test('a variable outlives its call as an object, and fades for one step once nothing reaches it', async () => {
  const trace = await traced(`func g() *int { n := 1; return &n }
func f() { p := g(); p = nil; _ = p }`);
  assert.deepEqual(picture(trace, -3), ['f: p=->#1*', '#1 n int (declared in g, line 1): 1']);
  assert.deepEqual(picture(trace, -2), ['f: p=nil*(&n)', '#1 n int (declared in g, line 1, unreachable): 1']);
  assert.deepEqual(picture(trace, -1), ['f: p=nil']);
});

test('what is only being passed from one call to the next does not fade', async () => {
  const trace = await traced(`func g() *int { return new(int) }
func h(p *int) {}
func f() { h(g()) }`);
  assert.deepEqual(picture(trace, 4), ['f:']);
  assert.deepEqual(picture(trace, 6), ['f:', '#1 int (line 1, unreachable): 0']);
});

test('only the variables in scope are shown', async () => {
  const trace = await traced(`func f() {
	for i := range 2 { twice := 2 * i; _ = twice }
	done := true; _ = done
}`);
  assert.deepEqual(
    [3, 4, -1].flatMap((step) => picture(trace, step)),
    ['f: i=0, twice=0', 'f: i=1*', 'f: done=true'],
  );
});

test('a cell keeps its id, and steps can be looked at in any order', async () => {
  const trace = await traced(`func f() { var a [2]int; a[1] = 1; a[0] = 2; a = [2]int{}; a[1] = 3 }`);
  assert.deepEqual(
    [5, 2, 4, 1].flatMap((step) => picture(trace, step)),
    ['f: a=[0 3*(0)]', 'f: a=[0 1*(0)]', 'f: a=[0*(2) 0*(1)]*', 'f: a=[0 0]*'],
  );
  const id = idAt(trace, 1, 'a[1]');
  assert.equal(idAt(trace, 5, 'a[1]'), id);
  assert.deepEqual(
    [1, 2, 4, 5].map((step) => trace.nextChange(id, step)),
    [2, 4, 5, undefined],
  );
  assert.equal(trace.nextChange(idAt(trace, 2, 'a'), 2), 3);
});

test("a map's next change may be a new entry or a deletion", async () => {
  const trace = await traced(`func f() { m := map[int]int{}; _ = m[1]; m[1] = 1; _ = m; delete(m, 1) }`);
  const id = idAt(trace, 1, '#1');
  assert.deepEqual(
    [1, 3, 5].map((step) => trace.nextChange(id, step)),
    [3, 5, undefined],
  );
});

test('a long array shows its start and what is pointed at, and unfolds', async () => {
  const trace = await traced(`func f() { s := make([]byte, 1<<29); p := &s[1000]; *p = 1 }`);
  assert.equal(picture(trace)[1], '#1 [536870912]byte (line 1): [0 0 0 0 0 0 1000:1*(0) 536870911:0 …]');
  const id = idAt(trace, 3, '#1');
  const shown = (unfolded: string[]) =>
    cellsOf(trace.snapshot(3, unfolded)).filter(({ path }) => path.startsWith('#1[')).length;
  assert.deepEqual([shown([]), shown([id]), shown([id, id])], [8, 32, 56]);
});

test('a long list folds, and unfolds from where it stopped', async () => {
  const trace = await traced(`type N struct{ next *N }
func f() { var head *N; for range 50 { head = &N{head} } }`);
  const last = trace.stepCount - 1;
  const folded = cellsOf(trace.snapshot(last)).filter(({ cell }) => cell.content.kind === 'folded');
  assert.equal(folded.length, 1);
  assert.equal(trace.snapshot(last).objects.length, 8);
  assert.equal(trace.snapshot(last, [folded[0]!.cell.id]).objects.length, 16);
});

test('a deep recursion shows its outermost and innermost frames', async () => {
  const trace = await traced(`func g(n int) { if n > 0 { g(n - 1) } }
func f() { g(20) }`);
  assert.deepEqual(picture(trace, 63), [
    'f:',
    'g: n=20',
    'g: n=3',
    'g: n=2',
    'g: n=1',
    'g: n=0',
    '+16 frames',
  ]);
});

test("each goroutine has its frames, and a closure's variable is the one that it captured", async () => {
  const trace = await traced(`func f() { done := make(chan bool); go func() { done <- true }(); <-done }`);
  assert.deepEqual(picture(trace, 4), [
    'goroutine 1 blocked',
    'f: done=->#1',
    'goroutine 2 running',
    'f.func1: done=->done',
    '#1 chan bool (line 1): chan[]',
  ]);
});

test('an iterator stays in the picture while the body of its loop runs', async () => {
  const trace = await traced(`func each(yield func(int) bool) { n := 4; yield(n) }
func f() { for v := range each { _ = v } }`);
  assert.deepEqual(picture(trace, 6), ['f: v=4', 'each: yield=the loop body, n=4']);
  assert.deepEqual(
    trace.snapshot(6).goroutines[0]!.frames.map(({ active }) => active),
    [true, undefined],
  );
});

test('variables and objects say where they live', async () => {
  const trace = await traced(`var kept *int
func f() { a, b := 1, 2; kept = &a; p, q := &b, new(int); _, _ = p, q }`);
  const storage = cellsOf(trace.snapshot(4)).map(({ path, cell }) => `${path} ${cell.storage}`);
  assert.deepEqual(storage, ['a heap', 'b stack', 'p stack', 'q stack', 'kept static', '#1 stack']);
});

test('locks and builders show their state instead of their insides', needsGo, async () => {
  const trace = await traced(
    `import ("strings"; "sync")
func f() { var mu sync.Mutex; var wg sync.WaitGroup; var b strings.Builder; wg.Add(2); b.WriteString("hi"); mu.Lock() }`,
    { go: true },
  );
  assert.deepEqual(picture(trace), ['f: mu=locked*(unlocked), wg=count 2, b="hi"']);
});

test("a library's private struct is folded, and its sentinel error never fades", needsGo, async () => {
  const source = `import ("bytes"; "io")
func f() { var b bytes.Buffer; err := io.EOF; b.WriteByte(1); err = nil; _ = err }`;
  const trace = await traced(source, { go: true });
  assert.equal(picture(trace, 3)[0], 'f: b=…*, err=*errorString(->#1)');
  assert.deepEqual(picture(trace, 4), ['f: b=…, err=nil*(error "EOF")']);
  assert.match(picture(trace, 4, [idAt(trace, 4, 'b')])[0]!, /b=\{buf:#1\[0 len 1 /);
});

test('outside package main, a table that is only read is folded, and goes with the call that read it', async () => {
  const trace = traceIn(
    await fixture('package p\nvar table = []int{1}\nvar n int\nfunc g() { n = table[0] }\nfunc f() { g() }'),
    'f',
  );
  assert.deepEqual(picture(trace, 3), ['f:', 'g:', 'globals: table=…, n=1*(0)']);
  assert.deepEqual(picture(trace, 4), ['f:', 'globals: n=1']);
});

test('a result with no name comes last, and a write to something unresolved draws no box', async () => {
  const trace = await traced(
    `func f() (_ int, ok bool) { n := 1; m := missing(); m["a"] = n; return n, true }`,
  );
  assert.deepEqual(picture(trace, 3), ['f: ok=false, n=1, m=?']);
  assert.deepEqual(picture(trace), ['f: ok=true*(false), n=1, m=?, result 1=1*(0)<-n']);
});

test('a variable that is captured by value outlives its frame as a copy in the closure', async () => {
  const trace = await traced(`var keep func() int
func adder(n int) func() int { return func() int { return n + 1 } }
func main() { keep = adder(41) }`);
  const objects = trace.snapshot(trace.stepCount - 1).objects.map(({ cell }) => cell.content);
  const captures = objects.map((content) => (content.kind === 'closure' ? content.captures : []));
  assert.deepEqual(
    captures.map((cells) => cells.map(({ label, content }) => [label, content])),
    [[['n', { kind: 'scalar', text: '41' }]]],
  );
});

test('a call that is not entered can change only what its closures assign, and may keep the rest', async () => {
  const trace = await traced(`func f(later func(func(), *[]*int)) {
	count, step := 0, 2
	list := []*int{new(int)}
	bump := func() { count += step }
	later(func() { bump() }, &list)
}`);
  assert.match(picture(trace)[0]!, /count=\?.*, step=2, list=\?.*, bump=[^?]/);
  assert.ok(trace.snapshot(trace.stepCount - 1).objects.every(({ unreachable }) => !unreachable));
});

test('a short window shows all its elements, however long its array is', async () => {
  const trace = await traced('func f() { var all [100]int; some := all[50:55]; _ = some }');
  const { content } = trace.snapshot(2).goroutines[0].frames[0].variables[0];
  assert.deepEqual(content.kind === 'array' && content.indices.slice(-5), [50, 51, 52, 53, 54]);
});
