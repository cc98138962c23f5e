import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { picture, traced, traceIn } from './support';

const TYPES = `type Node struct{ V int; Next *Node }
type Point struct{ X, Y int }
type Ints []int
type Level int
const High Level = 2
type Shape interface{ Area() int }
func (p *Point) Area() int { return p.X * p.Y }
`;

/** The picture, or the reason for refusing. */
async function given(type: string, x: string): Promise<string> {
  const trace = await traced(`${TYPES}func f(x ${type}) {}`, { values: { x } });
  return (
    trace.params[0]!.problem ??
    picture(trace)
      .join('; ')
      .replaceAll(" (the caller's)", '')
      .replace(/^f: x=|\*(?=;|$)/g, '')
  );
}

test('a composite literal of the right type is accepted, with or without its type', async () => {
  const cases = [
    ['[]int', '[]int{1, 2}', '#1[0 len 2 cap 2]; #1 [2]int: [1 2]'],
    ['Ints', '[]int{2: 7}', '#1[0 len 3 cap 3]; #1 [3]int: [0 0 7]'],
    ['[2]Level', '[...]Level{1, High}', '[1 2]'],
    ['Point', '{1, 2}', '{X:1 Y:2}'],
    ['*Node', '&Node{1, &Node{V: 2}}', '->#2; #1 Node: {V:2 Next:nil}; #2 Node: {V:1 Next:->#1}'],
    ['map[Point]bool', 'map[Point]bool{{1, 2}: true}', '->#1; #1 map[Point]bool: map[{X:1 Y:2}:true]'],
    ['Shape', '&Point{Y: 3}', '*Point(->#1); #1 Point: {X:0 Y:3}'],
    ['struct{ A int }', '{4}', '{A:4}'],
    ['any', 'uint8(3)', 'uint8(3)'],
    ['float64', '+1.5', '1.5'],
  ] as const;
  for (const [type, text, expected] of cases) assert.equal(await given(type, text), expected, text);
});

test('any other is refused with the reason', async () => {
  const cases = [
    ['[]int', '[]string{"a"}', 'That has type []string, which is not []int.'],
    ['[]int', '{"a"}', 'That is not a value of type int.'],
    ['[2]int', '{1, 2, 3}', '[2]int has no index 2.'],
    ['[2]int', '[3]int{}', 'That has type [3]int, which is not [2]int.'],
    ['*Node', 'Node{}', 'That has type Node, which is not *Node. Put & before it.'],
    ['*Node', '&Point{}', 'That has type *Point, which is not *Node.'],
    ['Point', '&Point{}', 'That has type *Point, which is not Point. Leave out the &.'],
    ['Point', '&{1, 2}', 'That is a pointer, and Point is not. Leave out the &.'],
    ['Point', '{Z: 1}', 'Point has no field Z.'],
    ['Point', '{1}', 'Give Point a value for each field (X, Y), or name those that you give.'],
    ['Shape', 'Point{}', 'That has type Point, which does not implement Shape. Put & before it.'],
    ['Shape', '{}', 'Shape is an interface, so write a type before the braces.'],
    ['map[int]int', '{1: 2, 1: 3}', 'A key is given twice.'],
    ['int', 'High', 'That has type Level, which is not int.'],
    ['int', '{}', 'That is not a value of type int.'],
  ] as const;
  for (const [type, text, expected] of cases) assert.equal(await given(type, text), expected, text);
});

test('a literal gives a generic function its type arguments', async () => {
  const at = await fixture('package p\nfunc g[S ~[]E, E any](s S) { var zero E; s[0] = zero }');
  assert.deepEqual(picture(traceIn(at, 'g', { values: { s: '[]string{"a"}' } })), [
    'g: s=#1[0 len 1 cap 1], zero=""',
    `#1 [1]string (the caller's): [""*("a")<-zero]`,
  ]);
});
