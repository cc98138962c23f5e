// Hovers over every name and operator in some packages, and reports failures and times.
// Usage: npx tsx test/bench/hover.ts FOLDER…
import { resolve } from 'node:path';
import { hintsIn } from '../../server/src/explain/hints';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { nodeWorkspace } from '../support/node-workspace';

const TOKENS = /\/\/.*|"(?:\\.|[^"\\\n])*"|(\w+|[&*[])/g;
const allHints = { address: true, copy: true, heap: true, largeCopyBytes: 256, isSilenced: () => false };

function main(folders: string[]): void {
  for (const folder of folders) {
    const workspace = nodeWorkspace();
    const cache = new FactCache();
    const times = { 'slowest of each declaration': [] as number[], others: [] as number[] };
    let failures = 0;
    const attempt = (where: () => string, action: () => unknown) => {
      try {
        return action();
      } catch (error) {
        failures++;
        console.error(where(), error);
      }
    };
    for (const path of workspace
      .expand([folder], resolve('.'))
      .filter((name) => !name.endsWith('_test.go'))) {
      const { pkg, file } = workspace.file(path);
      for (const declaration of file.declarations) {
        const found: number[] = [];
        for (const token of file.text.slice(declaration.start, declaration.end).matchAll(TOKENS)) {
          if (!token[1]) continue;
          const offset = declaration.start + token.index;
          const where = () => `${path}:${file.lines.lineOf(offset)}:${file.lines.byteColumnOf(offset)}`;
          const start = cpuMs();
          const hover = attempt(where, () => hoverAt(cache, { pkg, file }, offset, { format: 'rich' }));
          const elapsed = cpuMs() - start;
          // The work on a declaration falls on whichever hover first needs it, with or without an answer.
          if (hover || elapsed > 1) found.push(elapsed);
        }
        const [slowest, ...rest] = found.sort((a, b) => b - a);
        if (slowest) times['slowest of each declaration'].push(slowest);
        times.others.push(...rest);
        attempt(
          () => path,
          () => hintsIn(cache, { pkg, declaration }, allHints),
        );
      }
    }
    console.log(`${folder}: ${failures} failures`);
    for (const [name, all] of Object.entries(times)) console.log(`  ${name}: ${summary(all)}`);
    if (failures > 0) process.exitCode = 1;
  }
}

/** Processor time, which other work on the machine does not add to. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function summary(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor((sorted.length - 1) * share)].toFixed(2);
  return `${sorted.length} hovers, median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, slowest ${at(1)} ms`;
}

main(process.argv.slice(2));
