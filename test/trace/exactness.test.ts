import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';
import { picture, traced, traceIn } from './support';

const inexact = {
  'the order of a map': 'for k := range map[int]bool{1: true, 2: true} { println(k) }',
  'entries added during a range': 'm := map[int]int{0: 0}; for k := range m { m[k+1] = 0 }; println(len(m))',
  'an address': 'n := 1; println(&n)',
  'the capacity of a small array that may be on the stack': 'var s []int; s = append(s, 1); println(cap(s))',
  'which of two ready cases runs':
    'c := make(chan int); close(c); select { case <-c: println(1); case <-c: println(2) }',
  'a float that does not fit an integer': 'x := 1e30; println(int(x))',
  'the addresses of things of size zero': 'println(new(struct{}) == new(struct{}))',
  'broken code': 'println(missing)',
};

for (const [name, body] of Object.entries(inexact)) {
  test(`output that depends on ${name} is not exact`, async () => {
    const trace = await traced(`func main() { ${body} }`);
    assert.deepEqual([trace.end, trace.exact], ['returned', false]);
  });
}

const exact: Record<string, [source: string, output: string]> = {
  'a sum over a map does not depend on its order': [
    'func main() { sum := 0; for k := range map[int]bool{1: true, 2: true} { sum += k }; println(sum) }',
    '3\n',
  ],
  'an array that escapes grows by the rule of the heap': [
    'var s []int; func main() { for range 5 { s = append(s, 1); print(cap(s)) } }',
    '12448',
  ],
  'integers wrap around at their width': [
    'func main() { a, b, c := int8(127), uint64(1)<<63, int32(-7); println(a+1, b*2, b+1, c>>1, c/2, c%2, uint16(c), -b/3) }',
    '-128 0 9223372036854775809 -4 -3 -1 65529 3074457345618258602\n',
  ],
  'globals are initialised in the order of their dependencies, and then init runs': [
    'var a = say("a", b); var b = say("b", 0); func say(s string, _ int) int { print(s); return 0 }; func init() { print("i") }; func main() {}',
    'bai',
  ],
  'the targets of an assignment are found before any is written': [
    'func main() { s, i := []int{0, 0}, 0; i, s[i] = 1, 5; println(s[0], s[1]) }',
    '5 0\n',
  ],
  'a method value of an interface copies its receiver when it is called': [
    'type T int; func (t T) M() { println(t) }; func main() { t := T(1); m := interface{ M() }(&t).M; t = 2; m() }',
    '2\n',
  ],
  'a pointer to a part of an array shares its elements': [
    'func main() { s := []int{1, 2, 3}; p := (*[2]int)(s[1:]); *p = [2]int{p[1], 5}; p[:][0]++; println(s[1], s[2], p == (*[2]int)(s[1:])) }',
    '4 5 true\n',
  ],
  'only the deferred call itself can recover': [
    'func inner() any { return recover() }; func main() { defer func() { println(inner() == nil, recover() != nil) }(); panic(1) }',
    'true true\n',
  ],
  'a goroutine that spins lets the others run': [
    'func main() { done := make(chan int); go func() { close(done) }(); for { select { case <-done: println("seen"); return; default: } } }',
    'seen\n',
  ],
};

for (const [name, [source, output]] of Object.entries(exact)) {
  test(name, async () => {
    const trace = await traced(source);
    assert.deepEqual([trace.end, trace.output, sentenceText(trace.doubt)], ['returned', output, '']);
  });
}

test("the module's other packages are initialised first, and stepped into", async () => {
  const trace = traceIn(
    await fixture(`package main
import "m/count"
var first = count.Next()
func main() { println(first, count.Next()) }
//- count/count.go
package count
var n int
func init() { n = 10 }
func Next() int { n++; return n }`),
  );
  assert.deepEqual([trace.output, trace.exact, trace.step(2).function], ['11 12\n', true, 'Next']);
});

test('an int has the width of the target', async () => {
  const source = 'package main\nfunc main() { n := 1 << 30; println(n * 4) }';
  const at = await fixture(source, { target: { goos: 'linux', goarch: '386', tags: [] } });
  assert.equal(traceIn(at).output, '0\n');
});

test('what the outside world would answer is unknown', needsGo, async () => {
  const trace = await traced(
    `import ("fmt"; "math/rand"; "os"; "time")
func main() { fmt.Println(os.Getenv("HOME"), rand.Int(), time.Now().Year()) }`,
    { go: true },
  );
  assert.deepEqual([trace.output, trace.exact], ['? ? ?\n', false]);
});

test('a simple lesson is exact with no Go installed', async () => {
  const trace = await traced(`import ("errors"; "fmt"; "sort"; "strings"; "sync")
type Tally struct{ mu sync.Mutex; n int }
type Name string
func (n Name) String() string { return strings.ToUpper(string(n)) }
func add(t *Tally, wg *sync.WaitGroup) { defer wg.Done(); t.mu.Lock(); t.n++; t.mu.Unlock() }
func main() {
	var wg sync.WaitGroup
	var t Tally
	for range 2 { wg.Add(1); go add(&t, &wg) }
	wg.Wait()
	var b strings.Builder
	b.WriteString("n")
	base := errors.New("base")
	var err error = fmt.Errorf("%s=%d: %w", b.String(), t.n, base)
	list := []int{2, 1}
	sort.Slice(list, func(i, j int) bool { return list[i] < list[j] })
	fmt.Println(err, errors.Is(err, base), list, Name("x"), fmt.Sprint(1.5), nil)
}`);
  assert.deepEqual([trace.output, sentenceText(trace.doubt)], ['n=2: base true [1 2] X 1.5 <nil>\n', '']);
});

test('a timeout does not fire merely because a goroutine has work to do', needsGo, async () => {
  const source = `import "time"
func main() {
	done := make(chan int)
	go func() { sum := 0; for i := range 20000 { sum += i }; done <- sum }()
	select { case sum := <-done: println(sum); case <-time.After(time.Second): println("late") }
}`;
  assert.equal((await traced(source, { go: true })).output, '199990000\n');
});

test('writing to a copy of a strings.Builder panics, as it does in Go', needsGo, async () => {
  const source = `import "strings"; func main() { var a strings.Builder; a.WriteByte(1); b := a; b.WriteByte(2) }`;
  assert.match(sentenceText((await traced(source, { go: true })).reason), /Builder copied by value/);
});

test('code that is left out may change every variable in scope', async () => {
  const trace = await traced('func main() {\nx := 1\nprintln(x)\n...\ny := 2\nprintln(x, y)\n}');
  assert.equal(trace.output, '1\n? 2\n');
  assert.equal(sentenceText(trace.doubt!), 'Line 4 is incomplete, and could change any variable.');
});

test('a half-typed last line ends the trace, and keeps what is known', async () => {
  const trace = await traced('func main() {\nx := 1\nif x >\n}');
  assert.equal(sentenceText(trace.reason!), 'The trace stops here: line 3 is incomplete.');
  assert.match(picture(trace).join('\n'), /x.*1/);
});

const rejected: Record<string, [source: string, doubt: string]> = {
  'on its path': ['func main() {\nvar p *int = 1\nprintln(*p)\n}', 'Line 2 does not compile.'],
  'in a function that it never calls': [
    'func main() { println(1) }\nfunc add(x any) []any { return append(x, 1) }',
    'Line 2 does not compile.',
  ],
  'in a callee in another file': [
    'func main() { n := 1; inc(&n) }\n//- /m/inc.go\npackage main\nfunc inc(p *int) { p++ }',
    'Line 2 of inc.go does not compile.',
  ],
  'in the syntax of another declaration': [
    'func main() { println(1) }\ntype T struct { a [ }',
    'Line 2 does not compile.',
  ],
};

for (const [name, [source, doubt]] of Object.entries(rejected)) {
  test(`a trace is not exact with a compile error ${name}`, async () => {
    const trace = await traced(source);
    assert.deepEqual([trace.end, sentenceText(trace.doubt ?? [])], ['returned', doubt]);
  });
}

test('a sum of a product is in doubt where the processor may round it once', async () => {
  const isExact = async (goarch: string, sum: string) => {
    const source = `package main; func main() { x, y := 0.1, 10.0; println(${sum} == 0) }`;
    return traceIn(await fixture(source, { target: { goos: 'darwin', goarch, tags: [] } })).exact;
  };
  assert.equal(await isExact('amd64', 'x*y - 1'), true);
  assert.equal(await isExact('arm64', 'x*y - 1'), false);
  assert.equal(await isExact('arm64', '1 - x*y'), false);
  assert.equal(await isExact('arm64', 'y*y - x*0 - 100'), true);
});
