/** What Go does not fix is shown one way, and the trace is in doubt where the output depends on it. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sentenceText } from '../support/snapshot-text';
import { checkStep, stepsOf, traced } from './support';

const racing = {
  'which goroutine starts first': 'for i := range 2 { go func() { print(i); done <- 0 }() }; <-done; <-done',
  'whether a goroutine runs before main ends': 'go print(len(done))',
  'who goes on first after a send':
    'c := make(chan int); go func() { c <- 1; print("sent"); done <- 0 }(); <-c; print("got"); <-done',
  'a write that comes after its read':
    'n := 0; for range 2 { go func() { old := n; n = old + 1; done <- 0 }() }; <-done; <-done; print(n)',
  'an update that can be lost':
    'n := 0; for range 2 { go func() { n++; done <- 0 }() }; <-done; <-done; print(n)',
};

for (const [name, body] of Object.entries(racing)) {
  test(`output that depends on ${name} is in doubt at the go statement`, async () => {
    const trace = await traced(`func main() { done := make(chan int)\n${body}\n}`);
    assert.match(sentenceText(trace.doubt), /^Go may run the goroutines in another order/);
    assert.match(sentenceText(trace.describe(trace.doubts[0]!.step)), /^Goroutine \d will run/);
  });
}

test('goroutines that take a lock, or write apart, are exact', async () => {
  const trace = await traced(`import "sync"
func main() {
	var mu sync.Mutex
	var wg sync.WaitGroup
	n, squares := 0, make([]int, 3)
	for i := range 3 { wg.Go(func() { squares[i] = i * i; mu.Lock(); n += i; mu.Unlock() }) }
	wg.Wait()
	print(n, squares[2])
}`);
  assert.deepEqual([trace.output, sentenceText(trace.doubt)], ['34', '']);
});

test('a place has one made-up address, and its parts lie as they do in Go', async () => {
  const trace = await traced(
    'func main() { var a [2]int32; p, n := &a, 0; println(&a, p, &a[1], &n, a[1:]) }',
  );
  assert.equal(trace.output, '0xc000010000 0xc000010000 0xc000010004 0xc000010008 [1/1]0xc000010004\n');
  assert.match(sentenceText(trace.doubt), /made up/);
});

test('unsafe.Add leads to the element that lies there', async () => {
  const trace = await traced(
    'import "unsafe"; func main() { a := [2]int{}; *(*int)(unsafe.Add(unsafe.Pointer(&a), 8)) = 5; print(a[0], a[1]) }',
  );
  assert.deepEqual([trace.output, trace.exact], ['05', true]);
});

test('memory that is seen as another type stays as it is until that view is written', async () => {
  const trace = await traced(`import "unsafe"
func main() {
	v := struct{ s []int; n int }{make([]int, 1, 3), 7}
	words := (*[3]uintptr)(unsafe.Pointer(&v))
	println(words[1], words[2], len(v.s))
	words[1] = 2
	println(len(v.s), v.n)
}`);
  assert.deepEqual([trace.output, trace.exact], ['1 3 1\n? 7\n', false]);
  for (const step of stepsOf(trace)) checkStep(trace, step);
});

test('each kind of choice that matters has its doubt, where it is made and where it is printed', async () => {
  const trace = await traced(`func main() {
	for range map[int]int{1: 1, 2: 2} {}
	ages := map[string]int{"a": 1, "b": 2}
	for name := range ages {
		println(name)
	}
	println(&ages)
}`);
  assert.deepEqual(
    trace.doubts.map(({ steps, text }) => [steps.map((step) => trace.step(step).line), sentenceText(text)]),
    [
      [[4, 5], 'Go does not fix the order of `ages`, and what line 5 prints depends on that.'],
      [
        [7],
        'The addresses here are made up, as real ones differ from run to run, and what line 7 prints depends on that.',
      ],
    ],
  );
});
