import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { rules } from '../../server/src/rules/catalogue';
import { hoverOf } from './support';

const links = {
  line: (_file, line) => `line:${line}`,
  memory: (_file, line) => `memory:${line}`,
  rule: (id) => `rule:${id}`,
  lesson: (name) => `lesson:${name}`,
  fix: () => 'fix:',
};

const windows = 'func f() {\nnums := []int{1, 2, 3, 4, 5}\n$0mid := nums[1:3]\nuse(mid)\n}';

async function pictureOf(code: string): Promise<string | undefined> {
  const data = /base64,([^)]+)/.exec((await hoverOf(code, { format: 'rich' }))!)?.[1];
  return data && Buffer.from(data, 'base64').toString();
}

function labelsIn(svg: string | undefined): string[] {
  return [...(svg ?? '').matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, label]) => label);
}

test('each step of a chain links to its line, and the hover ends with its links', async () => {
  const hover = await hoverOf('func f() *int {\n$0n := 1\nreturn &n\n}', { format: 'rich', links });
  assert.deepEqual(hover!.split(/\s*\n+/), [
    '**`n` is on the heap** · value, 8 B',
    'Its address is returned ([line 3](line:3)). Inlining could keep it on a stack.',
    '[Show memory here](memory:2) · [Lesson: stack and heap](lesson:11-stack-and-heap)',
  ]);
});

test('a hover with no consequence to tell is one line, without links', async () => {
  assert.equal(
    await hoverOf('func f($0n int) {}', { format: 'rich', links, compareWith: 'C' }),
    'value, 8 B · stack',
  );
});

test('a hover that comes close to a mistake links to its page', async () => {
  const near = {
    'func f(a [3]int) {\nfor _, v := $0range a { use(v) }\n}': 'range-array-copy',
    'func f(n int) {\n$0defer use(n)\n}': 'early-defer-value',
    'func f(p *int) {\n$0go func(q *int) { *q = 1 }(p)\n}': 'captured-write',
    'func f(src []int) {\ndst := []int{}\n$0copy(dst, src)\n}': 'empty-copy',
    'func f(s []int, i int) {\ns = $0append(s[:i], s[i+1:]...)\nuse(s)\n}': 'delete-in-range',
    'func f() {\ns := make([]int, 0, 3)\n$0s[0] = 1\n}': 'past-length',
  };
  for (const [code, id] of Object.entries(near)) {
    assert.ok((await hoverOf(code, { links }))!.includes(`[Pitfall: ${id}](rule:${id})`), code);
    assert.ok(
      rules.some((rule) => rule.id === id),
      id,
    );
  }
});

test('a lesson link names a folder of examples/', async () => {
  // Hiding the global gives each hover something to say, and so links.
  for (const type of ['int', '*int', '[]int', 'map[int]int', 'chan int', 'any', 'func()', 'Item']) {
    const hover = await hoverOf(`var v int; func f($0v ${type}) {}`, { links });
    const [, lesson] = /lesson:([\w-]+)/.exec(hover!)!;
    assert.ok(existsSync(join(__dirname, '../../examples', lesson, 'main.go')), lesson);
  }
});

test('plain Markdown has no link and no image', async () => {
  const hover = await hoverOf(windows, { format: 'markdown' });
  assert.match(hover!, /^\*\*`mid` is a window/);
  assert.doesNotMatch(hover!, /\]\(|data:/);
});

test('the comparison is one more line', async () => {
  const [plain, compared] = [await hoverOf(windows), await hoverOf(windows, { compareWith: 'Python' })];
  assert.equal(
    compared,
    `${plain}\n\nComing from Python: \`a[1:3]\` would copy; in Go it is a view, as in NumPy.`,
  );
});

test("a slice's cells stand over those of the slice that it shares with", async () => {
  const svg = (await pictureOf(windows))!;
  assert.deepEqual(labelsIn(svg), ['mid', '[0]', '[1]', 'nums', '[0]', '[1]', '[2]', '[3]', '[4]']);
  const columns = [...svg.matchAll(/<text x="([\d.]+)"/g)].map(([, x]) => x);
  assert.equal(columns[1], columns[5], 'mid[0] is over nums[1]');
  assert.equal(svg.match(/<rect[^>]*dasharray/g)!.length, 2, 'its spare capacity is dashed');
});

test('an arrow is dashed exactly where the text says "may"', async () => {
  const code = (statement: string) =>
    `func f(c bool) { var a, b int; p, q := &a, &a; ${statement}; use($0p, q, &b) }`;
  const [sure, unsure] = [await pictureOf(code('')), await pictureOf(code('if c { q = &b }'))];
  assert.deepEqual(labelsIn(unsure), ['p', 'a', 'q']);
  assert.match((await hoverOf(code('if c { q = &b }')))!, /`q` may reach what/);
  assert.deepEqual([sure!.includes('dasharray'), unsure!.includes('dasharray')], [false, true]);
});

test("a struct's picture gives the bytes of each field and of its padding, and sums up a long tail", async () => {
  assert.deepEqual(labelsIn(await pictureOf('type $0T struct { ok bool; n int64 }')), [
    'ok',
    '0–1',
    'padding',
    '1–8',
    'n',
    '8–16',
  ]);
  const names = Array.from({ length: 30 }, (_, index) => `f${index}`);
  assert.deepEqual(labelsIn(await pictureOf(`type $0T struct { ${names.join(', ')} int }`)).slice(-2), [
    '20 more',
    '80–240',
  ]);
});

test('there is no picture where nothing is shared', async () => {
  assert.equal(await pictureOf('func f($0c Config) {}'), undefined);
});

test("the user's code stays text in the Markdown and in the picture", async () => {
  const code = (key: string) => `func f(m map[string]Server) { $0s := m[${key}]; use(s) }`;
  const hover = await hoverOf(code('`](command:x)<b>\n*`'), { format: 'markdown' });
  assert.match(hover!, /is a copy of `m\["\]\(command:x\)<b> \*"\]`/);
  assert.doesNotMatch(hover!.replace(/`[^`]*`/g, ''), /command|<b>|`/);
  assert.equal(labelsIn(await pictureOf(code('"<é&>"'))).at(-1), 'm["&#60;é&#38;&#62;"].config');
});
