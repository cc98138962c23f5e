import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './folder';
import { runGo } from './go';

/**
 * Joins the programs of a module into one that runs the one named, since linking each would take half a minute.
 * Gives a function from a program's folder to what it prints.
 */
export function programRunner(root: string, module: string, folders: string[]): (folder: string) => string {
  for (const folder of folders) {
    const path = join(root, folder, 'main.go');
    const text = readFileSync(path, 'utf8');
    writeFileSync(
      path,
      text.replace(/^package main$/m, 'package program').replace('func main()', 'func Main()'),
    );
  }
  const imports = folders.map((folder, index) => `import p${index} "${module}/${folder}"\n`).join('');
  const entries = folders.map((folder, index) => `"${folder}": p${index}.Main,\n`).join('');
  const main = `func main() { map[string]func(){\n${entries}}[os.Getenv("CASE")]() }\n`;
  writeFiles(root, { 'runner/main.go': `package main\nimport "os"\n${imports}${main}` });
  assert.deepEqual(runGo(join(root, 'runner'), 'build', '-o', 'runner.exe'), { status: 0, output: '' });
  const runner = join(root, 'runner', 'runner.exe');
  return (folder) => spawnSync(runner, { env: { CASE: folder }, encoding: 'utf8', timeout: 20_000 }).stdout;
}
