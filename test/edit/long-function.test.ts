/** Many fixes that edit one long function each cost a few of its lines, and are applied together. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/edit/apply';
import { Combination } from '../../server/src/edit/combine';
import { type AvailableFix, isSafe } from '../../server/src/edit/fix';
import { gofmt } from '../../server/src/edit/gofmt';
import { FileCheck } from '../../server/src/service/check';
import { fixAll } from '../../server/src/service/fix-all';
import { EditGate } from '../../server/src/service/gate';
import { Service } from '../../server/src/service/service';
import { declarationsMentioning } from '../../server/src/syntax/mentions';
import '../support/fixes';
import { fixture } from '../support/fixture';

const each = (count: number, text: string): string =>
  Array.from({ length: count }, (_, index) => text.replaceAll('#', String(index))).join('');

async function fixesIn(count: number, body: string) {
  const callees = each(count, '\nfunc f#(t T) {\n\tt.n++\n}\n');
  const caller = `\nfunc all(ts []T) T {\n\tvar t T\n${body}\treturn t\n}\n`;
  const { workspace, file } = await fixture(`package m\n\ntype T struct{ n int }\n${callees}${caller}`);
  const findings = new FileCheck(new Service(workspace), file.path).findings();
  return { file, fixes: findings.flatMap((finding) => finding.fixes().slice(0, 1)).filter(isSafe) };
}

function compatibleFixes(fixes: readonly AvailableFix[]): AvailableFix[] {
  const together = new Combination();
  return fixes.filter((fix) => together.add(fix));
}

/** Fixes a function with this body and some more lines, and counts the edits that it takes. */
async function mended(body: string) {
  const code = `func all(ts []T, grid [][]T, m map[int]T, k int) {\n${body}${each(30, '\tprintln(#)\n')}}\n`;
  const { workspace, file } = await fixture(`package m\n\ntype T struct{ n, k int }\n\n${code}`);
  const service = new Service(workspace);
  const gate = new EditGate(workspace, { isChosen: () => true });
  const { rewrites, leftovers } = fixAll(service, [file.path], { hints: false, gate });
  assert.deepEqual(leftovers, []);
  assert.equal(gofmt(rewrites[0].after), rewrites[0].after);
  // An edit raises it twice.
  return { text: rewrites[0].after, rounds: service.revision / 2 };
}

test('fixes that pass pointers on lines that lie apart go together', async () => {
  const { file, fixes } = await fixesIn(36, each(36, '\tf#(t)\n'));
  const together = compatibleFixes(fixes);
  assert.equal(together.length, 12);
  const edits = together.flatMap((fix) => fix.edits);
  assert.match(applyEdits(file.text, edits), /\tf0\(&t\)\n\tf1\(t\)\n\tf2\(t\)\n\tf3\(&t\)\n/);
});

test('so do those in the rows of a table', async () => {
  const { file, fixes } = await fixesIn(36, `\t_ = []func(){\n${each(36, '\t\tfunc() { f#(t) },\n')}\t}\n`);
  const together = compatibleFixes(fixes);
  assert.equal(together.length, 12);
  const text = applyEdits(
    file.text,
    together.flatMap((fix) => fix.edits),
  );
  assert.match(text, /\t\tfunc\(\) \{ f3\(&t\) \},\n/);
  assert.equal(gofmt(text), text);
});

test('comments are lined up again, so fixes among them go one by one', async () => {
  const body = `\tif t.n == 0 {\n${each(8, '\t\tf#(t) // call\n')}\t}\n${each(30, '\tprintln(#)\n')}`;
  const { file, fixes } = await fixesIn(8, body);
  const together = compatibleFixes(fixes);
  assert.equal(together.length, 1);
  const text = applyEdits(file.text, together[0].edits);
  assert.match(text, /f0\(&t\) \/\/ call\n[^]*f7\(t\) {2}\/\/ call\n/);
  assert.equal(gofmt(text), text);
});

test('many fixes in one function take a few rounds, although their variables have the same names', async () => {
  const loops = await mended(each(24, '\tfor _, t := range ts {\n\t\tt.n = #\n\t\tt.k = #\n\t}\n'));
  assert.equal(loops.text.match(/for i := range ts \{\n\t\tts\[i\]\.n = \d+\n\t\tts\[i\]\.k/g)?.length, 24);
  const maps = await mended(each(24, '\tif k == # {\n\t\tvar seen map[int]int\n\t\tseen[k] = 1\n\t}\n'));
  assert.ok(loops.rounds <= 4 && maps.rounds <= 4, `${loops.rounds} and ${maps.rounds} rounds`);
});

test('fixes whose new variables would hide each other go one by one', async () => {
  const gap = each(4, '\t\tprintln(#)\n');
  const inner = `\t\tfor _, u := range ts {\n${gap.replaceAll('\t\t', '\t\t\t')}\t\t\tu.k = 2\n\t\t}\n`;
  const { text } = await mended(`\tfor _, t := range grid[0] {\n\t\tt.n = 1\n${gap}${inner}\t}\n`);
  assert.match(text, /grid\[0\]\[i\]\.n = 1[^]*ts\[j\]\.k = 2/);
});

test('a long file gives the same mentions once it has an index', async () => {
  const { file } = await fixture(`package m\n${each(1000, '\nfunc f#() { é#(f#); f1() } // f2\n')}`);
  const mentions = () =>
    ['f1', 'f10', 'é7', 'f'].map((word) => [...declarationsMentioning(file, word)].length);
  for (let search = 0; search < 60; search++) assert.deepEqual(mentions(), [1000, 1, 1, 0]);
});
