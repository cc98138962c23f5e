import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { clip, codeBlock, codeSpan, escapeMarkdown } from '../../server/src/diagram/escape';
import { markdownOf } from '../../server/src/diagram/markdown';
import { mermaidOf } from '../../server/src/diagram/mermaid';
import { sceneOf } from '../../server/src/diagram/scene';
import type { Trace } from '../../server/src/trace/trace';
import { object, pointer, restock, scalar, snapshot } from '../support/snapshots';

function traceOf(stepCount: number): Trace {
  const step = {
    path: '/m/main.go',
    character: 0,
    function: 'f',
    title: 'f',
    goroutine: 1,
    depth: 0,
    outputLength: 0,
  };
  return {
    name: 'f',
    end: 'panicked',
    reason: ['It panics with <nil>.'],
    exact: false,
    doubt: undefined,
    doubts: [],
    *findDoubts() {
      yield;
      return [];
    },
    doubtsAtHand: () => ({ doubts: [], areAll: true }),
    output: '```\n# not a heading\n',
    assumptions: [
      { ...step, id: 'a', line: 2, step: 1, text: [{ code: 'ok' }, ' is true.'], flipped: false },
    ],
    params: [],
    stepCount,
    step: (index) => ({ ...step, line: index + 1, endLine: index + 1, panics: false }),
    describe: () => [{ code: 's = `a`' }, ' sets it.'],
    snapshot: restock,
    nextChange: () => undefined,
  };
}

test('exported Mermaid says on each edge which cells it joins', () => {
  assert.equal(
    mermaidOf(sceneOf(restock())).replace(/<\/?p[^>]*>/g, ''),
    `flowchart LR
  %%{init: {"flowchart": {"wrappingWidth": 800}}}%%
  n1["<b>restock</b><br/>shop = ●<br/>stock = ● len 3, cap 4<br/>first = ●"]
  n2["<b>Shop</b> · the caller#39;s<br/>closed = false (assumed)<br/>items = ?"]
  n3["<b>[2]int</b> · heap · line 15<br/>[<b>0</b> (was 4), 9]"]:::changed
  n4["<b>[4]int</b> · heap · made by append, line 17<br/>[4, 9, 7, 0]"]
  n1 -- "shop" --> n2
  n1 -- "stock → [0#58;3]" --> n4
  n1 -- "first → [0]" --> n3
  classDef unreachable stroke-dasharray:4,opacity:0.6
  classDef changed stroke:#c80,stroke-width:2px
`,
  );
});

test('pointers within one box share a loop', () => {
  const memory = snapshot([scalar('x', '1'), pointer('p', 'x'), pointer('q', 'p')]);
  assert.deepEqual(mermaidOf(sceneOf(memory)).match(/n1 --.*/g), [
    `n1 -- "<p align='left'>p → x<br/>q → p</p>" --> n1`,
  ]);
});

test('exported Mermaid marks what the step changed, its copy, and where variables live', () => {
  const x = scalar('x', '1', { storage: 'heap' });
  const copy = scalar('', '1', { id: 'made', change: { copiedFrom: 'x' } });
  const p = pointer('p', 'made', { storage: 'stack', change: { before: 'nil' } });
  const lines = mermaidOf(sceneOf(snapshot([x, p], [object(copy)])))
    .replace(/<\/?[pb]\b[^>]*>/g, '')
    .split('\n');
  assert.deepEqual(lines.slice(2, 6), [
    '  n1["main<br/>x = 1 · heap<br/>p = ● (was nil) ◀ changed · stack"]:::changed',
    '  n2["int · heap · line 1<br/>1 ◀ new"]:::changed',
    '  n1 == "p" ==> n2',
    '  n1 -. "copy of x" .-> n2',
  ]);
});

test("Markdown lists the user's choices", () => {
  const trace = traceOf(1);
  const chosen = {
    ...trace,
    assumptions: trace.assumptions.map((assumption) => ({ ...assumption, flipped: true })),
    params: [{ name: 'p', type: '*int', mayAlias: [] }],
  };
  assert.deepEqual(
    takeAll(markdownOf(chosen, { start: 'TestF#2', values: [['p', 'nil']] }))
      .split('\n')
      .slice(2, 7),
    [
      '## Choices',
      '',
      '- Called from `TestF, call 2`.',
      '- `p` was given as `nil`.',
      '- Line 2 takes the other branch: `ok` is true.',
    ],
  );
});

test('Markdown has the assumptions, each step with its diagram, the end and the output', () => {
  assert.deepEqual(
    takeAll(markdownOf(traceOf(1)))
      .replace(/```mermaid\n.*?\n```/s, 'DIAGRAM')
      .split('\n\n'),
    [
      '# Memory of `f`',
      '## Assumptions',
      '- Line 2: `ok` is true.',
      '## Step 1, line 1 in `f`',
      '`` s = `a` `` sets it.',
      'DIAGRAM',
      '## End',
      'It panics with \\<nil\\>.',
      '## Output',
      '````text\n```\n# not a heading\n````\n',
    ],
  );
});

test('a long trace lists every step and draws the first 200', () => {
  const markdown = takeAll(markdownOf(traceOf(250)));
  assert.equal(markdown.match(/```mermaid/g)?.length, 200);
  assert.equal(markdown.match(/Step \d+, line/g)?.length, 250);
});

test('a very long trace says how many steps it does not list, and ends with the last', () => {
  const markdown = takeAll(markdownOf(traceOf(12_001)));
  assert.match(markdown, /- Step 10000, .*\n- 2,000 more steps are not listed\.\n- Step 12001, /);
});

test('code cannot leave its span, its block or its line', () => {
  assert.equal(codeSpan('a``b\n# c'), '```a``b\\n# c```');
  assert.equal(codeBlock('`````', 'text'), '``````text\n`````\n``````');
  assert.equal(escapeMarkdown('[a](b) *c* $$ \u202e'), '\\[a\\](b) \\*c\\* \\$\\$ \\\\u202e');
});

test('clipping does not split a character', () => {
  assert.equal(clip('😀😀😀😀', 3), '😀😀…');
  assert.equal(clip('😀😀😀', 3), '😀😀😀');
});
