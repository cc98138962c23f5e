import { sliceParameterFixes } from '../../server/src/rules/lost-append/fix';
import { valueParameterFix } from '../../server/src/rules/needless-pointer/fix';
import { pointerParameterFix } from '../../server/src/rules/shared/fixes/parameter';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const toPointer: Builder = (at) => pointerParameterFix(at.home, at.variable(), 'share');
const toPointerQuietly: Builder = (at) => pointerParameterFix(at.home, at.variable(), 'preserve');
const toValue: Builder = (at) => valueParameterFix(at.home, at.variable());
const forSlice: Builder = (at) => sliceParameterFixes(at.home, at.variable())[0]!;

const fresh = `
type Order struct{ n int }

func NewOrder() Order {
	order := Order{}
	order.n = 1
	return order
}

-func Fresh($0o Order) { o.n = 0 }
+func Fresh(o *Order) { o.n = 0 }

func use() {
-	Fresh(NewOrder())
`;

fixes('a new value that has no address is given one', toPointer, `${fresh}+\tFresh(new(NewOrder()))\n}\n`);

fixes(
  'before Go 1.26 that takes a variable',
  toPointer,
  `${fresh}+\torder := NewOrder()\n+\tFresh(&order)\n}\n//- go.mod\nmodule m\n\ngo 1.22\n`,
);

fixes(
  'a constant and a map entry get a temporary of the right type when behaviour is to stay',
  toPointerQuietly,
  `
-func show($0n int8) { println(n) }
+func show(n *int8) { println(*n) }

func use(m map[int]int8) {
-	show(1)
-	show(m[0])
+	show(new(int8(1)))
+	show(new(m[0]))
}
`,
);

fixes(
  'the body follows the pointer only where Go does not',
  toPointer,
  `
type T struct{ n int }

-func f($0t T, use func(T), keep func(*T)) T {
+func f(t *T, use func(T), keep func(*T)) T {
	t.n++
-	use(t)
-	keep(&t)
-	(&t).n = 2
-	t = T{}
-	return t
+	use(*t)
+	keep(t)
+	t.n = 2
+	*t = T{}
+	return *t
}
`,
);

fixes(
  'arrays are indexed through the pointer, and a range still copies',
  toPointer,
  `
-func f($0a [3]int) {
+func f(a *[3]int) {
	a[0] = len(a[1:]) + len(a)
	for i := range a {
		a[i]++
	}
-	for _, v := range a {
+	for _, v := range *a {
		println(v)
	}
}
`,
);

fixes(
  'a division does not become a comment',
  toPointer,
  `
-func f($0n int) {
-	n += 1 + 8/n
+func f(n *int) {
+	*n += 1 + 8 / *n
}
`,
);

fixes(
  'callers in other packages and in tests pass an address',
  toPointer,
  `
type T struct{ N int }

-func F($0t T, depth int) {
+func F(t *T, depth int) {
	t.N++
	if depth > 0 {
		F(t, depth-1)
	}
}
//- main_test.go
package m

func helper(p *T) {
-	F(*p, 0)
+	F(p, 0)
}
//- app/app.go
package app

import "m"

func run(all []m.T) {
-	m.F(all[0], 1) // first
-	m.F(m.T{}, 20) // second
+	m.F(&all[0], 1) // first
+	m.F(&m.T{}, 20) // second
}
`,
);

fixes(
  'a group of parameters is split',
  toPointer,
  `
-func f(a, $0b, c int) {
-	b = a + c
+func f(a int, b *int, c int) {
+	*b = a + c
}
`,
);

fixes(
  'a generic function is followed through its instantiations',
  toPointer,
  `
-func set[T any]($0into T, v T) {
-	into = v
+func set[T any](into *T, v T) {
+	*into = v
}

func use() (n int, s string) {
-	set(n, 1)
-	set[string](s, "")
+	set(&n, 1)
+	set[string](&s, "")
	return
}
`,
);

fixes(
  'a parameter that := assigns is assigned with =',
  toPointer,
  `
func parse() (int, error) { return 0, nil }

-func f($0n int) error {
-	n, err := parse()
+func f(n *int) error {
+	var err error
+	*n, err = parse()
	return err
}
`,
);

fixes(
  'a literal is changed with the calls of its variable',
  toPointer,
  `
var total int

func f() {
-	add := func($0sum, n int) { sum += n }
-	add(total, 1)
-	defer add(total, 2)
+	add := func(sum *int, n int) { *sum += n }
+	add(&total, 1)
+	defer add(&total, 2)
}
`,
);

fixes(
  'a method expression has its receiver first',
  toPointer,
  `
type T struct{}

-func (T) bump($0n int) { n++ }
+func (T) bump(n *int) { *n++ }

var n int

func f(t T) {
-	T.bump(t, n)
+	T.bump(t, &n)
}
`,
);

const bump = '\nfunc bump($0n int) { n++ }\n';
refuses('a function value', toPointer, `${bump}var g = bump`, /`bump` is used as a value at main.go:4/);
refuses('a map entry', toPointer, `${bump}func g(m map[int]int) { bump(m[0]) }`, /not addressable/);
refuses('a broken caller', toPointer, `${bump}func g(n int) { bump(n); bump(n n) }`, /syntax error/);
refuses('a variant', toPointer, `${bump}//- a_windows.go\npackage m\nfunc bump(int) {}`, /another platform/);
refuses(
  'a caller that no build has',
  toPointer,
  `${bump}//- gen.go\n//go:build ignore\n\npackage m\nfunc g(n int) { bump(n) }`,
  /gen.go may use `bump`/,
);
refuses(
  'a copy that a getter returns, whose write would still be lost',
  toPointer,
  `${bump}var total int\nfunc get() int { n := total; return n }\nfunc g() { bump(get()) }`,
  /`get\(\)` at main.go:6 is not addressable/,
);
refuses(
  'a temporary that would be computed too early',
  toPointer,
  `${bump}func one() int { return 1 }\nfunc g() { for ; ; bump(one()) {} }\n//- go.mod\nmodule m\ngo 1.22`,
  /cannot be moved out of its statement/,
);
refuses(
  'results as arguments',
  toPointer,
  '\nfunc f($0a, b int) { a++ }\nfunc two() (int, int)\nfunc g() { f(two()) }',
  /from another call/,
);
refuses(
  'a method that an interface needs',
  toPointer,
  '\ntype T struct{}\nfunc (*T) M($0n int) { n++ }\nvar _ interface{ M(int) } = &T{}',
  /would no longer satisfy/,
);
refuses('a write that would show', toPointerQuietly, bump, /`n` is written at main.go:3/);
refuses(
  'a deferred call that would see later writes',
  toPointerQuietly,
  '\nfunc show($0n int) { println(n) }\nfunc g(n int) { defer show(n); n++ }',
  /could change before the call runs/,
);

fixes(
  'a needless pointer goes with its parentheses',
  toValue,
  `
-func double($0s *[]int) {
-	for i := range *s {
-		(*s)[i] *= 2
+func double(s []int) {
+	for i := range s {
+		s[i] *= 2
	}
}

func f(s []int, p *[]int) {
-	double(&s)
-	double(p)
+	double(s)
+	double(*p)
}
`,
);

refuses('a nil argument', toValue, '\nfunc f($0s *[]int) { _ = *s }\nfunc g() { f(nil) }', /passes nil/);
refuses('a test for nil', toValue, '\nfunc f($0s *[]int) bool { return s == nil }', /compared with nil/);

fixes(
  'a slice parameter becomes a pointer',
  forSlice,
  `
-func pop[T any]($0queue []T) T {
-	front := queue[0]
-	queue = queue[1:]
+func pop[T any](queue *[]T) T {
+	front := (*queue)[0]
+	*queue = (*queue)[1:]
	return front
}
`,
);

fixes(
  'or is returned, where a caller has no address to give',
  forSlice,
  `
-func add($0list []int, n int) {
+func add(list []int, n int) []int {
	if n == 0 {
-		return
+		return list
	}
	list = append(list, n) // grows
+	return list
}

func f(lists map[string][]int) {
-	add(lists["a"], 1)
+	lists["a"] = add(lists["a"], 1)
}
`,
);

fixes(
  'a goroutine may have the value itself, if the variable never changes',
  toValue,
  `
-func ring($0bell *chan int) { *bell <- 1 }
+func ring(bell chan int) { bell <- 1 }

func f() {
	bell := make(chan int)
-	go ring(&bell)
-	go ring(&bell)
+	go ring(bell)
+	go ring(bell)
}
`,
);

refuses(
  'a function that writes what may be the original',
  toPointerQuietly,
  '\ntype T struct{ a, b int }\nfunc swap(to *T, $0from T) { to.a = from.b; to.b = from.a }',
  /may change the original/,
);

fixes(
  'an argument of another name for the type is converted',
  toPointer,
  `
type Row [1]int

-func set($0a [1]int) { a[0]++ }
+func set(a *[1]int) { a[0]++ }

-func f(rows []Row) { set(rows[0]) }
+func f(rows []Row) { set((*[1]int)(&rows[0])) }
`,
);

refuses(
  'an argument that becomes an interface',
  toPointer,
  '\nfunc f($0a any) { a = 1 }\nfunc g(n int) { f(n) }',
  /has the type `int`/,
);

resultsSatisfyGo();
