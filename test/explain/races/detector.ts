import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { makeFolder } from '../../support/folder';
import { runGo } from '../../support/go';
import { type Program, SHARED_FILE } from './programs';

const RUNS = 3;

/** The programs in which Go's race detector finds a race. They are one build, and each runs in a process of its own. */
export function racyAmong(programs: readonly Program[]): Set<Program> {
  const table = programs.map(({ name }) => `"${name}": ${name}`).join(', ');
  const folder = makeFolder({
    ...Object.fromEntries(programs.map(({ name, text }) => [`${name}.go`, text])),
    'go.mod': 'module races\n\ngo 1.25\n',
    'shared.go': SHARED_FILE,
    'main.go': `package main

import ("os"; "time")

func main() {
	map[string]func(){${table}}[os.Args[1]]()
	time.Sleep(20 * time.Millisecond)
}
`,
  });
  const binary = join(folder, 'races.exe');
  const built = runGo(folder, 'build', '-race', '-o', binary);
  if (built.status !== 0) throw new Error(built.output);
  const env = { ...process.env, GORACE: 'atexit_sleep_ms=0 halt_on_error=1' };
  const races = ({ name }: Program): boolean =>
    spawnSync(binary, [name], { env, encoding: 'utf8' }).stderr.includes('DATA RACE');
  // The detector sees only what a run does.
  return new Set(programs.filter((program) => Array.from({ length: RUNS }).some(() => races(program))));
}
