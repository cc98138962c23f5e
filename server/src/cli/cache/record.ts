/** The file in which one `check` command leaves what it knows for the next. It is safe to delete. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Input } from '../../base/inputs';
import { answerTo, digest, type Observation } from './observations';
import type { Outline } from './outline';

export interface RunRecord {
  readonly observations: readonly Observation[];
  /** Of the Go files that were checked, and of the user's that were read, by path. */
  readonly outlines: ReadonlyMap<string, Outline>;
  /** By path, then by their keys in its outline: the declarations without findings, and what each one's check read. */
  readonly clean: ReadonlyMap<string, ReadonlyMap<string, Input>>;
  /** What each input rests on in turn. */
  readonly links: ReadonlyMap<Input, readonly Input[]>;
}

const MAX_RECORDS = 32;

/** `command` is everything that the findings depend on, other than the disk. */
export function recordPathFor(command: unknown): string {
  const name = digest(JSON.stringify([answerTo('time', __filename), command])).replaceAll(/\W/g, '_');
  return join(folder(), name);
}

/** Undefined when there is none, or it is damaged. */
export function readRecord(path: string): RunRecord | undefined {
  try {
    const bytes = fs.readFileSync(path);
    const data = bytes.subarray(bytes.indexOf('\n') + 1);
    return bytes.indexOf(`${digest(data)}\n`) === 0 ? (deserialize(data) as RunRecord) : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that cannot be written only makes the next run slower, so a failure is not reported. */
export function writeRecord(path: string, record: RunRecord): void {
  try {
    const data = serialize(record);
    fs.mkdirSync(folder(), { recursive: true, mode: 0o700 });
    fs.writeFileSync(path, Buffer.concat([Buffer.from(`${digest(data)}\n`), data]));
    removeOldRecords();
  } catch {
    return;
  }
}

function folder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pointee', 'check');
}

function removeOldRecords(): void {
  const records = fs.readdirSync(folder()).map((name) => join(folder(), name));
  const newestFirst = records.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  for (const path of newestFirst.slice(MAX_RECORDS)) fs.rmSync(path);
}
