// `pointee check` on the whole standard library, beside a bare parse of the same files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Language, Parser } from 'web-tree-sitter';
import { toWorkspacePath } from '../../server/src/host/disk';
import { cliPath } from '../support/cli';
import { goroot } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { elapsed, peakMegabytes, rounded } from './measure';

const source = toWorkspacePath(join(goroot!, 'src'));
const patterns = readdirSync(source, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !['cmd', 'vendor', 'builtin'].includes(entry.name))
  .map(({ name }) => `./${name}/...`);

async function bareParse(texts: string[]) {
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(require.resolve('tree-sitter-go/tree-sitter-go.wasm')));
  return elapsed(() => {
    for (const text of texts) parser.parse(text)!.delete();
  });
}

async function check() {
  const child = spawn(process.execPath, [cliPath, 'check', '--no-cache', ...patterns], {
    cwd: source,
    stdio: 'ignore',
  });
  let peak = NaN;
  const sampling = setInterval(() => (peak = peakMegabytes(child.pid!) || peak), 50);
  const taken = await elapsed(() => once(child, 'exit'));
  clearInterval(sampling);
  if (child.exitCode !== 0 && child.exitCode !== 1) {
    throw new Error(`check ended with ${child.exitCode ?? child.signalCode}`);
  }
  return { taken, peak };
}

async function main() {
  const texts = nodeWorkspace()
    .expand(patterns, source)
    .map((path) => readFileSync(path, 'utf8'));
  const parsing = await bareParse(texts);
  const { taken, peak } = await check();
  const lines = texts.reduce((sum, text) => sum + text.split('\n').length, 0);
  console.table(
    rounded({
      files: texts.length,
      lines,
      'bare parse s': parsing / 1000,
      'check s': taken / 1000,
      ratio: taken / parsing,
      'peak MB': peak,
    }),
  );
}

void main();
