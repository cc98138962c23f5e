import type { SourceFile } from '../../server/src/syntax/source';
import { baseName } from '../../server/src/workspace/paths';

export function namesOf(files: readonly SourceFile[]): string[] {
  return files.map(({ path }) => baseName(path));
}

/** An installation of Go 1.24 at /go, as files of a fixture. */
export const smallGoroot = `
//- /go/VERSION
go1.24.3
//- /go/src/go.mod
module std
go 1.24
//- /go/src/fmt/print.go
package fmt
//- /go/src/fmt/print_test.go
package fmt
//- /go/src/internal/buildcfg/exp.go
package buildcfg
func f() {
	baseline := goexperiment.Flags{
		Shiny: true,
	}
}
`;
