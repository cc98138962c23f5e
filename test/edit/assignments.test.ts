import { flagVariableFix } from '../../server/src/rules/early-deref/fix';
import { assignThroughFix } from '../../server/src/rules/lost-reassign/fix';
import { assignOuterFix } from '../../server/src/rules/shadowed-write/fix';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const through: Builder = (at) => assignThroughFix(at.home, at.node('AssignStmt'), at.variable());
const outer: Builder = (at) => assignOuterFix(at.home, at.node('AssignStmt'), [at.node('Ident')]);
const flagVariable: Builder = (at) => flagVariableFix(at.home, at.node('StarExpr'));

const node = '\ntype Node struct{ next *Node }\n';

fixes(
  'every assignment goes through the pointer',
  through,
  `${node}
func f(p, q *Node, n int) {
	switch n {
	case 0:
-		$0p = &Node{next: p.next}
+		*p = Node{next: p.next}
	case 1:
-		p = new(Node)
+		*p = Node{}
	default:
-		p = q
+		*p = *q
	}
}
`,
);

fixes(
  'a swap exchanges both targets',
  through,
  `
func swap(a, b *int) {
-	$0a, b = b, a
+	*a, *b = *b, *a
}
`,
);

refuses('nil', through, `${node}func f(p *Node) { $0p = nil }`, /only the caller/);
refuses(
  'a pointer that is nil there',
  through,
  `${node}func f(p *Node) { if p == nil { $0p = &Node{} } }`,
  /may be nil/,
);
refuses(
  'a push that would make a cycle',
  through,
  `${node}func f(p *Node) { $0p = &Node{next: p} }`,
  /the pointer is kept/,
);
refuses(
  'a swap through a temporary',
  through,
  '\nfunc f(a, b *int) { t := a; $0a = b; b = t }',
  /the pointer is kept/,
);
refuses('a map', through, '\nfunc f(m map[int]int) { $0m = nil }', /not a pointer/);

fixes(
  'the other new names are declared first',
  outer,
  `
+import "time"
+
var limit int

func f() {
-	$0limit, wait, _ := read()
+	var wait time.Duration
+	limit, wait, _ = read()
	println(limit, wait)
}
//- read.go
package m

import "time"

func read() (int, time.Duration, error) { return 0, 0, nil }
`,
);

fixes(
  'a name from an if header is kept from the rest of the block',
  outer,
  `
func read() (int, error) { return 0, nil }

func f() (n int, err error) {
-	if $0n, err := read(); err != nil {
-		println(n)
-	}
+	{
+		var err error
+		if n, err = read(); err != nil {
+			println(n)
+		}
+	}
	return n, err
}
`,
);

refuses(
  'a name that the statement also reads',
  outer,
  '\nvar a, b int\nfunc f() { $0a, b := 1, b+1; println(a, b) }',
  /would hide/,
);

fixes(
  'a flag fills a new variable',
  flagVariable,
  `
import "flag"

func f() int {
-	copies := $0*flag.Int("copies", 1, "how many") // per page
+	var copies int
+	flag.IntVar(&copies, "copies", 1, "how many") // per page
	flag.Parse()
	return copies
}
`,
);

fixes(
  'a field of a literal',
  flagVariable,
  `
import "flag"

type Config struct {
	Name string
	Port int
}

func f(set *flag.FlagSet) *Config {
	config := &Config{
		Name: "a",
-		Port: $0*set.Int("port", 80, ""), // to listen on
	}
+	set.IntVar(&config.Port, "port", 80, "") // to listen on
	return config
}
`,
);

fixes(
  'a package variable',
  flagVariable,
  `
import "flag"

-var verbose = $0*flag.Bool("v", false, "")
+var verbose bool
+
+func init() {
+	flag.BoolVar(&verbose, "v", false, "")
+}
`,
);

fixes(
  'a read of the pointer moves after Parse',
  flagVariable,
  `
import "flag"

func f() int {
	p := flag.Int("n", 1, "")
-	n := $0*p
	flag.Parse()
+	n := *p
	return n
}
`,
);

fixes(
  'two flags in one statement',
  flagVariable,
  `
import "flag"

func f(n int) string {
-	n, name := $0*flag.Int("n", 1, ""), *flag.String("name", "", "")
+	flag.IntVar(&n, "n", 1, "")
+	var name string
+	flag.StringVar(&name, "name", "", "")
	return name[n:]
}
`,
);

resultsSatisfyGo();
