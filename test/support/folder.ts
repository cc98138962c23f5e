import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';

/** Contents by relative path. */
export type Files = Record<string, string | Uint8Array>;

export const goMod = 'module m\n\ngo 1.26\n';

let scratch: string | undefined;

/** A new folder on disk with these files, spelt with forward slashes as Pointee spells it. It is removed when the process exits. */
export function makeFolder(files: Files = {}): string {
  if (scratch === undefined) {
    const created = realpathSync.native(mkdtempSync(join(tmpdir(), 'pointee-')));
    process.on('exit', () => rmSync(created, { recursive: true, force: true, maxRetries: 10 }));
    scratch = created;
  }
  const folder = mkdtempSync(join(scratch, 't'));
  writeFiles(folder, files);
  return folder.replaceAll(sep, '/');
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
}
