import { fixes, resultsSatisfyGo } from '../support/fixes';
import { titled } from './support';

const independent = (code: string) =>
  titled(`Make this copy of \`${code}\` independent (changes behaviour: writes are no longer shared)`);
const guard = (name: string) => titled(`Guard against a nil \`${name}\` (changes behaviour: returns early)`);

fixes(
  'a returned map is cloned',
  independent('t.index'),
  `
+import "maps"
+
type T struct{ index map[int]int }

-func (t T) Index() map[int]int { return t.$0index }
+func (t T) Index() map[int]int { return maps.Clone(t.index) }
`,
);

fixes(
  'a Clone method is preferred',
  independent('*p'),
  `
type T struct{ items []int }

func (t *T) Clone() *T { return t }

func f(p *T) T {
-	$0other := *p
+	other := *p.Clone()
	return other
}
`,
);

fixes(
  'a struct without one has its fields cloned',
  independent('t'),
  `
+import "slices"
+
type T struct{ inner struct{ items []int } }

func f(t T) T {
	other := $0t
+	other.inner.items = slices.Clone(other.inner.items)
	return other
}
`,
);

fixes(
  'a guard returns each zero value',
  guard('p'),
  `
type T struct{}

type ID string

func f[E any]($0p *E) (T, [2]int, E, ID, float64, bool, []int, error) {
+	if p == nil {
+		return T{}, [2]int{}, *new(E), "", 0, false, nil, nil
+	}
	panic(*p)
}
`,
);

fixes(
  'a guard on a local comes after its error check',
  guard('p'),
  `
func f(find func() (*int, error)) {
	$0p, err := find()
	if err != nil {
		panic(err)
	}
+	if p == nil {
+		return
+	}
	*p++
}
`,
);

resultsSatisfyGo();
