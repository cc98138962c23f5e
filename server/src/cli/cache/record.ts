/** The file in which one `check` command leaves what it knows for the next. It is safe to delete. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { answerTo, digest, type Observation } from './observations';
import type { Outline } from './outline';

export interface RunRecord {
  readonly observations: readonly Observation[];
  /** Of the user's Go files, by path. */
  readonly outlines: Readonly<Record<string, Outline>>;
  /** The declarations that have no findings, by `keyOf`, each with the names that it watches. */
  readonly clean: Readonly<Record<string, readonly string[]>>;
  /** For each watched name, the digest of its mentions in each file that has any. */
  readonly mentions: readonly (readonly [name: string, digests: Readonly<Record<string, string>>])[];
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
    const [checksum, json = ''] = fs.readFileSync(path, 'utf8').split('\n');
    return checksum === digest(json) ? (JSON.parse(json) as RunRecord) : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that cannot be written only makes the next run slower, so a failure is not reported. */
export function writeRecord(path: string, record: RunRecord): void {
  try {
    const json = JSON.stringify(record);
    fs.mkdirSync(folder(), { recursive: true, mode: 0o700 });
    fs.writeFileSync(path, `${digest(json)}\n${json}`);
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
