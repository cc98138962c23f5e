import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** The built command. `npm test` builds it first; by hand, run `npm run build:cli`. */
export const cliPath = join(__dirname, '../../dist/cli.js');

export interface CliResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function runCli(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}): CliResult {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: 120_000,
  });
  return { status, stdout, stderr };
}
