/** Findings as the workflow commands that GitHub Actions shows beside a pull request's lines. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { ReportedFinding } from './file-report';
import { printable } from './printable';

const commands = { warning: 'warning', hint: 'notice' };

export function annotationOf({ record }: ReportedFinding): string {
  const { file, line, column, rule, severity, message } = record;
  const properties = Object.entries({
    file: fromRepository(file),
    line,
    col: column,
    title: `Pointee: ${rule}`,
  });
  const list = properties.map(([key, value]) => `${key}=${escaped(String(value), /[%:,]/g)}`);
  return `::${commands[severity]} ${list.join(',')}::${escaped(message, /%/g)}`;
}

/** GitHub takes a path from the repository's root, whatever folder the step runs in. */
function fromRepository(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  const path = root ? relative(root, resolve(file)) : file;
  return path.startsWith('..') || isAbsolute(path) ? file : path.replaceAll(sep, '/');
}

/** A line break, which would start another command, does not survive `printable`. */
function escaped(text: string, special: RegExp): string {
  return printable(text).replaceAll(special, encodeURIComponent);
}
