import { hoverAt } from '../explain/hover';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { absolutePath, type Location, locationText } from './locations';
import { note, print, printJson } from './output';
import { printableLines } from './printable';

/** Undefined for an argument that is not FILE:LINE:COL. */
export function parseLocation(argument: string): Location | undefined {
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/.exec(argument) ?? [];
  return file ? { file, line: Number(line), column: Number(column) } : undefined;
}

export function printHover(service: Service, location: Location, format: 'text' | 'json'): void {
  const { line, column } = location;
  const at = service.workspace.file(absolutePath(location.file));
  const { lines } = at.file;
  if (line < 1 || line > lines.count) throw new InputError(`${location.file} has no line ${line}`);
  if (column < 1 || column > lines.byteColumnOf(lines.endOf(line))) {
    throw new InputError(`line ${line} of ${location.file} has no column ${column}`);
  }
  const offset = lines.offsetOfByteColumn(line, column);
  const hover = hoverAt(service.cache, at, offset, { format: format === 'json' ? 'markdown' : 'text' });
  if (format === 'json') printJson({ ...location, markdown: hover?.markdown ?? null });
  else if (hover) print([printableLines(hover.markdown)]);
  else note(`${locationText(location)}: nothing to explain here`);
}
