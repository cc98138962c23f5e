import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cursorIn, editedFiles, fixes, refuses } from '../support/fixes';
import { makeFolder } from '../support/folder';
import { runGo } from '../support/go';
import { needsGo } from '../support/needs';
import { offeredAt, titled } from './support';

const capacity = titled('Give `out` a capacity for all of `xs`');
const builder = titled('Build `s` with a `strings.Builder`');

fixes(
  'make gets the length of what the loop ranges over',
  capacity,
  `
func f(xs []string) []int {
-	out := $0make([]int, 0)
+	out := make([]int, 0, len(xs))
	for _, x := range xs {
		out = append(out, len(x))
	}
	return out
}
`,
);

fixes(
  'pieces are written one by one, and a read takes the string',
  builder,
  `
+import "strings"
+
func f(xs []string) string {
-	$0s := "["
+	var s strings.Builder
+	s.WriteString("[")
	for _, x := range xs {
-		s += x + ", "
+		s.WriteString(x)
+		s.WriteString(", ")
	}
-	return s
+	return s.String()
}
`,
);

refuses(
  'a pointer is not followed before its test',
  titled('Give `out` a capacity for all of `p.xs`'),
  `
func f(p *struct{ xs []int }) []int {
	$0out := []int{}
	if p == nil {
		return out
	}
	for _, x := range p.xs {
		out = append(out, x)
	}
	return out
}
`,
  /`p.xs` may not be ready/,
);

refuses(
  'a string that is also cut cannot be built',
  builder,
  `
func f(xs []string) string {
	$0s := ""
	for _, x := range xs {
		s += x
	}
	s = s[1:]
	return s
}
`,
  /`s = s\[1:\]` at .* does not just add to `s`/,
);

test('a capacity that could show, or a nil that would go, is told in the title', async () => {
  const caveatWith = async (declaration: string, body: string): Promise<string | undefined> => {
    const at = await cursorIn(
      `var p *int\nvar t []int\nfunc f(xs []int) {\n$0${declaration}\nfor _, x := range xs {\n${body}\n}\n}`,
    );
    return /\((.*?):/.exec(
      offeredAt(at).find(({ title }) => title.startsWith('Give'))?.title ?? '(none:',
    )?.[1];
  };
  const add = 'out = append(out, x)';
  assert.equal(await caveatWith('out := []int{}', `${add}; out[0]++`), undefined);
  for (const use of ['p = &out[0]', 't = out', '_ = cap(out)', 't = append(out, 1)', 't = out[:1]']) {
    assert.equal(await caveatWith('out := []int{}', `${add}; ${use}`), 'may change behaviour', use);
  }
  assert.equal(await caveatWith('var out []int', `if x > 0 { ${add} }`), 'changes behaviour');
});

const PROGRAM = `package main

import (
	"runtime"
)

func Made(xs []string) any {
	made := make([]string, 0)
	for _, x := range xs {
		made = append(made, x)
	}
	return made
}

func Grown(xs []string) any {
	var grown []string
	for _, x := range xs {
		grown = append(grown, x)
	}
	return grown
}

func Built(xs []string) any {
	built := "<"
	for i, x := range xs {
		if i == 1 {
			built = ""
		}
		built += x + " "
		if i == 2 {
			built += built
		}
	}
	return built
}

func Returned(xs []string) *struct{ n int } {
	return &struct{ n int }{len(xs)}
}

func show(value any) {
	if list, ok := value.([]string); ok {
		println(list == nil, len(list))
	} else {
		println(value.(string))
	}
}

func count(run func()) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	println("allocations", after.Mallocs-before.Mallocs)
}

func main() {
	many := append([]string{"a", "b", "c"}, make([]string, 200)...)
	for _, f := range []func([]string) any{Made, Grown, Built} {
		show(f(nil))
		show(f(many[:4]))
		count(func() { f(many) })
	}
	println(Returned(many).n)
	count(func() {
		for range 50 {
			_ = Returned(many).n
		}
	})
}
`;

test('each remedy prints the same, and allocates less', needsGo, async () => {
  let fixed = PROGRAM;
  const remedies = { 'made :=': /^Give/, 'var grown': /^Give/, 'built :=': /^Build/, '*struct': /by value$/ };
  for (const [marker, title] of Object.entries(remedies)) {
    const at = await cursorIn(fixed.replace(marker, () => `$0${marker}`));
    const remedy = offeredAt(at).find((each) => title.test(each.title) && !each.title.includes('behaviour'));
    assert.ok(remedy, marker);
    [fixed = ''] = editedFiles(remedy.resolve()).values();
  }
  const [before, after] = [PROGRAM, fixed].map((source) => {
    const folder = makeFolder({ 'go.mod': 'module m\n\ngo 1.22\n', 'main.go': source });
    const { status, output } = runGo(folder, 'run', '-gcflags=-l', '.');
    assert.equal(status, 0, output);
    const counts = [...output.matchAll(/allocations (\d+)/g)].map(([, count]) => Number(count));
    return { printed: output.replaceAll(/allocations \d+/g, ''), counts };
  });
  assert.equal(after?.printed, before?.printed);
  assert.deepEqual(
    after?.counts.map((count, index) => count < (before?.counts[index] ?? 0)),
    [true, true, true, true],
  );
});
