import { recordOf } from '../explain/claims/record';
import { type Hover, hoverAt } from '../explain/hover';
import { hoversOnLine } from '../explain/line';
import type { Service } from '../service/service';
import { textOf } from '../syntax/walk';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { absolutePath, displayPath, type Location, locationOf, locationText } from './locations';
import { note, print, printJson } from './output';
import { printable, printableLines } from './printable';

/** Without a column it is the whole line. */
export type Position = Omit<Location, 'column'> & { readonly column: number | undefined };

type Format = 'text' | 'json';

/** Undefined for an argument that is neither FILE:LINE:COL nor FILE:LINE. */
export function parsePosition(argument: string): Position | undefined {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(argument) ?? [];
  return file ? { file, line: Number(line), column: column ? Number(column) : undefined } : undefined;
}

export function explainPosition(service: Service, position: Position, format: Format): void {
  const { file, line, column } = position;
  const at = service.workspace.file(absolutePath(file));
  requireLine(at, position);
  if (column === undefined) printLine(service, at, position, format);
  else printHover(service, at, { file, line, column }, format);
}

/** Throws `InputError` for a place that the file does not have. */
export function offsetAt(at: PackageFile, location: Location): number {
  const { line, column } = location;
  const { lines } = at.file;
  requireLine(at, location);
  if (column < 1 || column > lines.byteColumnOf(lines.endOf(line))) {
    throw new InputError(`line ${line} of ${location.file} has no column ${column}`);
  }
  return lines.offsetOfByteColumn(line, column);
}

function requireLine(at: PackageFile, { file, line }: Position): void {
  if (line < 1 || line > at.file.lines.count) throw new InputError(`${file} has no line ${line}`);
}

function printHover({ cache }: Service, at: PackageFile, location: Location, format: Format): void {
  const offset = offsetAt(at, location);
  const hover = hoverAt(cache, at, offset, { format: format === 'json' ? 'markdown' : 'text' });
  if (format === 'json') printJson({ ...location, ...hoverRecord(hover) });
  else if (hover) print([printableLines(hover.markdown)]);
  else note(`${locationText(location)}: nothing to explain here`);
}

function printLine({ cache }: Service, at: PackageFile, { file, line }: Position, format: Format): void {
  const hovers = hoversOnLine(cache, at, line, { format: format === 'json' ? 'markdown' : 'text' });
  const found = hovers.map((hover) => ({
    hover,
    column: locationOf(at.file, hover.span.start).column,
    text: textOf(at.file, hover.span),
  }));
  if (format === 'json') {
    printJson({
      file,
      line,
      hovers: found.map(({ hover, ...place }) => ({ ...place, ...hoverRecord(hover) })),
    });
    return;
  }
  if (found.length === 0) note(`${printable(file)}:${line}: nothing to explain here`);
  for (const { hover, column, text } of found) {
    const body = printableLines(hover.markdown).split(/\n+/);
    print([
      `${locationText({ file, line, column })}: ${printable(text)}`,
      ...body.map((each) => `  ${each}`),
    ]);
  }
}

function hoverRecord(hover: Hover | undefined): object {
  const claims = hover?.claims.map((claim) => recordOf(claim, displayPath)) ?? [];
  return { markdown: hover?.markdown ?? null, claims };
}
