import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { checkArrows } from './arrow-geometry';
import { startBarePanel } from './bare-panel';

/** Every kind of arrow, to every kind of cell, in every direction. */
const program = `package main

type Node struct {
	scores [3]int
	next   *Node
}

func link(from, to *Node) { from.next = to }

func main() {
	var local Node
	last, first := &local.scores[2], &local.scores[0]
	twice := &last
	ring := &Node{next: &Node{}}
	link(ring.next, ring)
	link(&local, ring)
	copied := local
	all := []int{1, 2, 3, 4}
	middle := all[1:3]
	rows := [][]int{all, middle, ring.scores[1:]}
	byName := map[string]*int{"local": first, "all": &all[3]}
	var boxed any = &rows[1]
	count := func() int { return **twice + len(copied.scores) }
	queue := make(chan *Node, 2)
	queue <- &local
	all = append(all, count())
	_, _ = byName, boxed
}
`;

test('at every step, each arrow runs from its cell to its cell and crosses no box', async (context) => {
  const panel = await startBarePanel();
  context.after(() => panel.stop());
  const { first, move } = walkFrom(new Service((await fixture(program)).workspace), '/m/main.go', 10);
  let most = 0;
  for (let index = 0; index < first.stepCount; index++) {
    const view = move({ to: 'step', index });
    await panel.show(view);
    const { faults, count } = await checkArrows(panel.page.locator('.drawing'));
    assert.deepEqual(faults, [], `on line ${view.position.line}`);
    assert.ok(count >= view.picture.arrows.filter(({ kind }) => kind !== 'copy').length);
    most = Math.max(most, count);
  }
  assert.ok(most >= 20, `only ${most} arrows were checked at once`);
  const width = async () => Number(await panel.page.locator('.drawing').getAttribute('width'));
  const narrow = await width();
  await panel.page.setViewportSize({ width: 1400, height: 740 });
  await panel.page.locator(`.drawing:not([width='${narrow}'])`).waitFor();
  assert.ok((await width()) > narrow, 'a wider panel is used without a step');
  assert.deepEqual((await checkArrows(panel.page.locator('.drawing'))).faults, []);
  assert.deepEqual(panel.faults, []);
});
