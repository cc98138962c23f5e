// Measures the tracer. docs/accuracy.md and docs/performance.md have the commands and the figures.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { toWorkspacePath } from '../../server/src/host/disk';
import { traceFunction } from '../../server/src/trace/run';
import { goroot } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { sentenceText } from '../support/snapshot-text';
import { selfCheckingPrograms, traceProgram, verdictOn } from '../trace/go-programs';
import { checkStep, functionsIn, traced } from '../trace/support';

const endless: Record<string, string> = {
  loop: 'func main() { for i := 0; ; i++ {} }',
  recursion: 'func main() { main() }',
  append: 'func main() { var s []int; for { s = append(s, 1) } }',
  allocation: 'func main() { _ = make([]byte, 1<<40) }',
};

function cpuMilliseconds(): number {
  return process.cpuUsage().user / 1000;
}

function spread(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.5, 0.95, 1].map((share) => Math.round(sorted[Math.ceil(share * sorted.length) - 1]!)).join(' / ');
}

/** Folders of GOROOT/test. */
async function programs(folders: string[]): Promise<void> {
  for (const folder of folders) {
    const counts = { right: 0, inexact: 0, wrong: 0 };
    for (const { name, source, output } of selfCheckingPrograms(folder)) {
      const verdict = verdictOn(await traceProgram(source), output);
      counts[verdict]++;
      if (verdict === 'wrong') console.log(`wrong: ${name}`);
    }
    console.log(folder, counts);
    if (counts.wrong > 0) process.exitCode = 1;
  }
}

/** Every function of packages of the standard library, with its first, middle and last picture. */
async function packages(importPaths: string[]): Promise<void> {
  for (const importPath of importPaths) {
    const [workspace, cache] = [nodeWorkspace(), new FactCache()];
    const folder = join(goroot!, 'src', importPath);
    const first = readdirSync(folder).find((name) => /^[a-z]+\.go$/.test(name))!;
    const { pkg } = workspace.file(toWorkspacePath(join(folder, first)));
    const ends = { returned: 0, panicked: 0, blocked: 0, limit: 0 };
    const [steps, times, cells]: number[][] = [[], [], []];
    for (const fn of pkg.files.flatMap((file) => functionsIn({ pkg, file }))) {
      const start = cpuMilliseconds();
      const trace = takeAll(traceFunction(cache, fn));
      times!.push(cpuMilliseconds() - start);
      steps!.push(trace.stepCount);
      cells!.push(...[0, trace.stepCount >> 1, trace.stepCount - 1].map((index) => checkStep(trace, index)));
      ends[trace.end]++;
    }
    console.log(importPath, ends, `steps ${spread(steps!)}, ms ${spread(times!)}, cells ${spread(cells!)}`);
  }
}

/** One program at a time, since the peak of memory is that of the process. */
async function limit([name = '']: string[]): Promise<void> {
  const source = endless[name];
  if (!source) throw new Error(`Choose from: ${Object.keys(endless).join(', ')}.`);
  await traced('func main() {}');
  const start = cpuMilliseconds();
  const { reason } = await traced(source);
  const megabytes = process.resourceUsage().maxRSS >> 10;
  console.log(`${Math.round(cpuMilliseconds() - start)} ms, ${megabytes} MB: ${sentenceText(reason)}`);
}

const [mode = '', ...names] = process.argv.slice(2);
const measure = { programs, packages, limit }[mode];
if (measure) void measure(names);
else console.error('Usage: trace.ts programs FOLDER… | packages IMPORT_PATH… | limit NAME');
