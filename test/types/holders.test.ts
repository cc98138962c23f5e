import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { declarationAt } from '../../server/src/syntax/walk';
import { homesHolding } from '../../server/src/types/holders';
import { fixture } from '../support/fixture';

/** The functions that are found for the type or method at the cursor. Those to be found are named `holds…`. */
async function holdersIn(text: string): Promise<{ found: string[]; wanted: string[] }> {
  const { pkg, file, cursor } = await fixture(text);
  const homes = takeAll(homesHolding(pkg.usersOf(file), { pkg, declaration: declarationAt(file, cursor)! }));
  const names = homes.flatMap(({ declaration }) => declaration.names);
  return {
    found: names.filter((name) => /^(holds|lacks)/.test(name)).sort(),
    wanted: [...text.matchAll(/func (holds\w+)/g)].map(([, name]) => name).sort(),
  };
}

test('a value is followed through every kind of declaration that can give one', async () => {
  const { found, wanted } = await holdersIn(`package m
type $0T struct{}
type Outer struct{ inner []*T }
type Alias = T
type Getter interface{ Get() T }
func Make() Outer { return Outer{} }
var made = Make()
var again = made.inner
func holdsByName() { _ = T{} }
func holdsInField(o Outer) {}
func holdsByAlias(a Alias) {}
func holdsByInterface(g Getter) { g.Get() }
func holdsByCall() { Make() }
func holdsByVariable() { _ = again[0] }
func lacksIt() { println() }
func lacksItThoughItCalls() { holdsByName() }
`);
  assert.deepEqual(found, wanted);
});

test("a method's receiver leads to the type, also behind an alias and where the method is not named", async () => {
  const { found, wanted } = await holdersIn(`package m
type $0T struct{}
type Source struct{}
type Factory struct{}
type Other = Factory
type Stranger struct{}
func (*Source) Get() T { return T{} }
func (Other) Get() T { return T{} }
func (Stranger) Get() int { return 0 }
func take[V any](from interface{ Get() V }) V { return from.Get() }
func holdsByInference(s *Source) { take(s) }
func holdsBehindAlias(f Factory) { f.Get() }
func lacksIt(s Stranger) { s.Get() }
`);
  assert.deepEqual(found, wanted);
});

test('a name counts only where its package is imported, and a value goes on from there', async () => {
  const { found, wanted } = await holdersIn(`//- a/a.go
package a
type T struct{}
func (T) $0M() {}
func New() T { return T{} }
func hidden() T { return T{} }
//- a/a_windows.go
package a
func holdsOnWindows() { hidden() }
//- b/b.go
package b
import other "m/a"
var Shared = other.New()
func hidden() {}
func lacksItThoughNamesMatch() { hidden() }
//- c/c.go
package c
import "m/b"
func New() {}
func holdsFromAfar() { b.Shared.M() }
func lacksIt() { New() }
`);
  assert.deepEqual(found, wanted);
});

test('for a type that very many names lead to, all declarations count', async () => {
  const makers = Array.from({ length: 600 }, (_, n) => `func make${n}() T { return T{} }\n`);
  const { found } = await holdersIn(`package m\ntype $0T struct{}\n${makers.join('')}func lacksIt() {}\n`);
  assert.deepEqual(found, ['lacksIt']);
});
