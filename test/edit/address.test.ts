import { FactCache } from '../../server/src/flow/cache';
import { missingAddressFix } from '../../server/src/rules/not-addressable/fix';
import { updateEntryFix } from '../../server/src/rules/not-addressable/update-entry';
import { usePointerFix } from '../../server/src/rules/pointer-method-set/fix';
import { addElemFix, settableValueFix } from '../../server/src/rules/reflect-misuse/fix';
import { addAddressFix } from '../../server/src/rules/shared/fixes/address';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const addAddress: Builder = (at) => addAddressFix(at.home, at.node('IndexExpr', 'StarExpr'));
const usePointer: Builder = (at) => usePointerFix(at.home, at.node('CallExpr'));
const newCopy: Builder = (at) => missingAddressFix(new FactCache(), at.home, at.node('UnaryExpr'));
const updateEntry: Builder = (at) => updateEntryFix(at.home, at.node('IndexExpr'));

fixes(
  'the address of a dereference is the pointer',
  addAddress,
  `
func f(p *int, fill func(any)) {
-	fill($0*p)
+	fill(p)
}
`,
);

refuses(
  'an entry cannot be filled',
  addAddress,
  '\nfunc f(m map[int]int, fill func(any)) { fill($0m[0]) }',
  /not addressable/,
);

fixes(
  'a result is copied to get a pointer',
  usePointer,
  `
type T struct{}

func (*T) M() {}

func f(get func() T) interface{ M() } {
-	return $0get()
+	return new(get())
}
`,
);

fixes(
  'a constant takes the type that is pointed to',
  newCopy,
  `
type Update struct{ Pages *int64 }

-var update = Update{Pages: $0&42}
+var update = Update{Pages: new(int64(42))}
`,
);

fixes(
  'before Go 1.26 it is a variable',
  newCopy,
  `
//go:build go1.25

package m

func f(value string, get func() int) *int {
-	return $0&get()
+	value2 := get()
+	return &value2
}
`,
);

refuses(
  'a call that only some paths make',
  newCopy,
  '\n//go:build go1.25\n\npackage m\nfunc f(ok bool, get func() int) bool { return ok && $0&get() != nil }',
  /cannot be moved/,
);

const pet = `
type Pet struct{ age int }

func (p *Pet) Grow() int { p.age++; return p.age }
`;

fixes(
  'an entry is read, changed and stored, with its key computed once',
  updateEntry,
  `${pet}
func f(pets map[int]Pet, next func() int) {
-	$0pets[next()].age += 2 // older
+	key := next()
+	pet := pets[key]
+	pet.age += 2 // older
+	pets[key] = pet
}
`,
);

fixes(
  'also around a method whose result is returned',
  updateEntry,
  `${pet}
func f(pets map[int]Pet) int {
-	return $0pets[1].Grow()
+	pet := pets[1]
+	result := pet.Grow()
+	pets[1] = pet
+	return result
}
`,
);

fixes(
  'reflect follows a pointer',
  (at) => addElemFix(at.home, at.node('Ident')),
  `
import "reflect"

func f(v reflect.Value) int {
-	return $0v.NumField()
+	return v.Elem().NumField()
}
`,
);

fixes(
  'reflect is given something that it can set',
  (at) => settableValueFix(at.home, at.node('CallExpr')),
  `
import "reflect"

func f(n int) {
-	$0reflect.ValueOf(n).SetInt(7)
+	reflect.ValueOf(&n).Elem().SetInt(7)
}
`,
);

fixes(
  'an entry that a callee only reads is copied',
  newCopy,
  `${pet}
func age(p *Pet) int { return p.age }

func f(pets map[int]Pet) int {
-	return age($0&pets[1])
+	return age(new(pets[1]))
}
`,
);

fixes(
  'an entry that a callee writes is stored back',
  newCopy,
  `${pet}
func double(n *int) { *n *= 2 }

func f(pets map[int]Pet) {
-	double($0&pets[1].age)
+	pet := pets[1]
+	double(&pet.age)
+	pets[1] = pet
}
`,
);

fixes(
  'and so is one that is written through a local pointer',
  newCopy,
  `${pet}
func f(pets map[int]Pet, show func(*Pet)) {
-	p := $0&pets[1]
+	p := pets[1]
	p.Grow()
-	show(p)
+	pets[1] = p
+	show(&p)
}
`,
);

resultsSatisfyGo();
