import assert from 'node:assert/strict';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { functionsOf } from '../../server/src/ir/functions';
import type { IrFunction } from '../../server/src/ir/ir';
import { traceFunction } from '../../server/src/trace/run';
import type { Trace, TraceOptions } from '../../server/src/trace/trace';
import type { PackageFile } from '../../server/src/workspace/package';
import { fixture } from '../support/fixture';
import { cellsOf, sentenceText, snapshotText } from '../support/snapshot-text';

export function functionsIn({ pkg, file }: PackageFile): IrFunction[] {
  return file.declarations
    .filter(({ keyword }) => keyword === 'func')
    .flatMap((declaration) => functionsOf({ pkg, declaration }));
}

export function traceIn(at: PackageFile, name = 'main', options?: TraceOptions): Trace {
  return takeAll(
    traceFunction(
      new FactCache(),
      functionsIn(at).find((fn) => fn.name === name)!,
      options,
    ),
  );
}

/** Traces `f`, or else `main`. The source starts on line 1 and needs no package clause. */
export async function traced(source: string, { go, ...options }: TraceOptions & { go?: boolean } = {}) {
  const at = await fixture(`package main; ${source}`, { go });
  return traceIn(at, source.includes('func f(') ? 'f' : 'main', options);
}

export function stepsOf(trace: Trace): number[] {
  return Array.from({ length: trace.stepCount }, (_, index) => index);
}

export function sentences(trace: Trace): string[] {
  return stepsOf(trace).map((index) => sentenceText(trace.describe(index)));
}

export function assumed(trace: Trace): string[] {
  return trace.assumptions.map(({ text }) => sentenceText(text));
}

/** The lines of the picture after a step; a negative one counts from the end. */
export function picture(trace: Trace, step = -1, unfolded: string[] = []): string[] {
  return snapshotText(trace.snapshot(step < 0 ? trace.stepCount + step : step, unfolded)).split('\n');
}

export function idAt(trace: Trace, step: number, path: string, unfolded: string[] = []): string {
  return cellsOf(trace.snapshot(step, unfolded)).find((found) => found.path === path)!.cell.id;
}

/** Checks what the panel relies on, and returns how many cells the picture has. */
export function checkStep(trace: Trace, index: number): number {
  const cells = cellsOf(trace.snapshot(index)).map(({ cell }) => cell);
  const ids = new Set(cells.map(({ id }) => id));
  const where = `${trace.name}, step ${index}`;
  assert.equal(ids.size, cells.length, `${where}: an id is used twice`);
  for (const { id, content, change } of cells) {
    assert.match(id, /^\w+$/, where);
    const targets = [
      'target' in content && content.target,
      'array' in content && content.array,
      change?.copiedFrom,
      change?.pointedTo,
    ];
    for (const target of targets) {
      assert.ok(!target || ids.has(target), `${where}: ${id} leads out of the picture`);
    }
  }
  assert.match(sentenceText(trace.describe(index)), /^[A-Z`][^]*\.$/, where);
  return cells.length;
}
