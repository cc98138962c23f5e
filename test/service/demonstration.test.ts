import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { sentenceText } from '../../server/src/diagram/text';
import { demonstrate } from '../../server/src/panel/demonstration';
import { canComeTrue } from '../../server/src/panel/faults/judges';
import { MemoryViews } from '../../server/src/panel/views';
import { choicesAt, type View } from '../../server/src/protocol/memory';
import { rules } from '../../server/src/rules/catalogue';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';

const path = '/m/main.go';
const remarks = (view: View) => view.remarks.map(({ text }) => sentenceText(text)).join('\n');

async function serviceFor(code: string) {
  return new Service((await fixture(`package main\n${code}\n`)).workspace);
}

/** The view that the action on the code's one warning opens. */
async function shown(code: string, rule: string) {
  const service = await serviceFor(code);
  const warnings = new FileCheck(service, path).findings().filter(({ severity }) => severity === 'warning');
  assert.deepEqual(
    warnings.map((warning) => warning.rule),
    [rule],
  );
  const { file, node } = warnings[0];
  const line = file.lines.lineOf(node.start);
  const search = demonstrate(service, { rule, path, line, character: node.start - file.lines.startOf(line) });
  let progress = search.next();
  while (!progress.done) progress = search.next();
  const view = takeAll(new MemoryViews(service).view({ standpoint: progress.value, move: { to: 'same' } }));
  assert.match(remarks(view), /comes true here/);
  const text = file.text.split('\n')[view.position.line - 1];
  return { view, text, sentence: sentenceText(view.sentence), choices: choicesAt(view.standpoint) };
}

/** Each comes true on the line with the comment, at a step whose sentence matches. */
const faults: [rule: string, sentence: RegExp, code: string][] = [
  [
    'lost-range-write',
    /from 0 to 1/,
    `type T struct{ n int }
    func main() {
      all := []T{{1}, {0}}
      for _, t := range all {
        t.n = 1 // here
      }
      println(all[1].n)
    }`,
  ],
  [
    'append-alias',
    /writes 2 .* over a\[0\]/,
    `func main() {
      base := make([]int, 0, 4)
      a := append(base, 1)
      b := append(base, 2) // here
      println(a[0], b[0])
    }`,
  ],
  [
    'range-copy-address',
    /from 0 to 5/,
    `type T struct{ n int }
    func first(all []T) *T {
      for _, t := range all {
        return &t
      }
      return nil
    }
    func main() {
      all := []T{{0}}
      t := first(all)
      t.n = 5 // here
      println(all[0].n)
    }`,
  ],
  [
    'reused-object',
    /which is also all\[0\].n, is now 2/,
    `type T struct{ n int }
    func main() {
      var all []*T
      var t T
      for _, n := range []int{1, 1, 2} {
        t.n = n // here
        all = append(all, &t)
      }
      println(all[0].n)
    }`,
  ],
  [
    'typed-nil',
    /err != nil is true/,
    `type E struct{}
    func (*E) Error() string { return "" }
    func main() {
      var e *E
      var err error = e
      if err != nil { // here
        println()
      }
    }`,
  ],
  [
    'range-array-copy',
    /v is 2/,
    `func main() {
      a := [2]int{1, 2}
      for i, v := range a { // here
        if i == 0 {
          a[i+1] += v
        }
        println(v)
      }
    }`,
  ],
  [
    'shadowed-write',
    /returns 0/,
    `func fee(n int) int {
      var fee int
      if n > 1000 {
        fee := n / 10
        println(fee)
      }
      return fee // here
    }
    func main() { fee(1); fee(2000) }`,
  ],
];

for (const [rule, sentence, code] of faults) {
  test(`${rule} opens at the step that shows the fault`, async () => {
    const found = await shown(code, rule);
    assert.match(found.text, /\/\/ here/);
    assert.match(found.sentence, sentence);
  });
}

const charge = `type Tab struct{ n int }
func charge(tab *Tab) {
  if tab == nil {
    tab.n = 1
  }
}`;

test('it picks the call that goes wrong', async () => {
  const { view, choices } = await shown(
    `${charge}\nfunc main() { charge(&Tab{}); charge(nil) }`,
    'nil-deref',
  );
  assert.deepEqual([view.name, choices.from, choices.flipped], ['charge', 'main#2', []]);
});

test('with no caller, it takes the branches that lead there, past those that do not matter', async () => {
  const noise = Array.from({ length: 20 }, (_unused, index) => `if on(${index}) { println() }`).join('\n');
  const code = `func f(on func(int) bool) {
    var m map[int]int
    ${noise}
    if on(-1) {
      println(1); println(2); println(3); println(4); println(5); println(6)
      return
    }
    if on(-2) {
      println(1); println(2); println(3); println(4); println(5); println(6)
      return
    }
    m[0] = 1
  }`;
  assert.match((await shown(code, 'nil-map-write')).sentence, /panics: assignment to entry in nil map/);
});

const twoAppends = (capacity: string) => `func f(base []int) {
  a := append(base, 1)
  b := append(base, 2)
  println(a[0], b[0])
}
func main() { f(make([]int, 0, ${capacity})) }`;

test('a path that runs the lines without the fault does not say that the warning comes true', async () => {
  for (const [capacity, expected] of [
    ['0', /^This line has a warning/],
    ['1', /^The warning comes true here/],
  ] as const) {
    const { toLine } = walkFrom(await serviceFor(twoAppends(capacity)), path, 7);
    assert.match(remarks(toLine(4)), expected);
  }
});

test('it says why there is nothing to show', async () => {
  const neverCalled = `type G struct{ n int }
  func watch(on *[]func()) G {
    g := G{}
    *on = append(*on, func() { g.n++ })
    return g
  }`;
  await assert.rejects(shown(neverCalled, 'copy-after-share'), /found no path .* Line 6 runs, but/);
  await assert.rejects(shown('func f() *int { return &42 }', 'not-addressable'), /does not compile/);
});

test('each rule that warns has a judge, unless its code does not compile', () => {
  const warning = rules.filter(({ severity, alsoWarns }) => severity === 'warning' || alsoWarns);
  assert.deepEqual(
    warning.map(({ id }) => id).filter((rule) => !canComeTrue({ rule })),
    ['not-addressable', 'pointer-method-set'],
  );
});
