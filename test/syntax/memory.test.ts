import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadParser } from '../../server/src/host/node';
import { parse } from './support';

/** The heap starts out large and zeroed, so the last byte ever written shows a leak long before its size does. */
function highWaterMark(memory: WebAssembly.Memory): number {
  return new Uint32Array(memory.buffer).findLastIndex((word) => word !== 0) * 4;
}

test("10,000 edits, half of them broken, leave the parser's WebAssembly memory flat", async (context) => {
  const constructor = context.mock.method(WebAssembly, 'Memory');
  await loadParser();
  const memory = constructor.mock.calls[0]!.result as WebAssembly.Memory;
  const file = parse('');
  const edit = (times: number) => {
    for (let count = 0; count < times; count++) {
      const broken = count % 2 === 1;
      // The long one makes the parser stop part-way.
      const fault = count % 100 === 1 ? `g(1 2${', x'.repeat(200)})` : 'g(';
      file.update(`package main\nfunc f() {\n\t_ = ${count}\n\t${broken ? fault : 'g()'}\n}`);
      assert.equal(file.declarations[0]!.hasErrors(), broken);
    }
  };
  edit(500);
  const warm = highWaterMark(memory);
  edit(10_000);
  assert.ok(highWaterMark(memory) - warm < 64 * 1024, `grew from ${warm} to ${highWaterMark(memory)} bytes`);
});
