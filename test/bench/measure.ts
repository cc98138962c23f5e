import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export async function elapsed(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]!;
}

/** Linux only; NaN elsewhere, and once the process has gone. */
export function peakMegabytes(pid: number): number {
  try {
    return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  } catch {
    return NaN;
  }
}

export function isInstalled(tool: string): boolean {
  const found = !spawnSync(tool, ['-h']).error;
  if (!found) console.log(`${tool} is not on PATH, so it is left out.`);
  return found;
}

export function rounded(figures: Record<string, number>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(figures).map(([name, figure]) => [name, Number(figure.toPrecision(3))]),
  );
}
