import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { goCommand, goroot } from './needs';

export interface ToolResult {
  readonly status: number | null;
  /** Standard output, then standard error. */
  readonly output: string;
}

export function runGo(cwd: string, ...args: string[]): ToolResult {
  return run(cwd, goCommand, args);
}

/** The files below the folder that gofmt would change. */
export function unformattedFiles(cwd: string): string[] {
  return run(cwd, join(goroot!, 'bin', 'gofmt'), ['-l', '.'])
    .output.split('\n')
    .filter(Boolean);
}

function run(cwd: string, command: string, args: string[]): ToolResult {
  const env = { ...process.env, GOFLAGS: '', GOTOOLCHAIN: 'local', GOPROXY: 'off' };
  const { stdout, stderr, status } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, output: stdout + stderr };
}
