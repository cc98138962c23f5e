/** A doubt is told at its step, with the output, and in every export. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { sentenceText } from '../support/snapshot-text';
import { serviceOn } from '../reliability/answers';
import { traced, traceIn } from './support';

test('the panel and its exports show a doubt from its step on', async () => {
  const { workspace, file } = await fixture(`package main
func main() {
	ages := map[string]int{"a": 1, "b": 2}
	for name := range ages {
		println(name)
	}
	println("done")
}`);
  const text = 'Go does not fix the order of `ages`, and what line 5 prints depends on that.';
  const { views, first, toLine } = walkFrom(serviceOn(workspace), file.path, 3);
  assert.deepEqual([first.remarks, first.caveats, first.doubtCount], [[], [], 1]);
  assert.deepEqual(
    toLine(4).remarks.map((remark) => [remark.kind, sentenceText(remark.text)]),
    [['doubt', text]],
  );
  const { caveats, standpoint } = toLine(7);
  assert.deepEqual(caveats.map(sentenceText), [`Line 4: ${text}`]);
  assert.match(takeAll(views.export({ standpoint, format: 'mermaid' })), /Not exact.*the order of ages/);
  assert.match(
    takeAll(views.export({ standpoint, format: 'markdown' })),
    /## Output[^]*Not exact.*the order of `ages`/,
  );
});

test('a callee with a syntax error is not entered, and what it gives and could write is unknown', async () => {
  const trace = await traced(`var calls int
func bump() { calls++ }
func twice(p *int) int {
	bump(
	return 2
}
func main() { n, kept := 1, 5; r := twice(&n); println(r, n, calls, kept) }`);
  assert.equal(trace.output, '? ? ? 5\n');
  const notice = trace.doubts.find(({ step }) => step === 2);
  assert.equal(
    sentenceText(notice?.text),
    '`twice` has a syntax error on line 4, so what it does is unknown.',
  );
});

const oversights: Record<string, string> = {
  'func main() {\nn := 1\nn = 2\n}': 'Line 2 does not compile: `n` is declared and not used.',
  'func sign(n int) int {\nif n > 0 { return 1 }\n}\nfunc main() {}':
    'Line 3 does not compile: a `return` is missing.',
  'func other() { println(lost) }\nfunc main() {}': 'Line 1 does not compile: `lost` is not declared.',
  'func main() { n := 1; n := 2; print(n) }': 'Line 1 does not compile: `:=` declares nothing new.',
  'func main() { outer: for range 1 {} }': 'Line 1 does not compile: the label `outer` is not used.',
  'import old "errors"\nfunc main() {}': 'Line 1 does not compile: `old` is imported and not used.',
  'func main() { var v any; switch n := v.(type) { case int: print(n); default: } }': '',
};

test('a trace is not exact with an error that the compiler would refuse and the trace can pass', async () => {
  for (const [source, doubt] of Object.entries(oversights)) {
    assert.equal(sentenceText((await traced(source)).doubt), doubt);
  }
});

const library = `//- /m/go.mod
module m
go 1.26
require lib v1.0.0
//- /m/vendor/modules.txt
# lib v1.0.0
## explicit; go 1.26
lib
//- /m/vendor/lib/lib.go
package lib
type Handle struct{ ref any }
func Bind(p any) Handle
func (h Handle) Inner() Handle
func (h Handle) Fill()
func (h *Handle) Add(p any)
func Register(p any)
func Run()
func Check(p any) error`;

const keeping: Record<string, [calls: string, output: string]> = {
  'its result': ['h := lib.Bind(&n).Inner(); n = 1; h.Fill()', '?'],
  'its receiver': ['h := new(lib.Handle); h.Add(&n); n = 1; h.Add(nil)', '?'],
  'its package': ['lib.Register(&n); n = 1; lib.Run()', '?'],
  'no error': ['err := lib.Check(&n); n = 1; lib.Check(err)', '1'],
};

for (const [name, [calls, output]] of Object.entries(keeping)) {
  test(`a call that is not entered may keep a pointer in ${name}`, async () => {
    const source = `package main\nimport "lib"\nfunc main() { n := 0; ${calls}; print(n) }\n${library}`;
    assert.equal(traceIn(await fixture(source)).output, output);
  });
}
