import { fixes, refuses, resultsSatisfyGo } from '../support/fixes';
import { titled } from './support';

fixes(
  'one receiver becomes a value',
  titled('Give `Get` a value receiver'),
  `
type T struct{ n int }

-func (t $0*T) Get() T { return *t }
+func (t T) Get() T { return t }
`,
);

fixes(
  'all receivers become pointers',
  titled('Give every method of `S` a pointer receiver'),
  `
type S []int

-func ($0s S) Len() int { return len(s) }
+func (s *S) Len() int { return len(*s) }

-func (S) Name() string { return "s" }
+func (*S) Name() string { return "s" }
`,
);

refuses(
  'a receiver with a lock',
  titled('Give `Get` a value receiver'),
  `
import "sync"
type T struct{ mu sync.Mutex; n int }
func ($0t *T) Get() int { return t.n }
`,
  /`T` must not be copied, since it holds a `sync.Mutex`/,
);

refuses(
  'a method value that would see later writes',
  titled('Give `Get` a pointer receiver'),
  `
type T struct{ n int }
func ($0t T) Get() int { return t.n }
func f(t T) int { get := t.Get; t.n++; return get() }
`,
  /runs later/,
);

fixes(
  'a parameter becomes a value',
  titled('Pass `b` by value'),
  `
type T struct{ n int }

-func sum(a, $0b *T) int { return a.n + b.n }
+func sum(a *T, b T) int { return a.n + b.n }

-func f(p *T) int { return sum(p, p) + sum(p, &T{}) + sum(p, new(T)) }
+func f(p *T) int { return sum(p, *p) + sum(p, T{}) + sum(p, T{}) }
`,
);

fixes(
  'a result becomes a pointer to a value of its own',
  titled('Return `*int64`'),
  `
var total int64

-func count(depth int) $0int64 {
+func count(depth int) *int64 {
	switch n := total; depth {
	case 0:
-		return 0
+		return new(int64(0))
	case 1:
-		return n
+		return &n
	case 2:
-		return total
+		return new(total)
	}
	return count(depth - 1)
}

func f() int64 {
	n := count(1)
-	return n / count(2)
+	return *n / *count(2)
}
`,
);

fixes(
  'a named result is allocated first',
  titled('Return `*int`'),
  `
-func f() ($0n int, err error) {
-	n++
+func f() (n *int, err error) {
+	n = new(int)
+	*n++
	return
}
`,
);

refuses(
  'results that are assigned to existing variables',
  titled('Return `*int`'),
  `
func f() ($0int, error) { return 0, nil }
func g() (n int, err error) { n, err = f(); return }
`,
  /whose type is fixed/,
);

fixes(
  'a result becomes a value, and callers that need a pointer get one',
  titled('Return `T` by value'),
  `
type T struct{ n int }

-func newT() $0*T { return &T{} }
+func newT() T { return T{} }

func f(keep func(*T)) int {
	t := newT()
-	keep(t)
-	keep(newT())
+	keep(&t)
+	keep(new(newT()))
	return newT().n + t.n
}
`,
);

fixes(
  'a range goes by index',
  titled('Range over `names` by index'),
  `
func f(names []string) (n int) {
-	$0for _, name := range names {
-		n += len(name)
+	for i := range names {
+		n += len(names[i])
	}
	return n
}
`,
);

resultsSatisfyGo();
