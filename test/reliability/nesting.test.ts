import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isNestedTooDeeply, MAX_NESTING } from '../../server/src/syntax/nesting';
import { fixture } from '../support/fixture';
import { answersOf, serviceOn } from './answers';

function wrapped(open: string, core: string, close: string, levels: number): string {
  return open.repeat(levels) + core + close.repeat(levels);
}

/** Each gets the most levels that the limit lets through. */
const bodies: Record<string, (levels: number) => string> = {
  parentheses: (n) => `${wrapped('(', 'p', ')', n)}.n = 1`,
  blocks: (n) => wrapped('{\n', 'p.n = 1\n', '}\n', n),
  ifs: (n) => wrapped('if p != nil {\n', 'p.n = 1\n', '}\n', n),
  loops: (n) => wrapped('for range 1 {\n', 'p = p.next\n', '}\n', n),
  switches: (n) => wrapped('switch {\ndefault:\n', 'p.n = 1\n', '}\n', n),
  'else if': (n) => `if p == nil {}${' else if p.n == 1 { p.n++ }'.repeat(n)}`,
  'func literals': (n) => wrapped('func() {\n', 'p.n = 1\n', '}()\n', n),
  operators: (n) => `p.n = 1${' - p.n'.repeat(n)}`,
  conditions: (n) => `if p == nil${' || p.n == 1'.repeat(n)} { return }`,
  selectors: (n) => `p${'.next'.repeat(n)}.n = 1`,
  'method calls': (n) => `p${'.self()'.repeat(n)}.n = 1`,
  arguments: (n) => `p = ${wrapped('same(', 'p', ')', n)}`,
  indexes: (n) => `p.n = ${wrapped('p.list[', '0', ']', n)}`,
  appends: (n) => `p.list = ${wrapped('append(', 'p.list', ', 1)', n)}`,
  addresses: (n) => `p = ${'&*'.repeat(n)}p`,
  literals: (n) => `p = ${wrapped('&Node{next: ', 'p', '}', n)}`,
  'pointer types': (n) => `var v ${'*'.repeat(n)}int\n_ = v`,
  'array types': (n) => `var v ${'[1]'.repeat(n)}*int\nw := v\n_ = w`,
  'struct types': (n) => `var v ${wrapped('struct{ f ', '*int', '}', n)}\nw := v\n_ = w`,
  'type arguments': (n) => `var v ${wrapped('Box[', 'int', ']', n)}\nw := v\n_ = w`,
};

const program = (body: string) => `package main

type Node struct {
	n    int
	list []int
	next *Node
}

type Box[T any] struct{ value T }

func (p *Node) self() *Node { return p }

func same[T any](value T) T { return value }

func deep(p *Node) {
${body}
}

func main() {
	deep(&Node{})
	for _, node := range []Node{{}} {
		node.n = 1
	}
}
`;

async function deepestAllowed(body: (levels: number) => string) {
  let [allowed, refused] = [1, MAX_NESTING + 1];
  while (refused - allowed > 1) {
    const levels = (allowed + refused) >> 1;
    if (isNestedTooDeeply(program(body(levels)), { start: 0, end: program(body(levels)).length })) {
      refused = levels;
    } else allowed = levels;
  }
  return fixture(program(body(allowed)));
}

for (const [name, body] of Object.entries(bodies)) {
  test(`${name}, nested to the limit, pass through every feature`, async () => {
    const { workspace, file } = await deepestAllowed(body);
    assert.ok(file.declarations.every((declaration) => !declaration.hasErrors()));
    const { declarations } = answersOf(serviceOn(workspace), file.path, { places: 5 });
    assert.deepEqual(
      declarations.at(-1)!.findings.map(({ rule }) => rule),
      ['lost-range-write'],
    );
  });
}
