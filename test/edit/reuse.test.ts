import assert from 'node:assert/strict';
import { FactCache } from '../../server/src/flow/cache';
import { findingsOf } from '../support/findings';
import { type Builder, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

/** The preferred fix of the file's one finding. */
const preferred: Builder = ({ site }) => {
  const findings = findingsOf(new FactCache(), site);
  assert.equal(findings.length, 1);
  return findings[0]!.fixes()[0]!;
};

fixes(
  'a window that is kept inside something else is cloned where it is cut',
  preferred,
  `
import (
	"bytes"
	"io"
)

func $0f(r io.Reader, buf []byte, out chan [][]byte) {
	for {
		n, _ := r.Read(buf)
-		out <- bytes.Fields(buf[:n])
+		out <- bytes.Fields(bytes.Clone(buf[:n]))
	}
}
`,
);

fixes(
  'or after the call that gives it with other results',
  preferred,
  `
-import "bufio"
+import (
+	"bufio"
+	"bytes"
+)

func $0f(r *bufio.Reader, use func(a, b []byte)) {
	first, _, _ := r.ReadLine()
+	first = bytes.Clone(first)
	second, _, _ := r.ReadLine()
	use(first, second)
}
`,
);

fixes(
  'lent bytes that a goroutine captures are cloned before it starts',
  preferred,
  `
+import "bytes"
+
type W func([]byte)

func (w W) $0Write(p []byte) (int, error) {
+	p = bytes.Clone(p)
	go func() { w(p) }()
	return len(p), nil
}
`,
);

fixes(
  'a pooled buffer that is returned is copied',
  preferred,
  `
import (
	"bytes"
	"io"
	"sync"
)

func $0f(pool *sync.Pool) io.Reader {
	buf := pool.Get().(*bytes.Buffer)
	defer pool.Put(buf)
-	return buf
+	return bytes.NewBuffer(bytes.Clone(buf.Bytes()))
}
`,
);

fixes(
  'an object that is used after Put goes back later',
  preferred,
  `
import "sync"

type T struct{ n int }

func $0f(pool *sync.Pool) int {
	t := pool.Get().(*T)
-	pool.Put(t)
+	defer pool.Put(t)
	return t.n
}
`,
);

fixes(
  'each element that slices.Repeat gives gets its own row',
  preferred,
  `
import "slices"

func $0f(n int) [][]int {
	grid := slices.Repeat([][]int{make([]int, n)}, n)
+	for i := range grid {
+		grid[i] = slices.Clone(grid[i])
+	}
	grid[0][0] = 1
	return grid
}
`,
);

fixes(
  'a decoded variable that the loop header uses is cleared',
  preferred,
  `
import "encoding/json"

type Page struct{ Next string }

func $0f(get func(string) []byte) {
	var page Page
	for url := "/"; url != ""; url = page.Next {
+		page = Page{}
		json.Unmarshal(get(url), &page)
	}
}
`,
);

refuses(
  'a decoding in the loop header, of a variable that cannot move',
  preferred,
  `
import "encoding/json"

type Row struct{ N int }

func $0f(d *json.Decoder, row *Row) (all []int) {
	for d.Decode(row) == nil {
		all = append(all, row.N)
	}
	return all
}
`,
  /in the loop's header/,
);

resultsSatisfyGo();
