import { InputError } from './errors';
import type { FileSystem } from './file-system';

const MEBIBYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 16 * MEBIBYTE;
const MAX_SEARCHED_BYTES = 128 * MEBIBYTE;

const BYTE_ORDER_MARK = '\uFEFF';
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** A file's text, with its byte-order mark if it has one. Throws `InputError`. */
export function readText(fs: FileSystem, path: string): string {
  const status = fs.stat(path);
  if (status?.kind === 'directory') throw new InputError(`${path} is a folder, not a file`);
  if (status?.kind === 'other') throw new InputError(`${path} is not a regular file`);
  if (status) checkSize(path, status.size);
  const bytes = readOrExplain(path, () => fs.readFile(path));
  if (isUtf16(bytes)) throw new InputError(`${path} is encoded as UTF-16, and Go needs UTF-8`);
  try {
    return utf8.decode(bytes);
  } catch {
    throw new InputError(`${path} has invalid UTF-8 on line ${firstInvalidLine(bytes)}, and Go needs UTF-8`);
  }
}

/** For a file that cannot be read as Go: false only if its bytes show that it lacks the word. */
export function mayContain(fs: FileSystem, path: string, word: string): boolean {
  const status = fs.stat(path);
  if (status?.kind !== 'file') return false;
  if (status.size > MAX_SEARCHED_BYTES) return true;
  try {
    return new TextDecoder().decode(fs.readFile(path)).replaceAll('\0', '').includes(word);
  } catch {
    return true;
  }
}

export function hasMark(text: string): boolean {
  return text.startsWith(BYTE_ORDER_MARK);
}

export function withoutMark(text: string): string {
  return hasMark(text) ? text.slice(1) : text;
}

export function readOrExplain<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw new InputError(`cannot read ${path}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

export function checkSize(path: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new InputError(`${path} is too large: the limit is ${MAX_FILE_BYTES / MEBIBYTE} MiB`);
}

/** Without a mark, UTF-16 shows in the zero half of each of the first characters, which are ASCII in Go. */
function isUtf16([first, second, third, fourth]: Uint8Array): boolean {
  if ((first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff)) return true;
  return (first === 0 && third === 0 && second !== 0) || (second === 0 && fourth === 0 && first !== 0);
}

function firstInvalidLine(bytes: Uint8Array): number {
  const repaired = new TextEncoder().encode(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes));
  let line = 1;
  for (let index = 0; index < bytes.length && bytes[index] === repaired[index]; index++) {
    if (bytes[index] === 10) line++;
  }
  return line;
}
