import { copyWriteFixes } from '../../server/src/rules/shared/fixes/copy';
import { keepIndexFix } from '../../server/src/rules/stale-element-pointer/fix';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

/** The cursor is on the copy's declaration. Calls of `bump` are the writes that a rule would report. */
const mendCopy: Builder = ({ home, site, node, variable }) => {
  const calls = site.find(home.declaration, 'CallExpr').filter((call) => site.text(call).endsWith('.bump()'));
  return copyWriteFixes(home, variable(), node('AssignStmt').right[0]!, calls)[0]!;
};
const keepIndex: Builder = (at) => keepIndexFix(at.home, at.node('UnaryExpr'));

const item = `
type Item struct{ n, m int }

func (it *Item) bump() int { it.n++; return it.n }
`;

fixes(
  'an element is pointed to',
  mendCopy,
  `${item}
func f(items []Item, show func(Item)) {
-	$0first := items[0]
-	show(first)
+	first := &items[0]
+	show(*first)
	first.n++
}
`,
);

fixes(
  'a dereference is dropped',
  mendCopy,
  `${item}
func f(p *Item) {
-	if $0it := *p; it.n > 0 {
+	if it := p; it.n > 0 {
		it.n++
	}
}
`,
);

fixes(
  'a map entry is stored only where it was found',
  mendCopy,
  `${item}
func f(stock map[string]Item, name string) {
	if $0it, ok := stock[name]; ok {
		it.n++
+		stock[name] = it
	}
}
`,
);

fixes(
  'a key that changes or is computed is kept',
  mendCopy,
  `${item}
func f(stock map[int]map[int]Item, next func() int, k int) {
-	$0it := stock[next()][k]
+	key := next()
+	key2 := k
+	it := stock[key][key2]
	k++
	it.n = k
+	stock[key][key2] = it
}
`,
);

fixes(
  'a call in a return is made before the store',
  mendCopy,
  `${item}
func f(stock map[string]Item) int {
	$0it := stock["a"]
-	return it.bump()
+	result := it.bump()
+	stock["a"] = it
+	return result
}
`,
);

fixes(
  'a write in a closure is stored there',
  mendCopy,
  `${item}
func f(stock map[string]Item) {
	$0it := stock["a"]
-	defer func() { it.n++ }()
+	defer func() {
+		it.n++
+		stock["a"] = it
+	}()
}
`,
);

fixes(
  'a path that stores back already is left alone',
  mendCopy,
  `${item}
func f(stock map[string]Item, early bool) {
	$0it := stock["a"]
	if early {
		it.n++
		stock["a"] = it
		return
	}
	it.m++
+	stock["a"] = it
}
`,
);

fixes(
  'a slice header is stored back',
  mendCopy,
  `
func f(p *struct{ queue []int }) {
	$0queue := p.queue
	queue = append(queue, 1)
+	p.queue = queue
}
`,
);

fixes(
  'an element of a slice that grows is stored back, not pointed to',
  mendCopy,
  `${item}
func f(items []Item) []Item {
	$0it := items[0]
	items = append(items, it)
	it.n++
+	items[0] = it
	return items
}
`,
);

fixes(
  'what an interface held is put back in it',
  mendCopy,
  `${item}
func f(all []any) {
	$0it := all[0].(Item)
	it.n++
+	all[0] = it
}
`,
);

refuses(
  'an interface parameter',
  mendCopy,
  `${item}func f(x any) { $0it := x.(Item); it.n++ }`,
  /`x` is a copy itself/,
);
refuses(
  'a copy of two entries',
  mendCopy,
  `${item}func f(m map[int]Item) { $0it := m[0]; if it.n == 0 { it = m[1] }; it.n++ }`,
  /also a copy of `m\[1\]`/,
);
refuses(
  'a deferred write',
  mendCopy,
  `${item}func f(m map[int]Item) { $0it := m[0]; defer it.bump() }`,
  /happens later/,
);

fixes(
  'a pointer to an element becomes its index',
  keepIndex,
  `${item}
func f(items []Item, show func(*Item)) Item {
-	last := $0&items[len(items)-1]
+	lastIndex := len(items) - 1
	items = append(items, Item{})
-	last.n++
-	show(last)
-	return *last
+	items[lastIndex].n++
+	show(&items[lastIndex])
+	return items[lastIndex]
}
`,
);

fixes(
  'and nil becomes -1',
  keepIndex,
  `${item}
func f(items []Item) {
-	var best *Item
+	var bestIndex = -1
	for i := range items {
-		if best == nil {
-			best = $0&items[i]
+		if bestIndex < 0 {
+			bestIndex = i
		}
	}
	items = append(items, Item{})
-	best.n++
+	items[bestIndex].n++
}
`,
);

refuses(
  'a pointer in a field',
  keepIndex,
  '\nfunc f(s []int, h *struct{ p *int }) { h.p = $0&s[0] }',
  /more than a local/,
);
refuses(
  'a slice that is cut',
  keepIndex,
  '\nfunc f(s []int) { p := $0&s[1]; s = append(s[1:], 0); *p = 1 }',
  /another element/,
);

fixes(
  'a write that is checked before it is stored stays unstored when the check fails',
  mendCopy,
  `${item}
func f(stock map[string]Item) {
	$0it, ok := stock["a"]
	if !ok {
		it = Item{n: 1}
	}
	it.n--
	if it.n < 0 {
		return
	}
	stock["a"] = it
	it.m++
+	stock["a"] = it
}
`,
);

refuses(
  'a write that depends on the entry being there',
  mendCopy,
  `${item}func f(m map[int]Item) { if $0it, ok := m[0]; ok && it.bump() > 0 {} }`,
  /only sometimes/,
);

fixes(
  'a field of a map entry is stored back through the whole entry',
  mendCopy,
  `${item}
type Box struct{ item Item }

func f(boxes map[int]Box) {
	$0it := boxes[0].item
	it.n++
+	box := boxes[0]
+	box.item = it
+	boxes[0] = box
}
`,
);

fixes(
  'a number is stored back',
  mendCopy,
  `
func double(p *int) {
	$0n := *p
	n *= 2
+	*p = n
}
`,
);

resultsSatisfyGo();
