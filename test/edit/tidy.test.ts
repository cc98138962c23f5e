import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/edit/apply';
import { gofmt } from '../../server/src/edit/gofmt';
import { locateFormatter } from '../../server/src/host/formatter';
import { clipFix } from '../../server/src/rules/append-alias/fix';
import { rangeWriteFix } from '../../server/src/rules/shared/fixes/range';
import { cursorIn, editedFiles } from '../support/fixes';

async function mendRange(source: string) {
  const at = await cursorIn(source);
  return editedFiles(rangeWriteFix(at.home, at.node('RangeStmt'), [])).get('/m/main.go');
}

const lines = [
  'package m',
  '',
  'func f(m map[int]int) {',
  '\tfor k, v := range m {',
  '\t\t$0v += k',
  '\t}',
  '}',
];
const mended = lines.toSpliced(4, 1, '\t\tv += k', '\t\tm[k] = v');

test('CRLF stays CRLF, and a missing final newline stays missing', async () => {
  assert.equal(await mendRange(lines.join('\r\n')), mended.join('\r\n'));
});

test('with mixed line ends, a new line ends as the one above', async () => {
  const join = (all: string[]) =>
    all.map((line) => line + (line.startsWith('\t\t') ? '\r\n' : '\n')).join('');
  assert.equal(await mendRange(join(lines)), join(mended));
});

test('lines that gofmt would change stay as they are unless they are edited', async () => {
  const source = (loop: string) => `package m
func g( ) { broken(
}
func f(s []int,t int)   {
  t=t+1


${loop}
	if (t>0) { t++; t++ }
}
`;
  const before = '\tfor _,v:=range s {\n\t\t$0v += t // add\n\t\tt--    // next\n\t}';
  const after = '\tfor i := range s {\n\t\ts[i] += t // add\n\t\tt--       // next\n\t}';
  const apart = (text: string) => text.replace('\nfunc f', '\n\nfunc f');
  assert.equal(await mendRange(apart(source(before))), apart(source(after)));
});

test('imports that are out of order are neither sorted nor lost', async () => {
  const at = await cursorIn('package m\n\nimport (\n\t"os"\n\t"fmt"\n)\n\nvar s = $0append([]int{}, 1)\n');
  const text = editedFiles(clipFix(at.home, at.node('CallExpr'))).get('/m/main.go')!;
  assert.match(text, /import \(\n\t"os"\n\t"fmt"\n\t"slices"\n\)/);
});

test('a raw string and non-ASCII text come through', async () => {
  const source =
    'package m\n\nfunc f(é []string) {\n\tfor _, $0v := range é {\n\t\tv += `🌡\n  a  `\n\t}\n}\n';
  const expected =
    'package m\n\nfunc f(é []string) {\n\tfor i := range é {\n\t\té[i] += `🌡\n  a  `\n\t}\n}\n';
  assert.equal(await mendRange(source), expected);
});

test('the lines above a half-typed one are edited, and it stays as it is', async () => {
  assert.equal(
    await mendRange('package m\n\nfunc f(s []int) {\n\tfor _, $0v := range s {\n\t\tv++\n\t}\n\tx := \n}\n'),
    'package m\n\nfunc f(s []int) {\n\tfor i := range s {\n\t\ts[i]++\n\t}\n\tx := \n}\n',
  );
});

test('the formatter works again after nesting that overflows its stack', () => {
  locateFormatter();
  assert.equal(gofmt(`package p\nfunc f() {${'{\n'.repeat(5000)}${'}\n'.repeat(5000)}}`), undefined);
  assert.equal(gofmt('package p\nvar x=1'), 'package p\n\nvar x = 1\n');
});

test('edits that overlap are an error', () => {
  const edits = [
    { start: 0, end: 2, text: '' },
    { start: 1, end: 3, text: '' },
  ];
  assert.throws(() => applyEdits('abc', edits), /overlap/);
});
