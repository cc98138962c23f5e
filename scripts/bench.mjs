// Usage: bench.mjs [NAME [ARGUMENT…]] runs test/bench/NAME.ts. With no name it runs those of docs/performance.md.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fail, installMissingDependencies, root, succeeds } from './lib/project.mjs';

const [chosen, ...rest] = process.argv.slice(2);
const names = chosen ? [chosen] : ['peers', 'library', 'scaling', 'edits'];
const pathOf = (name) => join(root, 'test', 'bench', `${name}.ts`);
if (chosen && !existsSync(pathOf(chosen))) fail(`There is no benchmark "${chosen}" in test/bench.`);

installMissingDependencies();
if (!succeeds(process.execPath, ['scripts/build.mjs', 'cli'])) fail('The build failed.');
for (const name of names) {
  console.log(`\n== ${name}`);
  if (!succeeds(process.execPath, ['--import', 'tsx', pathOf(name), ...rest])) fail(`${name} failed.`);
}
