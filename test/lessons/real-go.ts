import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../support/folder';
import { runGo } from '../support/go';

export interface Outcome {
  readonly compiles: boolean;
  /** What the program printed, up to the first line of a panic. If it does not compile, the errors. */
  readonly output: string;
}

/** Builds programs of one file each with a single `go build`, and gives a function that runs one by name. */
export function buildAll(sources: Record<string, string>, goMod: string): (name: string) => Outcome {
  const files = Object.entries(sources).map(([name, source]) => [`${name}/main.go`, source]);
  const folder = makeFolder({ 'go.mod': goMod, ...Object.fromEntries(files) });
  // Most of the time goes on linking, which is quicker without debugging information.
  const build = runGo(folder, 'build', '-ldflags=-s -w', '-o', 'bin/', './...');
  return (name) => {
    const binary = join(folder, 'bin', process.platform === 'win32' ? `${name}.exe` : name);
    if (!existsSync(binary)) {
      const errors = build.output.split('\n').filter((line) => line.startsWith(join(name, 'main.go')));
      return { compiles: false, output: errors.join('\n') || build.output };
    }
    const { stdout, stderr } = spawnSync(binary, { encoding: 'utf8', timeout: 60_000 });
    return { compiles: true, output: stdout + stderr.slice(0, stderr.indexOf('\n') + 1) };
  };
}
