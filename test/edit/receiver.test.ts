import assert from 'node:assert/strict';
import { test } from 'node:test';
import { returnPointerFix } from '../../server/src/rules/copy-after-share/fix';
import { allPointerReceiversFix } from '../../server/src/rules/mixed-receivers/fix';
import { pointerReceiverFix } from '../../server/src/rules/shared/fixes/receiver';
import { type Builder, cursorIn, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const toPointer: Builder = (at) => pointerReceiverFix(at.home, 'share');
const allToPointer: Builder = (at) => allPointerReceiversFix(at.home);
const returnPointer: Builder = (at) =>
  returnPointerFix(at.home, at.node('Ident', 'ReturnStmt'), at.site.info.variables[0]);

fixes(
  'a named slice is followed at each use',
  toPointer,
  `
type Pile[T any] []T

-func (p Pile[T]) $0Add(v T) {
-	p = append(p, v)
-	p[0] = v
+func (p *Pile[T]) Add(v T) {
+	*p = append(*p, v)
+	(*p)[0] = v
}

func f(piles []Pile[int]) {
	piles[0].Add(1)
-	Pile[int]{}.Add(2)
+	(&Pile[int]{}).Add(2)
}
`,
);

fixes(
  'one-line methods next to it are aligned again',
  toPointer,
  `
type T struct{ n int }

-func (t T) $0Set(n int) { t.n = n }
-func (t T) Get() int  { return t.n }
+func (t *T) Set(n int) { t.n = n }
+func (t T) Get() int   { return t.n }

type Outer struct{ *T }

var _ interface{ Set(int) } = &T{}
var _ interface{ Set(int) } = Outer{}
var _ any = T{}
`,
);

const lamp = '\ntype Lamp struct{ n int }\nfunc (l Lamp) $0Dim() { l.n-- }\ntype Dimmer interface{ Dim() }\n';
const unsatisfied = /would no longer satisfy `Dimmer`/;
refuses('a value in an interface', toPointer, `${lamp}func f() Dimmer { return Lamp{} }`, unsatisfied);
refuses(
  'a struct that embeds it',
  toPointer,
  `${lamp}type Room struct{ Lamp }\nvar all = []Dimmer{Room{}}`,
  unsatisfied,
);
refuses(
  'a type argument',
  toPointer,
  `${lamp}func dim[T Dimmer](T) {}\nfunc f() { dim(Lamp{}) }`,
  unsatisfied,
);
refuses(
  'a generic type',
  toPointer,
  `${lamp}type Row[T Dimmer] []T\ntype Hall struct{ row Row[Lamp] }`,
  unsatisfied,
);
refuses('an assertion', toPointer, `${lamp}func f(d Dimmer) { _ = d.(Lamp) }`, unsatisfied);
refuses(
  'an interface that is asked for at run time',
  toPointer,
  `${lamp}func f(x any) { x.(Dimmer).Dim() }\nfunc g() { f(Lamp{}) }`,
  /`Dim` is looked for at run time/,
);
refuses(
  'a map entry',
  toPointer,
  `${lamp}func f(m map[int]Lamp) { m[0].Dim() }`,
  /`m\[0\]` at main.go:6, which is not addressable/,
);
refuses('a method expression', toPointer, `${lamp}var f = Lamp.Dim`, /needs a value receiver/);

fixes(
  'all the methods of a type change together',
  allToPointer,
  `
type W struct{ n int }

func (w *W) Earn() { w.n++ }

-func (w W) $0Coins() int { return w.n }
+func (w *W) Coins() int { return w.n }
//- other.go
package m

-func (w W) Same(other W) bool { return w == other && w.Coins() > 0 }
+func (w *W) Same(other W) bool { return *w == other && w.Coins() > 0 }
`,
);

refuses(
  'a method that changes its copy on purpose',
  allToPointer,
  '\ntype W struct{ n int }\nfunc (w W) $0With(n int) W { w.n = n; return w }',
  /`w` is written/,
);
refuses(
  'a String method that fmt would no longer find',
  allToPointer,
  '\ntype W struct{}\nfunc (w W) $0String() string { return "" }\nfunc show(any) {}\nfunc f() { show([]W{}) }',
  /`String` is looked for at run time/,
);

fixes(
  'a shared variable is returned as a pointer, and the callers keep it',
  returnPointer,
  `
type Meter struct{ n int }

-func start(ok bool) (Meter, error) {
+func start(ok bool) (*Meter, error) {
	if !ok {
-		return Meter{}, nil
+		return &Meter{}, nil
	}
	var meter Meter
	go func() { meter.n++ }()
-	return $0meter, nil
+	return &meter, nil
}

func f(show func(Meter)) {
	if meter, err := start(true); err == nil && meter.n > 0 {
-		show(meter)
+		show(*meter)
	}
}
`,
);

refuses(
  'a caller that stores the value',
  returnPointer,
  '\ntype M struct{}\nfunc start() M { var m M; return $0m }\nvar all = []M{start()}',
  /would copy the value all the same/,
);

refuses(
  'a value that goes to a package that is missing',
  toPointer,
  `\nimport "a.b/c"${lamp}func f() { c.Use(Lamp{}) }`,
  /goes to unresolved code/,
);

fixes(
  'so is a named result',
  returnPointer,
  `
-func start() (ticks [1]int) {
+func start() (ticks *[1]int) {
+	ticks = new([1]int)
	go func() { ticks[0]++ }()
	$0return
}
`,
);

const withImporter = (body: string) => `
type T struct{ n int }
func (t T) $0Set() { t.n = 1 }
func New() T { return T{} }
//- use/use.go
package use
import ("a.b/missing"; m "m")
var made = m.New()
func f() { ${body} }
`;

refuses(
  'a call on an unresolved value that may be of the type',
  toPointer,
  withImporter('missing.Same(made).Set()'),
  /it is not known whether/,
);

test('a namesake on an unresolved value does not matter in code that the type cannot get to', async () => {
  assert.ok('edits' in toPointer(await cursorIn(`package m${withImporter('missing.Open().Set()')}`)));
});

refuses(
  'a method that an assertion tests for in code that never meets the type',
  toPointer,
  `${lamp}func give() any { return Lamp{} }\nfunc try(v any) { _, _ = v.(Dimmer) }`,
  /is looked for at run time/,
);

resultsSatisfyGo();
