import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needsGo } from '../support/needs';
import { hoversOf, readPrograms, verdictOf } from './races/programs';
import { says } from './support';

test('the verdict on each program', needsGo, async () => {
  const programs = readPrograms();
  const hovers = await hoversOf(programs);
  assert.deepEqual(
    programs.map(({ name }, index) => `${name}: ${verdictOf(hovers[index]!)}`),
    programs.map(({ name, expected }) => `${name}: ${expected}`),
  );
});

says(
  'a map in a struct that each goroutine copies',
  `
type Box struct{ Stamps map[string]int }
func f(names []string) {
	box := Box{Stamps: map[string]int{}}
	for _, name := range names {
		$0go func(b Box) { b.Stamps[name]++ }(box)
	}
}`,
  'Can race: each goroutine writes `box.Stamps` (line 5) with no lock',
);

says(
  "a lock in the caller's memory, which is never called safe",
  `
import "sync"
type Cache struct { lock sync.Mutex; items map[string]int }
func (c *Cache) Put(key string) { c.lock.Lock(); defer c.lock.Unlock(); c.items[key] = 1 }
func f(c *Cache, wg *sync.WaitGroup) { wg.$0Go(func() { c.Put("a") }) }`,
  '`c.items` is written under `c.lock` (line 3)',
  'Not seen: what other code does with `c`.',
);

says(
  'an errgroup that is not downloaded',
  `
import "golang.org/x/sync/errgroup"
func f() int {
	var g errgroup.Group
	n := 0
	g.$0TryGo(func() error { n++; return nil })
	g.Wait()
	return n
}`,
  'No data race',
  'The goroutine writes `n`, and the wait on line 6 keeps that apart from other uses.',
);

says(
  'the starter as the rival',
  `
func f() int {
	c := &Counter{}
	$0go c.Inc()
	return c.n
}`,
  'Can race: the goroutine writes `c.n` (line 11) while `f` reads it (line 4), with no lock',
);

says(
  'a func value from elsewhere',
  `func f(work func(*Config)) { c := &Config{}; $0go work(c) }`,
  'The goroutine shares the `Config` that `c` points to with `f`',
  'Not seen: what `work` (line 1) does.',
);

says(
  'pointers from a slice',
  `func f(all []*Counter) { for _, c := range all { $0go func() { c.n = 0 }() } }`,
  'Each goroutine writes `c.n` (line 1) through an element of its own',
  'They race only if two elements lead to the same memory. Not seen: what other code does with `c`.',
);

says(
  'memory that is returned while the goroutine runs',
  `func f() *Counter { c := &Counter{}; $0go func() { c.n = 1 }(); return c }`,
  'The goroutine writes `c.n` (line 1) with no lock',
  'Not seen: what other code does with `c`.',
);

says(
  "reads of the caller's memory",
  `func f(c *Config, out chan int) { $0go func() { out <- c.Port }() }`,
  'The goroutine writes nothing that it shares',
  'The goroutine reads `c.Port`. Not seen: what other code does with `c`.',
);
