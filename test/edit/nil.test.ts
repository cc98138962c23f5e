import { allocateFix } from '../../server/src/rules/shared/fixes/allocate';
import { plainNilFix } from '../../server/src/rules/typed-nil/fix';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const allocate: Builder = ({ home, node }) => allocateFix(home, node('SelectorExpr').operand);
const makeMap: Builder = ({ home, node }) => allocateFix(home, node('IndexExpr').operand);
const allocateEmbedded: Builder = ({ home, site, node }) => {
  const selector = node('SelectorExpr');
  return allocateFix(home, selector.operand, [site.info.selectionOf(selector)!.path[0]!.field]);
};
const nilForName: Builder = (at) => plainNilFix(at.home, at.node('Ident'));
const nilForCall: Builder = (at) => plainNilFix(at.home, at.node('CallExpr'));

const tab = '\ntype Tab struct{ n int }\n';

fixes(
  'a declared pointer is allocated there',
  allocate,
  `${tab}
func f() *Tab {
-	var tab *Tab
+	tab := &Tab{}
	$0tab.n = 1
	return tab
}
`,
);

fixes(
  'but not where another path returns it as nil',
  allocate,
  `${tab}
func f(skip bool) *Tab {
	var tab *Tab
	if skip {
		return tab
	}
+	tab = &Tab{}
	$0tab.n = 1
	return tab
}
`,
);

fixes(
  'inside a nil check, it is allocated before the use',
  allocate,
  `${tab}
func f(tab *Tab) *Tab {
	if tab == nil {
+		tab = &Tab{}
		$0tab.n = 1
	}
	return tab
}
`,
);

fixes(
  'an embedded pointer joins the literal',
  allocateEmbedded,
  `${tab}
type Bar struct {
	*Tab
	id int
}

func f() {
	bar := Bar{
-		id: 1, // first
+		id:  1, // first
+		Tab: &Tab{},
	}
	$0bar.n = 1
}
`,
);

fixes(
  'a map in a loop is made once',
  makeMap,
  `
func f(words []string) (seen map[string]int) {
	for _, word := range words {
+		if seen == nil {
+			seen = make(map[string]int)
+		}
		$0seen[word]++
	}
	return seen
}
`,
);

fixes(
  'a map deeper in a struct is made after the declaration',
  makeMap,
  `
type Index[K comparable] struct{ inner struct{ all map[K]bool } }

func f[K comparable](k K) {
	var index Index[K]
+	index.inner.all = make(map[K]bool)
	$0index.inner.all[k] = true
}
`,
);

refuses(
  'a use behind &&',
  allocate,
  `${tab}func f(t *Tab) bool { return t == nil && $0t.n > 0 }`,
  /cannot be moved/,
);

const failure = `
type Failure struct{}

func (*Failure) Error() string { return "" }

func check() *Failure { return nil }
`;

fixes(
  'a returned pointer is tested first',
  nilForName,
  `${failure}
func f(problem *Failure) (int, error) {
+	if problem == nil {
+		return 1, nil
+	}
	return 1, $0problem
}
`,
);

fixes(
  'a returned call is made once',
  nilForCall,
  `${failure}
func f() error {
-	return $0check()
+	err := check()
+	if err == nil {
+		return nil
+	}
+	return err
}
`,
);

fixes(
  'also with several results',
  nilForCall,
  `${failure}
func f(read func() (int, *Failure)) (int, error) {
-	return $0read()
+	value, err := read()
+	if err == nil {
+		return value, nil
+	}
+	return value, err
}
`,
);

fixes(
  'a declared interface stays nil',
  nilForCall,
  `${failure}
func f() bool {
-	var err error = $0check() // maybe
+	var err error // maybe
+	if pointer := check(); pointer != nil {
+		err = pointer
+	}
	return err == nil
}
`,
);

fixes(
  'an assigned interface becomes nil',
  nilForName,
  `${failure}
func f(p *Failure, err error) bool {
-	err = $0p
+	if p == nil {
+		err = nil
+	} else {
+		err = p
+	}
	return err == nil
}
`,
);

fixes(
  'an argument is converted beforehand',
  nilForName,
  `${failure}
func f(p *Failure, report func(...error)) {
-	report(nil, $0p)
+	var err error
+	if p != nil {
+		err = p
+	}
+	report(nil, err)
}
`,
);

fixes(
  'a map in an object that outlives the call is made only once',
  makeMap,
  `
type Cache struct{ entries map[int]int }

func (c *Cache) Put(k int) {
+	if c.entries == nil {
+		c.entries = make(map[int]int)
+	}
	$0c.entries[k] = k
}
`,
);

fixes(
  'one of several assigned results is tested on its own',
  nilForCall,
  `${failure}
func f(read func() (int, *Failure), err error) bool {
-	n, err := $0read()
+	n, pointer := read()
+	if pointer == nil {
+		err = nil
+	} else {
+		err = pointer
+	}
	return n > 0 && err == nil
}
`,
);

refuses(
  'a read inside a nil check',
  allocate,
  `${tab}func f(t *Tab) { if t == nil { println($0t.n) } }`,
  /nothing to read/,
);

resultsSatisfyGo();
