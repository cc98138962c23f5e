import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cursorIn, editedFiles, fixes, refuses, resultsSatisfyGo } from '../support/fixes';
import { makeFolder } from '../support/folder';
import { runGo } from '../support/go';
import { needsGo } from '../support/needs';
import { titled } from './support';

const generate = titled('Generate a deep `Clone` for `T`');

fixes(
  'each kind of field is copied, or named as shared',
  generate,
  `
-import "os"
+import (
+	"maps"
+	"os"
+	"slices"
+)

type $0T struct {
	name  string
	rows  [][]int
	byKey map[string]*int
	out   *os.File
	done  chan int
}
+
+// Clone returns a deep copy of t.
+// Not copied, and so shared: T.out, T.done.
+func (t *T) Clone() *T {
+	if t == nil {
+		return nil
+	}
+	clone := *t
+	clone.rows = slices.Clone(clone.rows)
+	for i := range clone.rows {
+		clone.rows[i] = slices.Clone(clone.rows[i])
+	}
+	clone.byKey = maps.Clone(clone.byKey)
+	for key, value := range clone.byKey {
+		if value != nil {
+			value2 := *value
+			value = &value2
+		}
+		clone.byKey[key] = value
+	}
+	return &clone
+}
`,
);

fixes(
  'a mutex is left behind',
  generate,
  `
import "sync"

type $0T[V any] struct {
	mu   sync.Mutex
	last V
}
+
+// Clone returns a deep copy of t.
+// It does not lock t, and the copy starts unlocked.
+// Not copied, and so shared: T.last.
+func (t *T[V]) Clone() *T[V] {
+	if t == nil {
+		return nil
+	}
+	clone := T[V]{
+		last: t.last,
+	}
+	return &clone
+}
`,
);

refuses(
  'a pointer into a value',
  generate,
  '\ntype $0T struct{ kids []T; parent *T }',
  /such a cycle cannot be copied/,
);
refuses(
  'a counter',
  generate,
  '\nimport "sync/atomic"\ntype $0T struct{ n atomic.Int64 }',
  /must not be copied/,
);
refuses(
  'a promoted Clone that is in use',
  generate,
  '\ntype E struct{}\nfunc (e E) Clone() E { return e }\ntype $0T struct{ E }\nvar _ E = T{}.Clone()',
  /embedded type's method/,
);

const graph = `package main

import (
	"fmt"
	"reflect"
)

type $0T struct {
	nodes       []*Node
	tree        Tree
	none, empty []int
	unset       map[int][]int
	lists       [1]map[int][]int
}

type Node struct {
	next *Node
	n    int
}

type Tree struct{ kids []Tree }

func main() {
	ring := &Node{next: &Node{}}
	ring.next.next = ring
	a := &T{nodes: []*Node{ring, ring, nil}, tree: Tree{[]Tree{{[]Tree{{}}}}}, empty: []int{}}
	a.lists[0] = map[int][]int{0: {1}}
	b := a.Clone()
	fmt.Println(reflect.DeepEqual(a, b), b.nodes[0].next.next == b.nodes[1], (*T)(nil).Clone() == nil)
	b.nodes[0].next.n, b.lists[0][0][0], b.tree.kids[0].kids = 9, 9, nil
	fmt.Println(ring.next.n, a.lists[0][0], len(a.tree.kids[0].kids))
}
`;

for (const version of ['1.26', '1.17']) {
  test(`in Go ${version}, a clone is equal and independent, and keeps nil and cycles`, needsGo, async () => {
    const goMod = `module m\n\ngo ${version}\n`;
    const edited = editedFiles(generate(await cursorIn(`${graph}//- go.mod\n${goMod}`)));
    const folder = makeFolder({ 'go.mod': goMod, 'main.go': edited.get('/m/main.go')! });
    assert.equal(runGo(folder, 'run', '.').output, 'true true true\n0 [1] 1\n');
  });
}

test(
  'a second Clone shares what the first has copied, so two pointers to one node stay so',
  needsGo,
  async () => {
    const list = `package main

type $0Node struct{ next *Node }

type T struct{ head, tail *Node }

func main() {
	last := &Node{}
	list := (&T{head: &Node{last}, tail: last}).Clone()
	println(list.head.next == list.tail, list.tail == last)
}
`;
    const first = editedFiles(titled('Generate a deep `Clone` for `Node`')(await cursorIn(list))).get(
      '/m/main.go',
    )!;
    const second = editedFiles(generate(await cursorIn(first.replace('type T', () => 'type $0T')))).get(
      '/m/main.go',
    )!;
    const folder = makeFolder({ 'go.mod': 'module m\n\ngo 1.26\n', 'main.go': second });
    assert.equal(runGo(folder, 'run', '.').output, 'true false\n');
  },
);

resultsSatisfyGo();
