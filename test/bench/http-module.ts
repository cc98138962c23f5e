import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, makeFolder } from '../support/folder';
import { runGo } from '../support/go';
import { goroot } from '../support/needs';

const SETTINGS_STAND_IN = `package godebug

type Setting struct{}

func New(name string) *Setting      { return new(Setting) }
func (s *Setting) Value() string  { return "" }
func (s *Setting) IncNonDefault() {}
`;

/** The installed Go's net/http as a user's own module, `bench`, with the private packages that it imports. */
export function httpModule(): string {
  const source = join(goroot!, 'src');
  const wanted = /^(net\/http(?!\/pprof)|vendor\/golang\.org\/x\/(net|text)\/|internal\/nettrace$)/;
  const packages = runGo(source, 'list', '-deps', 'net/http/...')
    .output.split('\n')
    .filter((path) => wanted.test(path));
  const files: Files = {
    'go.mod': 'module bench\n\ngo 1.26\n',
    'internal/godebug/godebug.go': SETTINGS_STAND_IN,
  };
  for (const path of packages) {
    const names = readdirSync(join(source, path)).filter((name) => /(?<!_test|triv)\.go$/.test(name));
    for (const name of names) {
      files[`${path.replace('vendor/', '')}/${name}`] = rehomed(
        readFileSync(join(source, path, name), 'utf8'),
      );
    }
  }
  return makeFolder(files);
}

/** Without `unsafe`, which only serves `go:linkname` here and would switch off gopls's check of unused writes. */
function rehomed(text: string): string {
  return text
    .replaceAll(/^(\s+|import )"(net\/http|golang\.org\/x|internal\/(?:godebug|nettrace))/gm, '$1"bench/$2')
    .split('\n')
    .filter((line) => !/^\/\/go:linkname|_ "unsafe"|^func bad\w+\(.*[^{}]$/.test(line))
    .join('\n');
}

/** A loop with a lost write to a field of this name, which every tool that is measured reports. */
export function lostWrite(field: string): string {
  return `for _, row := range []struct{ ${field} int }{{}} { row.${field} = 1 }`;
}
