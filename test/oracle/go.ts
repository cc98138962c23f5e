import { spawnSync } from 'node:child_process';
import { goCommand } from '../support/needs';

export interface Tally {
  compared: number;
  differences: string[];
}

export function runGo(args: string[], cwd: string, env = process.env): { stdout: string; stderr: string } {
  const result = spawnSync(goCommand, args, { cwd, env, encoding: 'utf8', maxBuffer: 1 << 30 });
  if (result.status !== 0) {
    throw new Error(`go ${args[0]} failed: ${result.error ?? result.stderr.slice(-2000)}`);
  }
  return result;
}
