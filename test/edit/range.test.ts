import { declareInLoopFix } from '../../server/src/rules/shared/fixes/declare-in-loop';
import { copyLoopVariableFix } from '../../server/src/rules/shared-loop-var/fix';
import { rangeByIndexFix, rangeWriteFix } from '../../server/src/rules/shared/fixes/range';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const rangeWrite: Builder = (at) =>
  rangeWriteFix(at.home, at.node('RangeStmt'), [at.node('AssignStmt', 'IncDecStmt', 'CallExpr')]);
const byIndexQuietly: Builder = (at) => rangeByIndexFix(at.home, at.node('RangeStmt'), 'preserve');
const copyVariable: Builder = (at) =>
  copyLoopVariableFix(at.home, at.node('RangeStmt', 'ForStmt'), at.variable());
const declareInLoop: Builder = (at) =>
  declareInLoopFix(at.home, at.node('RangeStmt', 'ForStmt'), at.variable());

const item = `
type Item struct{ n, m int }

func (it *Item) bump() error { it.n++; return nil }
`;

fixes(
  'every use goes through the index, and comments line up again',
  rangeWrite,
  `${item}
func f(cart []Item, keep func(*Item)) {
-	for _, item := range cart {
-		$0item.n -= 5 // cheaper
-		keep(&item) // kept
+	for i := range cart {
+		cart[i].n -= 5 // cheaper
+		keep(&cart[i]) // kept
	}
}
`,
);

fixes(
  'the index gets a name that is free',
  rangeWrite,
  `
var j int

func f(rows [][3]int) {
	for i := range rows {
-		for _, n := range rows[i] {
-			$0n += i
+		for k := range rows[i] {
+			rows[i][k] += i
		}
	}
}
`,
);

fixes(
  'a call is ranged over once, before the label',
  rangeWrite,
  `${item}
func f(cart interface{ Items() []Item }) {
+	items := cart.Items()
outer:
-	for i, item := range cart.Items() {
+	for i := range items {
		for range i {
			continue outer
		}
-		$0item.n++
+		items[i].n++
	}
}
`,
);

fixes(
  'a hidden index or a closure gets a pointer to the element',
  rangeWrite,
  `${item}
func f(cart *[]Item, show func(Item)) {
-	for i, item := range *cart {
+	for i := range *cart {
+		item := &(*cart)[i]
		for i := range i {
-			show(item)
+			show(*item)
			println(i)
		}
		func() { $0item.n++ }()
	}
}
`,
);

fixes(
  'a slice that the body shortens is held on to',
  rangeWrite,
  `${item}
func f(queue []Item) {
-	for _, item := range queue {
+	items := queue
+	for i := range items {
		queue = queue[1:]
-		$0item.n++
+		items[i].n++
	}
}
`,
);

fixes(
  'a map entry is stored back on the paths that write it',
  rangeWrite,
  `${item}
func f(stock map[string]Item) {
-	for _, item := range stock {
+	for key, item := range stock {
		switch {
		case item.n == 0:
			$0item.n = 1
			item.m = 2 // both
+			stock[key] = item
			continue
		case item.n > 9:
			item.m++
+			stock[key] = item
			return
		}
	}
}
`,
);

fixes(
  'a write in the header of an if is stored before each way out',
  rangeWrite,
  `${item}
func f(stock map[string]Item) error {
	for name, item := range stock {
		if err := $0item.bump(); err != nil {
+			stock[name] = item
			return err
		}
+		stock[name] = item
		println(name)
	}
	return nil
}
`,
);

refuses(
  'an iterator',
  rangeWrite,
  `${item}func f(all func(func(int, Item) bool)) { for _, it := range all { $0it.n++ } }`,
  /no elements that can be indexed/,
);
refuses(
  'a variable from outside',
  rangeWrite,
  `${item}func f(s []Item, it Item) { for _, it = range s { $0it.n++ } }`,
  /declared outside the loop/,
);
refuses(
  'a write that would show',
  byIndexQuietly,
  `${item}func f(s []Item) { for _, it := range s { $0it.bump() } }`,
  /may be written/,
);

fixes(
  'a shared loop variable is copied',
  copyVariable,
  `
func f(run func(func())) {
	for i := 0; i < 3; i++ { // thrice
+		i := i
		run(func() { println($0i) })
	}
}
`,
);

refuses(
  'a body that steps the loop',
  copyVariable,
  '\nfunc f() { for i := 0; i < 3; i++ { i++; defer func() { _ = $0i }() } }',
  /no longer see the change/,
);

fixes(
  'a declaration moves into the loop with its comment',
  declareInLoop,
  `
func f() (rows []map[int]int) {
-	row := map[int]int{} // one each
	for i := range 3 {
+		row := map[int]int{} // one each
		row[0] = i
		rows = append(rows, $0row)
	}
	return rows
}
`,
);

fixes(
  'or out of a group',
  declareInLoop,
  `
func f() {
	var (
-		all     []*int
-		current int
+		all []*int
	)
	for i := range 3 {
+		var current int
		current = i
		all = append(all, &$0current)
	}
}
`,
);

refuses(
  'a variable that is used after the loop',
  declareInLoop,
  '\nfunc f(keep func(*int)) int { var n int; for range 3 { keep(&$0n) }; return n }',
  /also used at/,
);

fixes(
  'a write in a condition is stored before a branch deletes the entry',
  rangeWrite,
  `${item}
func f(stock map[string]Item) {
	for name, item := range stock {
-		if $0item.bump() != nil {
+		err := item.bump()
+		stock[name] = item
+		if err != nil {
			delete(stock, name)
		}
	}
}
`,
);

fixes(
  'and so is one in an initialiser',
  rangeWrite,
  `${item}
func f(stock map[string]Item) {
	for name, item := range stock {
		if $0item.n--; item.n == 0 {
+			stock[name] = item
			delete(stock, name)
+		} else {
+			stock[name] = item
		}
	}
}
`,
);

refuses(
  'a copy that remembers the old element',
  byIndexQuietly,
  `${item}func f(s []Item) { for i, it := range s { s[i].n = 0; println($0it.n) } }`,
  /may change the original/,
);

fixes(
  'a declaration moves out of one with other names',
  declareInLoop,
  `
func f(keep func(*[1]int)) {
-	row, n := [1]int{}, 0
+	n := 0
	for n < 3 {
+		row := [1]int{}
		n++
		keep(&$0row)
	}
}
`,
);

fixes(
  'a condition that fills the variable moves into the body too',
  declareInLoop,
  `
func f(decode func(any) error, out chan *int) {
-	row := new(int)
-	for decode(row) == nil {
+	for {
+		row := new(int)
+		if decode(row) != nil {
+			break
+		}
		out <- $0row
	}
}
`,
);

resultsSatisfyGo();
