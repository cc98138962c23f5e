import * as fs from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Rewrite } from '../service/fix-all';
import { InputError } from '../workspace/errors';
import { displayPath } from './locations';

const interruptions = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

interface Staged {
  readonly path: string;
  /** The file behind any symbolic links, which must stay links. */
  readonly target: string;
  readonly temporary: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

/**
 * Writes each new text beside its file, checks that no file has changed since it was read, and only then
 * renames them into place. So a file is never half written. If a rename fails, as it does on Windows while
 * another program has the file open, the earlier ones are undone.
 */
export function saveAll(rewrites: readonly Rewrite[]): void {
  const staged: Staged[] = [];
  const renamed: Staged[] = [];
  try {
    staged.push(...rewrites.map(plan));
    for (const file of staged) writeTemporary(file, file.after);
    const changed = staged.find(({ target, before }) => !fs.readFileSync(target).equals(before));
    if (changed) throw new Error(`${displayPath(changed.path)} changed while it was being checked`);
    for (const file of staged) {
      fs.renameSync(file.temporary, file.target);
      renamed.push(file);
    }
  } catch (error) {
    const stuck = renamed.filter((file) => !restore(file)).map(({ path }) => displayPath(path));
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
    const outcome = stuck.length === 0 ? 'no file was fixed' : `only ${stuck.join(', ')} could be fixed`;
    throw new InputError(`${outcome}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** Lets the work finish, and only then lets an interruption that came meanwhile end the process. */
export async function holdingSignals(work: () => void): Promise<void> {
  const received: NodeJS.Signals[] = [];
  const hold = (signal: NodeJS.Signals): number => received.push(signal);
  for (const signal of interruptions) process.on(signal, hold);
  try {
    work();
  } finally {
    // Node delivers signals when it polls, and the first turn may begin after that.
    await nextTurn();
    await nextTurn();
    for (const signal of interruptions) process.off(signal, hold);
    if (received[0]) endAs(received[0]);
  }
}

/** A shell stops a script only if the signal itself has ended the command. Windows has no way to do that. */
function endAs(signal: NodeJS.Signals): never {
  if (process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

function plan({ path, before, after }: Rewrite, index: number): Staged {
  const target = fs.realpathSync(path);
  // Go's tools ignore a name that starts with a dot, should a killed process leave one behind.
  const temporary = join(dirname(target), `.pointee-${process.pid}-${index}`);
  return { path, target, temporary, before: Buffer.from(before), after: Buffer.from(after) };
}

function restore(file: Staged): boolean {
  try {
    writeTemporary(file, file.before);
    fs.renameSync(file.temporary, file.target);
    return true;
  } catch {
    return false;
  }
}

function writeTemporary({ target, temporary }: Staged, contents: Buffer): void {
  const { mode, uid, gid } = fs.statSync(target);
  const descriptor = fs.openSync(temporary, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, contents);
    if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
    fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
