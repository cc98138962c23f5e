import { printableJson, printableLines } from './printable';

export const exitCodes = { warnings: 1, couldNotRun: 2 };

/** Erases the progress line, if there is one. */
const eraseLine = process.stderr.isTTY ? '\r\x1b[K' : '';

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(lines.join('\n') + '\n');
}

export function printJson(value: unknown): void {
  print([printableJson(value, 2)]);
}

/** One JSON array, an item a line. It is written a group at a time, since the whole may not fit in a string. */
export function printJsonList(groups: readonly (readonly unknown[])[]): void {
  let separator = '';
  process.stdout.write('[');
  for (const group of groups.filter((items) => items.length > 0)) {
    process.stdout.write(separator + group.map((item) => `\n  ${printableJson(item)}`).join(','));
    separator = ',';
  }
  process.stdout.write(separator ? '\n]\n' : ']\n');
}

/** Says something about the run itself, which stays out of the output that programs read. */
export function note(message: string): void {
  process.stderr.write(`${eraseLine}pointee: ${printableLines(message)}\n`);
}

/** Names something that could not be done. The command goes on, and ends with the exit code for that. */
export function complain(message: string): void {
  note(message);
  process.exitCode = exitCodes.couldNotRun;
}

const progressDelayMs = 1000;
const progressIntervalMs = 100;

/** On a terminal, a run that takes a while shows how far it has come. */
export class Progress {
  private done = 0;
  private nextReport = process.stderr.isTTY ? performance.now() + progressDelayMs : Infinity;

  constructor(private readonly total: number) {}

  advance(): void {
    this.done++;
    if (performance.now() < this.nextReport) return;
    process.stderr.write(`${eraseLine}${this.done} of ${this.total} files`);
    this.nextReport = performance.now() + progressIntervalMs;
  }

  end(): void {
    process.stderr.write(eraseLine);
  }
}
