// A fix ends the mistake, or says that it does not.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { findingsOf } from '../support/findings';
import { type Builder, cursorIn, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const firstFix: Builder = (at) => findingsOf(new FactCache(), at)[0].fixes()[0];

async function titleIn(source: string): Promise<string> {
  return firstFix(await cursorIn(`package m\n${source}`)).title;
}

fixes(
  'a write is followed up through a parameter, a receiver and a range variable',
  firstFix,
  `
type Item struct{ n int }

-func $0bump(it Item) { it.n++ }
+func bump(it *Item) { it.n++ }

-func (it Item) touch() {
+func (it *Item) touch() {
	bump(it)
	println(it.n)
}

func all(items []Item) {
-	for _, it := range items {
-		it.touch()
-		println(it.n)
+	for i := range items {
+		items[i].touch()
+		println(items[i].n)
	}
}
`,
);

fixes(
  'a copy that is returned is the owner',
  firstFix,
  `
type Item struct{ n int }

-func $0bump(it Item) { it.n++ }
+func bump(it *Item) { it.n++ }

func bumped(it Item) Item {
-	bump(it)
+	bump(&it)
	return it
}
`,
);

const bump = 'type Item struct{ n, m int }\nfunc $0bump(it Item) { it.n++ }\n';

test('a fix that has to stop at a copy says so', async () => {
  const fixedSignature = `${bump}func touch(it Item) { bump(it); println(it.n) }\nvar hook = touch`;
  assert.match(
    await titleIn(fixedSignature),
    /may change behaviour: the write reaches `it` at main\.go:4, which is a copy too/,
  );
  const entry = `${bump}func touch(m map[int]Item) { it := m[0]; bump(it); println(it.n) }`;
  assert.match(await titleIn(entry), /which is a copy too/);
});

test('so does one that shares more than the lost write', async () => {
  assert.match(
    await titleIn(`${bump}func touch(it Item) { it.m = 1; bump(it); println(it.m) }`),
    /writes to `it`/,
  );
  assert.match(
    await titleIn(`${bump}func run() { var it Item; go bump(it); it.m++; println(it.m) }`),
    /could change before/,
  );
  const snapshot = 'type Item struct{ n, m int }\nfunc $0f(old Item, now *Item) { now.m++; old.n = old.m }';
  assert.match(await titleIn(snapshot), /`old` follows changes to the original/);
});

refuses(
  'a pointer result that the caller would copy all the same',
  firstFix,
  `
type Kettle struct{ degrees int }
func $0on() Kettle {
	var k Kettle
	go func() { k.degrees = 100 }()
	return k
}
func shelve(shelf []Kettle) []Kettle {
	k := on()
	return append(shelf, k)
}`,
  /would copy the value all the same/,
);

refuses(
  "a pointer to a copy of an interface's value that is written through",
  firstFix,
  '\ntype T struct{ n int }\nfunc $0set(v any) {\n\tp := &v.(T)\n\tp.n = 2\n}',
  /never reach the value in `v`/,
);

resultsSatisfyGo();
