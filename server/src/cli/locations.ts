import { isAbsolute, relative, sep } from 'node:path';
import { toWorkspacePath } from '../host/disk';
import type { SourceFile } from '../syntax/source';
import { printable } from './printable';

/** A place as Go's tools give it: from 1, with the column in bytes. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A path from the command line, in the form that the workspace uses. */
export const absolutePath = toWorkspacePath;

/** Relative to the current folder if it is inside it. */
export function displayPath(path: string): string {
  const fromHere = relative('.', path);
  const isOutside = `${fromHere}${sep}`.startsWith(`..${sep}`) || isAbsolute(fromHere);
  return isOutside ? path : fromHere.replaceAll(sep, '/');
}

export function locationOf(file: SourceFile, offset: number): Location {
  return {
    file: displayPath(file.path),
    line: file.lines.lineOf(offset),
    column: file.lines.byteColumnOf(offset),
  };
}

export function locationText({ file, line, column }: Location): string {
  return `${printable(file)}:${line}:${column}`;
}
