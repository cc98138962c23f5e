// Go code that grows in one direction at a time.
import type { Files } from '../support/folder';

export interface Shape {
  /** The count in large but ordinary code. */
  readonly usual: number;
  /** The sizes to measure, as multiples of the usual one. */
  readonly multiples: readonly number[];
  /** A name in the warning that the end of a long function gets, unless the analysis gives up on it. */
  readonly lastMistake?: string;
  files(count: number): Files;
}

const prelude = `package main

type Item struct {
	Price int
	Tags  []string
	Next  *Item
}

var kept []*Item

func keep(item *Item) { kept = append(kept, item) }

func read(item *Item) int { return item.Price }
`;

function repeat(count: number, code: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => code(index)).join('\n');
}

function ordinaryFunction(index: number): string {
  return `
func step${index}(cart []Item, total *int) []*Item {
	var cheap []*Item
	for _, item := range cart {
		item.Price = ${index}
	}
	for i := range cart {
		if read(&cart[i]) < *total {
			cheap = append(cheap, &cart[i])
		}
	}
	${index % 8 === 0 ? 'return cheap' : `return append(cheap, step${index - 1}(cart, total)...)`}
}`;
}

function file(usual: number, code: (index: number) => string): Shape {
  return { usual, multiples: [1, 10], files: (count) => ({ 'main.go': prelude + repeat(count, code) }) };
}

function body(usual: number, code: (index: number) => string, [open, close] = ['', '']): Shape {
  const header = 'func work(cart []Item, p *Item, list []int, n int) (*Item, []int) {';
  const footer = 'for _, last := range cart {\nlast.Price = 0\n}\nreturn p, list\n}\n';
  const text = (count: number) => [header, open, repeat(count, code), close, footer].join('\n');
  return {
    usual,
    multiples: [1, 10, 100],
    lastMistake: 'last.Price',
    files: (count) => ({ 'main.go': prelude + text(count) }),
  };
}

export const shapes: Record<string, Shape> = {
  'file: functions': file(200, ordinaryFunction),
  'file: chain of calls': file(
    200,
    (i) => `func f${i + 1}(p *Item) { p.Price++; ${i ? `f${i}` : 'keep'}(p) }`,
  ),
  'file: methods': file(100, (i) => `func (it ${i % 2 ? '*' : ''}Item) M${i}() { it.Price = ${i} }`),
  'file: globals': file(200, (i) => `var g${i} = &Item{Next: ${i ? `g${i - 1}` : 'nil'}}`),
  'file: ignore comments': file(
    200,
    (i) => `func f${i}(it Item) {\nit.Price = 1 //pointee:ignore lost-param-write x\n}`,
  ),
  'package: files': {
    usual: 30,
    multiples: [1, 10],
    files: (count) => ({
      'main.go': prelude,
      ...Object.fromEntries(
        Array.from({ length: count }, (_, index) => [
          `file${index}.go`,
          `package main\n${repeat(10, (inner) => ordinaryFunction(index * 10 + inner))}`,
        ]),
      ),
    }),
  },
  'function: statements': body(200, (i) => `p.Price += read(p) + list[${i}]`),
  'function: branches': body(100, (i) => `if n > ${i} {\np = &cart[${i}]\n} else {\np.Price++\n}`),
  'function: early returns': body(100, (i) => `if q := p.Next; q == nil || n == ${i} {\nreturn q, nil\n}`),
  'function: cases in a loop': body(100, (i) => `case ${i}:\nv := Item{Next: p}\np = &v`, [
    'for n > 0 {\nswitch n {',
    '}\n}',
  ]),
  'function: loops': body(50, () => 'for i := range cart {\ncart[i].Price += n\nkeep(&cart[i])\n}'),
  'function: variables': body(100, (i) => `v${i} := Item{Price: n}\nq${i} := &v${i}\nn += read(q${i})`),
  'function: variables and branches': body(
    100,
    (i) => `v${i} := *p\nif n > ${i} {\nv${i}.Price++\nkeep(&v${i})\n}`,
  ),
  'function: chain of pointers': body(
    100,
    (i) => `q${i} := &Item{Next: ${i ? `q${i - 1}` : 'p'}}\np = q${i}`,
  ),
  'function: closures': body(50, (i) => `f${i} := func() { n++; p.Price = n }\nf${i}()`),
  'function: appends': body(100, (i) => `list = append(list, ${i})`),
  'function: appends to one base': body(50, (i) => `a${i} := append(list, ${i})\nn += a${i}[0]`),
  'function: appends in branches': body(100, (i) => `if n > ${i} {\nlist = append(list, ${i})\n}`),
  'function: lost writes': body(50, (i) => `for _, item := range cart {\nitem.Price = ${i}\n}`),
  'function: lost writes to one copy': body(100, (i) => `c.Price = ${i}`, ['c := cart[0]', '']),
  'function: rows of a table': body(200, (i) => `{Price: ${i}, Tags: []string{"a"}, Next: &Item{}},`, [
    'cart = []Item{',
    '}\np = &cart[0]',
  ]),
};
