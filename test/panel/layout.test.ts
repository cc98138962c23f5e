// Steps through programs as the panel does, with sizes counted from each box's rows instead of measured.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bottomOf, centreOf, type Rect, rightOf } from '../../client/src/webview/geometry';
import { Layout } from '../../client/src/webview/layout';
import type { Picture } from '../../server/src/protocol/picture';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';

const room = { width: 800, height: 700 };
const rowHeight = 23;

interface Step {
  line: number;
  picture: Picture;
  boxes: Map<string, Rect>;
  /** The boxes at the ends of each arrow that starts in an object's cell with such a name. */
  links(name: RegExp): { from: Rect; to: Rect }[];
}

function arrange(picture: Picture, layout: Layout): Map<string, Rect> {
  const rowsOf = (id: string) =>
    picture.boxes
      .find((box) => box.id === id)!
      .mermaid.split(/<tr(?! class='(?:elements|indices|bracket))/)
      .slice(1);
  const boxes = picture.boxes.map(({ id, attachment }) => {
    if (!attachment?.beside) return { id, attachment, width: 80, height: rowsOf(id).length * rowHeight };
    const level =
      rowsOf(attachment.to).findIndex((row) => row.includes(`cell-${attachment.beside}`)) * rowHeight;
    return { id, attachment: { to: attachment.to, level }, width: 80, height: rowHeight };
  });
  return layout.arrange(boxes, picture.blocks, room).boxes;
}

/** It also checks at each step that no boxes overlap, and that a jump there gives the same picture. */
async function stepThrough(declarations: string, body: string): Promise<Step[]> {
  const program = `package main\nfunc main() {\n${body}\n}\n${declarations}`;
  const { first, move } = walkFrom(new Service((await fixture(program)).workspace), '/m/main.go', 2);
  const layout = new Layout();
  return Array.from({ length: first.stepCount }, (_unused, index) => {
    const { picture, position } = move({ to: 'step', index });
    const boxes = arrange(picture, layout);
    assert.deepEqual(arrange(picture, new Layout()), boxes, `a jump to step ${index}`);
    assert.equal(boxes.size, picture.boxes.length);
    for (const a of boxes.values()) {
      const meets = (b: Rect) =>
        a.x < rightOf(b) && b.x < rightOf(a) && a.y + 1 < bottomOf(b) && b.y + 1 < bottomOf(a);
      assert.deepEqual([...boxes.values()].filter(meets), [a]);
    }
    const cellOf = (id: string) => picture.cells.find((cell) => cell.id === id)!;
    const links = (name: RegExp) =>
      picture.arrows
        .filter(
          ({ kind, from }) =>
            kind !== 'copy' &&
            kind !== 'former' &&
            cellOf(from).box.startsWith('object') &&
            name.test(cellOf(from).name),
        )
        .map(({ from, to }) => ({ from: boxes.get(cellOf(from).box)!, to: boxes.get(cellOf(to).box)! }));
    return { line: position.line, picture, boxes, links };
  });
}

/** How many steps move an object that the step before showed. */
function movesIn(steps: Step[]): number {
  const moves = ({ boxes }: Step, index: number) =>
    [...boxes].some(([id, { x, y }]) => {
      const before = steps[index - 1]?.boxes.get(id);
      return id.startsWith('object') && before !== undefined && (before.x !== x || before.y !== y);
    });
  return steps.filter(moves).length;
}

/** Each child is one level down and on its own side, and no two links cross. */
function assertTree({ links }: Step, count?: number): void {
  const middle = (box: Rect) => centreOf(box).x;
  const [left, right] = [links(/\.left$/), links(/\.right$/)];
  for (const { from, to } of left) assert.ok(middle(to) < middle(from));
  for (const { from, to } of right) assert.ok(middle(to) > middle(from));
  const all = [...left, ...right];
  for (const { from, to } of all) {
    assert.ok(to.y > bottomOf(from) && to.y < bottomOf(from) + from.height);
    for (const other of all.filter((link) => link.from.y === from.y && link.from.x > from.x)) {
      assert.ok(other.to.y === to.y && other.to.x > to.x);
    }
  }
  if (count !== undefined) assert.equal(all.length, count);
}

function assertRow(links: ReturnType<Step['links']>, direction: 1 | -1, count: number): void {
  assert.equal(links.length, count);
  for (const { from, to } of links) {
    const ahead = (to.x - from.x) * direction;
    assert.ok(to.y === from.y && ahead > 0 && ahead < 2.5 * from.width);
  }
}

const searchTree = `
type Tree struct { key int; left, right, up *Tree }
func insert(t, up *Tree, key int) *Tree {
	if t == nil { return &Tree{key: key, up: up} }
	if key < t.key { t.left = insert(t.left, t, key) } else { t.right = insert(t.right, t, key) }
	return t
}`;

const list = `
type Node struct { value int; next *Node }
func build(count int) (head *Node) {
	for i := range count { head = &Node{i, head} }
	return head
}`;

test('a search tree is in levels at every step, and no node ever moves', async () => {
  const steps = await stepThrough(
    searchTree,
    `var root *Tree
	for _, key := range []int{50, 30, 70, 20, 40, 80, 35} { root = insert(root, nil, key) }
	println(root.key)`,
  );
  for (const step of steps) assertTree(step);
  assertTree(steps.at(-1)!, 6);
  assert.equal(movesIn(steps), 0);
});

test('a rotation moves the nodes once, when it is complete', async () => {
  const steps = await stepThrough(
    'type Tree struct { left, right *Tree }',
    `root := &Tree{right: &Tree{left: &Tree{}, right: &Tree{}}}
	pivot := root.right
	root.right = pivot.left
	pivot.left = root
	root = pivot
	println(root)`,
  );
  assertTree(
    steps.find(({ line }) => line === 4)!,
    3,
  );
  assertTree(steps.at(-1)!, 3);
  assert.equal(movesIn(steps), 1);
});

test('a list is reversed by turning its arrows', async () => {
  const steps = await stepThrough(
    list,
    `head := build(5)
	var done *Node
	for head != nil { head.next, done, head = done, head, head.next }
	println(done)`,
  );
  assertRow(steps.find(({ line }) => line === 4)!.links(/next$/), 1, 4);
  assertRow(steps.at(-1)!.links(/next$/), -1, 4);
  assert.equal(movesIn(steps), 0);
});

test('a list keeps a gap for a node that will be put in, and wraps to stay in the room', async () => {
  const steps = await stepThrough(list, 'head := build(3)\nhead.next = &Node{9, head.next}\nprintln(head)');
  assertRow(steps.at(-1)!.links(/next$/), 1, 3);
  assert.equal(movesIn(steps), 0);
  const { boxes, links } = (await stepThrough(list, 'head := build(8)\nprintln(head)')).at(-1)!;
  assert.ok([...boxes.values()].every((box) => rightOf(box) <= room.width));
  assert.equal(links(/next$/).filter(({ from, to }) => to.y > from.y).length, 1);
});

test('a doubly linked list is a row whatever its fields are called, and again after a node has moved', async () => {
  const steps = await stepThrough(
    'type Entry struct { older, newer *Entry }\nfunc join(a, b *Entry) { a.older, b.newer = b, a }',
    `index := map[int]*Entry{1: {}, 2: {}, 3: {}, 4: {}}
	for i := 1; i < 4; i++ { join(index[i], index[i+1]) }
	join(index[2], index[4])
	index[3].newer = nil
	join(index[3], index[1])
	println(len(index))`,
  );
  assertRow(steps.at(-1)!.links(/older$/), 1, 3);
  assertRow(steps.at(-1)!.links(/newer$/), -1, 3);
  assert.equal(movesIn(steps), 1);
});

test('a ring keeps its order when it is closed', async () => {
  const steps = await stepThrough(list, 'head := build(3)\nhead.next.next.next = head\nprintln(head)');
  assert.equal(movesIn(steps), 0);
});

test('structs of several types that hold each other in an interface are one tree', async () => {
  const steps = await stepThrough(
    'type Expr interface{}\ntype Sum struct { left, right Expr }\ntype Number struct { value int }',
    'sum := &Sum{&Sum{&Number{1}, &Number{2}}, &Number{3}}\nprintln(sum)',
  );
  assertTree(steps.at(-1)!, 4);
});

test('the sentinel of a tree is no part of it, and the arrows to it and to parents are minor', async () => {
  const steps = await stepThrough(
    searchTree,
    `end := &Tree{}
 root := &Tree{up: end}
 root.left, root.right = &Tree{1, end, end, root}, &Tree{2, end, end, root}
 println(root)`,
  );
  const { arrows, blocks } = steps.at(-1)!.picture;
  assert.equal(blocks.find(({ shape }) => shape === 'tree')!.members.length, 3);
  assert.equal(arrows.filter(({ isMinor }) => isMinor).length, 7);
});

test('a list goes before a table that never changes, when both do not fit', async () => {
  const steps = await stepThrough(
    `${list}\ntype Row struct { a, b, c int }\ntype Holder struct { head *Node }`,
    'rows, more := make([]Row, 9), make([]Row, 9)\nholder := &Holder{build(4)}\nprintln(rows, more, holder)',
  );
  const links = steps.at(-1)!.links(/next$/);
  assertRow(links, 1, 3);
  assert.ok(links.every(({ to }) => bottomOf(to) < room.height && rightOf(to) < room.width));
});

test('children in a slice hang under their parent, in order, however often the slice grows', async () => {
  const steps = await stepThrough(
    'type Dir struct { kids []*Dir }',
    'root := &Dir{}\nfor range 3 { root.kids = append(root.kids, &Dir{}) }\nprintln(root)',
  );
  const { links } = steps.at(-1)!;
  const [{ from: root, to: array }] = links(/kids$/);
  const kids = links(/kids\[\d\]$/).map(({ to }) => to);
  assert.ok(array.x === root.x && array.y > root.y);
  assert.ok(kids.every(({ y }) => y === kids[0].y && y > bottomOf(array)));
  assert.ok(kids[0].x < kids[1].x && kids[1].x < kids[2].x);
});

test('slices of slices are a grid, until two rows are one array', async () => {
  const steps = await stepThrough(
    '',
    `grid := make([][]int, 3)
	for i := range grid { grid[i] = make([]int, 4) }
	println(len(grid))
	grid[2] = grid[0]
	println(len(grid))`,
  );
  const built = steps.findIndex(({ line }) => line === 5);
  const rows = steps[built].links(/^grid\[\d\]$/).map(({ to }) => to);
  assert.deepEqual(
    rows.map(({ x, y }) => [x - rows[0].x, y - rows[0].y]),
    [
      [0, 0],
      [0, rowHeight],
      [0, 2 * rowHeight],
    ],
  );
  assert.equal(movesIn(steps.slice(0, built + 1)), 0);
  assert.deepEqual(
    steps.at(-1)!.picture.boxes.filter(({ attachment }) => attachment),
    [],
  );
});

test("a map's values stand beside it in the order of its keys", async () => {
  const steps = await stepThrough(
    'type User struct { age int }',
    'users := map[int]*User{}\nfor i := range 3 { users[i] = &User{i} }\nprintln(len(users))',
  );
  const links = steps.at(-1)!.links(/^users\[\d\]$/);
  assert.ok(links.every(({ from, to }) => to.x > rightOf(from) && to.x === links[0].to.x));
  assert.ok(links[0].to.y < links[1].to.y && links[1].to.y < links[2].to.y);
  assert.equal(movesIn(steps), 0);
});

test('objects that no step shows together take turns in one place, also in a long trace', async () => {
  const steps = await stepThrough('', 'for i := range 70 {\np := &[]int{i}\nprintln(p)\n}');
  assert.ok(steps.every(({ boxes }) => [...boxes.values()].every((box) => bottomOf(box) < room.height)));
});
