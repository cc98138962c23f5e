export const exitCodes = { warnings: 1, couldNotRun: 2 };

/** Erases the progress line, if there is one. */
const eraseLine = process.stderr.isTTY ? '\r\x1b[K' : '';

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(lines.join('\n') + '\n');
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value, undefined, 2)]);
}

/** Says something about the run itself, which stays out of the output that programs read. */
export function note(message: string): void {
  process.stderr.write(`${eraseLine}pointee: ${message}\n`);
}

/** Names something that could not be done. The command goes on, and ends with the exit code for that. */
export function complain(message: string): void {
  note(message);
  process.exitCode = exitCodes.couldNotRun;
}

const progressDelayMs = 1000;
const progressIntervalMs = 100;

/** Visits each path. On a terminal, a run that takes a while shows how far it has come. */
export function withProgress(paths: readonly string[], visit: (path: string) => void): void {
  let nextReport = process.stderr.isTTY ? performance.now() + progressDelayMs : Infinity;
  for (const [done, path] of paths.entries()) {
    if (performance.now() >= nextReport) {
      process.stderr.write(`${eraseLine}${done} of ${paths.length} files`);
      nextReport = performance.now() + progressIntervalMs;
    }
    visit(path);
  }
  process.stderr.write(eraseLine);
}
