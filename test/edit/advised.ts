/** Programs with no lost write, in which a copy or a pointer draws a hint while its original may be changing. */
import fc from 'fast-check';

const prelude = `package main

import "fmt"

type Item struct {
n int
pad [40]int
}

type Store struct {
cur Item
items []Item
counts []int
}

var store = &Store{cur: Item{n: 1}, items: []Item{{n: 2}, {n: 3}, {n: 4}}, counts: []int{5}}

var later []func()

type bumper interface{ bump() }

func (s *Store) bump() {
s.cur.n += 10
for i := range s.items {
s.items[i].n += 10
}
s.counts = append(s.counts, 6)
}

func (s *Store) pop() {
if len(s.items) > 1 {
s.items = s.items[1:]
}
}

func indirectly(b bumper) { b.bump() }
`;

/** `@` is the body, and `read` how it gets a number from what the hint is about. */
const subjects = [
  { source: 'func f(v Item) {\n@\n}', call: 'f(store.cur)', read: 'v.n' },
  { source: 'func f(v Item) {\n@\n}', call: 'f(store.items[0])', read: 'v.n' },
  { source: 'func (v Item) f() {\n@\n}', call: 'store.cur.f()', read: 'v.n' },
  { source: 'func f() {\nfor _, v := range store.items {\n@\n}\n}', call: 'f()', read: 'v.n' },
  {
    source: 'func f(items []Item) {\nfor _, v := range items {\n@\n}\n}',
    call: 'f(store.items)',
    read: 'v.n',
  },
  { source: 'func f(v *[]int) {\n@\n}', call: 'f(&store.counts)', read: 'len(*v)' },
  {
    source:
      'type Small struct{ n int }\n\nvar small Small\n\nfunc (v *Small) set() { v.n++ }\n\nfunc (v Small) f() {\n@\n}',
    call: 'small.f()',
    read: 'v.n',
    change: 'small.set()',
  },
];

const reads = [
  'fmt.Println(READ)',
  'if READ > 2 {\nfmt.Println("many")\n}',
  'defer fmt.Println(READ)',
  'defer func() { fmt.Println(READ) }()',
  'later = append(later, func() { fmt.Println(READ) })',
];

const changes = [
  'store.bump()',
  'store.pop()',
  'store.cur.n++',
  'store.items[0] = Item{n: 9}',
  'store.counts = nil',
  'indirectly(store)',
  'func() { store.bump() }()',
  'defer store.bump()',
];

export const advisedProgram: fc.Arbitrary<string> = fc.constantFrom(...subjects).chain((subject) => {
  const change = subject.change ? fc.constant(subject.change) : fc.constantFrom(...changes);
  const others = fc.array(fc.oneof(fc.constantFrom(...reads), change), { maxLength: 1 });
  const parts = fc.tuple(
    others,
    fc.constantFrom(reads[0], ...reads),
    others,
    fc.constantFrom('', '', 'defer '),
  );
  return parts.map(([before, read, after, mode]) => {
    const body = [...before, read, ...after].join('\n').replaceAll('READ', subject.read);
    const run = `func run() {\n${mode}${subject.call}\n${subject.change ?? 'store.bump()'}\n}`;
    const main =
      'func main() {\nrun()\nfor _, f := range later {\nf()\n}\nfmt.Println(store.cur.n, len(store.items))\n}';
    return `${prelude}\n${subject.source.replace('@', body)}\n\n${run}\n\n${main}\n`;
  });
});
