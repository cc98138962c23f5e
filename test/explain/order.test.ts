// A position has one hover, whatever was asked before.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { randomProgram } from '../support/random-program';

/** The write is five calls down, and each function has `filler` in it. */
function deepProgram(filler: string): string {
  const links = [1, 2, 3, 4].map((n) => `func step${n}(p *int) { ${filler} step${n + 1}(p) }`);
  const caller = 'func f() int { x := 1; p := &x; step1(p); return x }';
  return ['package main', caller, ...links, 'func step5(p *int) { *p = 2 }'].join('\n');
}

async function assertOneHoverEach(program: string): Promise<number> {
  const offsets = [...program.matchAll(/\w+|[&*]/g)].map(({ index }) => index).slice(0, 400);
  const answers = async (order: number[], isChecked: boolean) => {
    const at = await fixture(program);
    const service = new Service(at.workspace, new FactCache({ frugal: true }));
    if (isChecked) new FileCheck(service, at.file.path).findings();
    return new Map(
      order.map((offset) => [offset, hoverAt(service.cache, at, offset, { format: 'rich' })?.markdown]),
    );
  };
  const cold = await answers(offsets, false);
  assert.deepEqual(await answers(offsets.toReversed(), true), cold);
  return [...cold.values()].filter(Boolean).length;
}

test('a deep write is told alike before and after the check, in a small program and a large one', async () => {
  for (const filler of ['', 'println(1);'.repeat(200)]) {
    assert.ok((await assertOneHoverEach(deepProgram(filler))) > 5);
  }
});

test('in a small program a hover follows calls to any depth', async () => {
  const at = await fixture(deepProgram('').replace('step1(p);', 'step1($0p);'));
  assert.match(hoverAt(new FactCache(), at, at.cursor, { format: 'text' })!.markdown, /`step1` changes/);
});

test('random programs give the same hovers in either order', async () => {
  for (const seed of [1, 2, 3]) {
    assert.ok((await assertOneHoverEach(randomProgram(seed, { cases: 1, statements: 10 }))) > 50);
  }
});
