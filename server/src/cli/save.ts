import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Rewrite } from '../service/fix-all';
import { InputError } from '../workspace/errors';
import { displayPath } from './locations';

const anyWriteBit = 0o222;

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
 * renames them into place. So a file is never half written, and a failure before the renames changes nothing.
 */
export function saveAll(rewrites: readonly Rewrite[]): void {
  if (rewrites.length === 0) return;
  const staged: Staged[] = [];
  const renamed: string[] = [];
  deferSignals();
  try {
    staged.push(...rewrites.map(plan));
    for (const file of staged) writeTemporary(file);
    const changed = staged.find(({ target, before }) => !fs.readFileSync(target).equals(before));
    if (changed) throw new Error(`${displayPath(changed.path)} changed while it was being checked`);
    for (const { path, temporary, target } of staged) {
      fs.renameSync(temporary, target);
      renamed.push(displayPath(path));
    }
  } catch (error) {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
    const outcome = renamed.length === 0 ? 'no file was fixed' : `only ${renamed.join(', ')} could be fixed`;
    throw new InputError(`${outcome}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** Root may write to any file, but one without a write bit is still meant to be left alone. */
export function isWritable(path: string): boolean {
  try {
    const target = fs.realpathSync(path);
    fs.accessSync(target, fs.constants.W_OK);
    fs.accessSync(dirname(target), fs.constants.W_OK);
    return (fs.statSync(target).mode & anyWriteBit) !== 0;
  } catch {
    return false;
  }
}

function plan({ path, before, after }: Rewrite): Staged {
  const target = fs.realpathSync(path);
  // Go's tools ignore a name that starts with a dot, should a killed process leave one behind.
  const temporary = join(dirname(target), `.${basename(target)}.pointee-${process.pid}`);
  return { path, target, temporary, before: Buffer.from(before), after: Buffer.from(after) };
}

function writeTemporary({ target, temporary, after }: Staged): void {
  const { mode, uid, gid } = fs.statSync(target);
  const descriptor = fs.openSync(temporary, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, after);
    if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
    fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Node runs a signal's handler only between tasks, so with one set the files are all saved before it acts. */
function deferSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => process.kill(process.pid, signal));
  }
}
