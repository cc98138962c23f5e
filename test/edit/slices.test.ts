import { clipFix } from '../../server/src/rules/append-alias/fix';
import { lengthToCapacityFix } from '../../server/src/rules/make-then-append/fix';
import { cloneWindowFix } from '../../server/src/rules/reused-buffer/fix';
import { cloneFieldFix } from '../../server/src/rules/shallow-copy-write/fix';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

const clip: Builder = (at) => clipFix(at.home, at.node('CallExpr'));
const clone: Builder = (at) => cloneWindowFix(at.home, at.node('SliceExpr'), at.node('Ident'));
const cloneField: Builder = (at) =>
  cloneFieldFix(at.home, (at.node('AssignStmt').left[0] as { operand: never }).operand);

const oldGo = '\n//go:build go1.18\n\npackage m\n//- go.mod\nmodule m\n\ngo 1.18\n//- old.go\npackage m\n';
const appends = `
-func f(s []int) []int { return $0append(s, 1) }
+func f(s []int) []int { return append(slices.Clip(s), 1) }
`;

fixes(
  'the first import follows the package clause',
  clip,
  `
package m // import "m"
+
+import "slices"
${appends}`,
);

fixes(
  'a lone import grows into a group',
  clip,
  `
-import "fmt" // prints
+import (
+	"fmt" // prints
+	"slices"
+)

var _ = fmt.Sprint
${appends}`,
);

fixes(
  'an import is sorted into its group',
  clip,
  `
import (
	"fmt"
+	"slices"
	// Text.
	"strings"
)

var _, _ = fmt.Sprint, strings.Cut
${appends}`,
);

fixes(
  'an import that is there is used by its name',
  clip,
  `
import sl "slices"

var _ = sl.Max[[]int]
${appends.replace('slices.', 'sl.')}`,
);

fixes(
  'an import is renamed where its name is taken',
  clip,
  `
+import slices2 "slices"
+
func f(slices []int) []int {
-	return $0append(slices, 1)
+	return append(slices2.Clip(slices), 1)
}
`,
);

fixes(
  'before Go 1.21 the capacity is cut with a third index',
  clip,
  `${oldGo}
-func f(s []int) []int { return $0append(s, 1) }
+func f(s []int) []int { return append(s[:len(s):len(s)], 1) }
`,
);

fixes(
  'a length becomes a capacity',
  (at) => lengthToCapacityFix(at.home, at.node('CallExpr')),
  `
-func f(n int) []int { return $0make([]int, n) }
+func f(n int) []int { return make([]int, 0, n) }
`,
);

fixes(
  'bytes are cloned',
  clone,
  `
+import "bytes"
+
-func f(buf []byte) []byte { return $0buf[:2] }
+func f(buf []byte) []byte { return bytes.Clone(buf[:2]) }
`,
);

fixes(
  'before Go 1.20 by appending',
  clone,
  `${oldGo}
-func f(buf []byte) []byte { return $0buf[:2] }
+func f(buf []byte) []byte { return append([]byte(nil), buf[:2]...) }
`,
);

fixes(
  'a field is cloned at the copy, and a row before its write',
  cloneField,
  `
+import (
+	"maps"
+	"slices"
+)
+
type Grid struct{ rows map[int][]int }

func f(original Grid) {
	other := original
+	other.rows = maps.Clone(other.rows)
	for i := range 3 {
+		other.rows[i] = slices.Clone(other.rows[i])
		$0other.rows[i][0] = 1
	}
}
`,
);

refuses(
  'a slice behind a shared pointer',
  cloneField,
  '\ntype T struct{ p *struct{ s []int } }\nfunc f(t T) { c := t; $0c.p.s[0] = 1 }',
  /pointer that both share/,
);

resultsSatisfyGo();
