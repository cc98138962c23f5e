import assert from 'node:assert/strict';
import { test } from 'node:test';
import { interruptibly } from '../../server/src/base/interruption';
import { type Steps, takeAll } from '../../server/src/base/steps';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { FileCheck } from '../../server/src/service/check';
import { FixAll } from '../../server/src/service/fix-all';
import { EditGate } from '../../server/src/service/gate';
import { Service } from '../../server/src/service/service';
import { declarationsWith } from '../../server/src/workspace/inputs';
import { findingsOf } from '../support/findings';
import { type Fixture, fixture } from '../support/fixture';

const accessor = `//- lib/lib.go
package lib
type Item struct{ N int }
type Store struct{ items []Item }
func (s *Store) Add() { s.items = append(s.items, Item{}) }
func (s *Store) Get(i int) *Item { return &s.items[i] }
func Reset(all []Item) {
	for _, item := range all {
		item.N = 0
	}
}
`;

function withCallers(count: number): string {
  const caller = 'package p\nimport "m/lib"\nfunc F(s *lib.Store) int { return s.Get(0).N }\n';
  return accessor + Array.from({ length: count }, (_, n) => `//- p${n}/p.go\n${caller}`).join('');
}

test("a rule's search of the module is done in steps, and only once", async () => {
  const { workspace, file } = await fixture(withCallers(200));
  const check = new FileCheck(new Service(workspace), file.path);
  const get = file.declarations.find(({ names }) => names.includes('Get'));
  assert.ok([...check.prepare(get)].length > 1);
  assert.equal([...check.prepare(get)].length, 0);
});

test('a check that is interrupted wherever it can be finds the same', async () => {
  const [whole, broken] = [await fixture(withCallers(3)), await fixture(withCallers(3))];
  const cache = new FactCache();
  assert.ok([...interruptibly(() => findingsOf(cache, broken), 0)].length > 10);
  const messagesOf = (findings) => findings.map(({ message }) => message);
  const expected = messagesOf(findingsOf(new FactCache(), whole));
  assert.notDeepEqual(expected, []);
  assert.deepEqual(messagesOf(findingsOf(cache, broken)), expected);
});

const counter =
  'package lib\n\ntype C struct{ n int }\n\nfunc (c C) Add() {\n\tc.n++\n}\n\ntype I interface{ Set(p *int) }\n\nfunc Use(i I) {\n\tx := 1\n\ti.Set(&x)\n}\n';

function withUsers(count: number): string {
  const user =
    'package p\n\nimport "m/lib"\n\ntype S struct{ p *int }\n\nfunc (s *S) Set(p *int) { s.p = p }\n\nfunc F() { lib.C{}.Add() }\n';
  return `//- lib/lib.go\n${counter}${Array.from({ length: count }, (_, n) => `//- p${n}/p.go\n${user}`).join('')}`;
}

function counted<Result>(steps: Steps<Result>): { pauses: number; result: Result } {
  let [pauses, next] = [0, steps.next()];
  for (; !next.done; next = steps.next()) pauses++;
  return { pauses, result: next.value };
}

test('a fix and a hover that search the module can be interrupted, and give the same', async () => {
  const fix = ({ file, workspace }: Fixture) => {
    const [finding] = new FileCheck(new Service(workspace), file.path).findings();
    return () =>
      finding
        .fixes()
        .map((each) => ('edits' in each ? each.edits.map(({ file, text }) => file.path + text) : each));
  };
  const hover = (at: Fixture) => {
    const cache = new FactCache();
    return () => hoverAt(cache, at, at.file.text.indexOf('Set(&x'), { format: 'text' }).markdown;
  };
  for (const workOn of [fix, hover]) {
    const whole = workOn(await fixture(withUsers(6)))();
    const { pauses, result } = counted<unknown>(
      interruptibly<unknown>(workOn(await fixture(withUsers(6))), 0),
    );
    assert.ok(pauses > 20);
    assert.deepEqual(result, whole);
    assert.match(String(whole), /p5\/p\.go|\bS\b/);
  }
});

test('Fix All can be given up at any step, and finished on a copy', async () => {
  const loops =
    'func f(all []C) {\n\tfor _, c := range all {\n\t\tc.n = 1\n\t}\n\tfor _, c := range all {\n\t\tc.n = 2\n\t}\n}\n';
  const benchOf = (service: Service) => ({
    service,
    gate: new EditGate(service.workspace, { isChosen: () => true }),
  });
  const results = new Set<string>();
  for (const taken of [0, 9, 18, 27, 1000]) {
    const { workspace, file } = await fixture(withUsers(2).replace('type I', `${loops}\ntype I`));
    const [service, fixAll] = [new Service(workspace), new FixAll([file.path], { hints: false })];
    const copy = service.tentatively(() => {
      const steps = fixAll.finish(benchOf(service));
      for (let step = 0; step < taken; step++) steps.next();
      return service.copy();
    });
    const { rewrites, leftovers } = takeAll(fixAll.finish(benchOf(copy)));
    assert.deepEqual([rewrites.length, leftovers, rewrites[0].before], [3, [], file.text]);
    results.add(JSON.stringify(rewrites));
  }
  assert.equal(results.size, 1);
});

test('the files of a large package share their users, and are found by a word before and after an edit', async () => {
  const files = Array.from({ length: 60 }, (_, n) => `//- f${n}.go\npackage m\nfunc F${n}() { F1() }\n`);
  const { workspace, fileNamed } = await fixture(files.join(''));
  const usersOf = (name: string) => fileNamed(name).pkg.usersOf(fileNamed(name).file);
  assert.equal(usersOf('f7.go').common, usersOf('f8.go').common);
  assert.equal(usersOf('f8.go').mentioning('F1')[0].file.path, '/m/f8.go');
  const count = (word: string): number => declarationsWith(fileNamed('f0.go').pkg, word, 'own').length;
  for (let n = 2; n < 300; n++) assert.deepEqual([count('F1'), count(`F${n}`)], [60, n < 60 ? 1 : 0]);
  workspace.setBuffer('/m/f5.go', 'package m\nfunc F5() { F2() }\n');
  assert.deepEqual([count('F1'), count('F2')], [59, 2]);
});

test('the dependents follow imports and folders that come and go', async () => {
  const { workspace, file } = await fixture(withCallers(1));
  const dependents = (): string[] =>
    workspace
      .file(file.path)
      .pkg.dependents()
      .map(({ importPath }) => importPath);
  assert.deepEqual(dependents(), ['m/lib', 'm/p0']);
  workspace.setBuffer('/m/q/q.go', 'package q\nimport "m/p0"\n');
  assert.deepEqual(dependents(), ['m/lib', 'm/p0', 'm/q']);
  workspace.setBuffer('/m/p0/p.go', 'package p\n');
  assert.deepEqual(dependents(), ['m/lib']);
  workspace.setBuffer('/m/q/q.go', 'package q\nimport "m/lib"\n');
  assert.deepEqual(dependents(), ['m/lib', 'm/q']);
});
