// Measures generated code at the usual size and at steps of ten times that. Linear growth is about ×10 a step.
// Usage: npm run bench -- scaling [PART OF A SHAPE'S NAME]
import { setTimeout } from 'node:timers/promises';
import { hoverAt } from '../../server/src/explain/hover';
import { describeVariables } from '../../server/src/explain/variables';
import { collectGarbage } from '../../server/src/host/engine';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { goMod, makeFolder } from '../support/folder';
import { nodeWorkspace } from '../support/node-workspace';
import { shapes, type Shape } from './scaling-shapes';

const HOVERS = 20;
const SETTLE_MS = 200;

/** They run in this order on one service, so each pays only for what the earlier ones have not done. */
const tasks: Record<string, (service: Service, paths: string[]) => void> = {
  check(service, paths) {
    for (const path of paths) new FileCheck(service, path).findings();
  },
  escape({ cache, workspace }, paths) {
    for (const path of paths) describeVariables(cache, workspace.file(path));
  },
  [`${HOVERS} hovers`]({ cache, workspace }, paths) {
    const at = workspace.file(paths[0]);
    const names = [...at.file.text.matchAll(/\b(p|list|cart|item|it|[acfgqv]\d*)\b/g)];
    for (let count = 1; count <= HOVERS; count++) {
      hoverAt(cache, at, names[Math.ceil((count * names.length) / HOVERS) - 1].index, { format: 'rich' });
    }
  },
};

/** V8 holds on to objects of the last run until its background compiles have ended. */
async function liveMegabytes(): Promise<number> {
  collectGarbage();
  await setTimeout(SETTLE_MS);
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** Milliseconds for each task, then the megabytes that stay in use; and whether the analysis got to the end. */
async function measure(shape: Shape, times: number): Promise<{ costs: number[]; complete: boolean }> {
  const folder = makeFolder({ 'go.mod': goMod, ...shape.files(shape.usual * times) });
  const service = new Service(nodeWorkspace({ roots: [folder] }));
  const before = await liveMegabytes();
  const paths = service.workspace.expand(['.'], folder);
  const costs = Object.values(tasks).map((task) => {
    // Processor time would count V8's compiler threads, which a long run keeps busier than a short one.
    const start = performance.now();
    task(service, paths);
    return performance.now() - start;
  });
  const kept = (await liveMegabytes()) - before;
  // Using the service here keeps it alive until it has been weighed.
  if (service.workspace.file(paths[0]).file.declarations.some((each) => each.gaps().length > 0)) {
    throw new Error('The generated code does not parse');
  }
  const { lastMistake } = shape;
  const findings = new FileCheck(service, paths[0]).findings();
  const complete = !lastMistake || findings.some(({ message }) => message.includes(lastMistake));
  return { costs: [...costs, kept], complete };
}

function printRow(name: string, cells: string[]): void {
  console.log(name.padEnd(44) + cells.map((cell) => cell.padEnd(16)).join(''));
}

async function main(filter = ''): Promise<void> {
  printRow('shape (count)', [...Object.keys(tasks).map((task) => `${task}, ms`), 'heap, MB']);
  for (const [name, shape] of Object.entries(shapes).filter(([name]) => name.includes(filter))) {
    // The first run warms the compiler up.
    await measure(shape, 1);
    let smaller: number[] | undefined;
    for (const times of shape.multiples) {
      const { costs, complete } = await measure(shape, times);
      const growth = costs.map((cost, index) => (smaller ? ` ×${(cost / smaller[index]).toFixed(0)}` : ''));
      const cells = costs.map((cost, index) => cost.toFixed(1) + growth[index]);
      printRow(`${name} (${shape.usual * times})`, complete ? cells : [...cells, 'gave up']);
      smaller = costs;
    }
  }
}

void main(process.argv[2]);
