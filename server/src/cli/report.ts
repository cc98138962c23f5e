import type { Finding, Severity } from '../rules/finding';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { colours, onTerminal, printable } from './colours';
import { locationOf, locationText, type Location } from './locations';

interface FindingRecord extends Location {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Location & { message: string })[];
}

export function findingRecord({ file, node, rule, severity, message, related }: Finding): FindingRecord {
  return {
    ...locationOf(file, node.start),
    rule,
    severity,
    message,
    related: related.map((other) => ({
      ...locationOf(other.file, other.node.start),
      message: other.message,
    })),
  };
}

/** One line, as go vet prints it. A terminal also gets the source line and the related places. */
export function findingText({ file, node, rule, severity, message, related }: Finding): string {
  const paint = severity === 'warning' ? colours.yellow : colours.cyan;
  const place = locationText(locationOf(file, node.start));
  const said = printable(severity === 'hint' ? `hint: ${message}` : message);
  const headline = `${colours.bold(place)}: ${paint(said)} ${colours.dim(`(${rule})`)}`;
  if (!onTerminal) return headline;

  const notes = related.map((other) => {
    const otherPlace = locationText(locationOf(other.file, other.node.start));
    return colours.dim(`    ${otherPlace}: ${printable(other.message)}`);
  });
  const { code, marks } = excerpt(file, node);
  return [headline, `    ${code}`, `    ${paint(marks)}`, ...notes, ''].join('\n');
}

function excerpt({ lines, text }: SourceFile, span: Span): { code: string; marks: string } {
  const line = lines.lineOf(span.start);
  const lineEnd = lines.endOf(line);
  const before = text.slice(lines.startOf(line), span.start).trimStart();
  const marked = text.slice(span.start, Math.min(span.end, lineEnd));
  return {
    code: printable(before + text.slice(span.start, lineEnd)),
    marks: before.replace(/[^\t]/gu, ' ') + marked.replace(/./gu, '^'),
  };
}
