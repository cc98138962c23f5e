import { colours, onTerminal } from './colours';
import type { ReportedFinding } from './file-report';
import { locationText } from './locations';
import { printable } from './printable';

/** One line, as go vet prints it. A terminal also gets the source line and the related places. */
export function findingText({ record, excerpt }: ReportedFinding): string {
  const { rule, severity, message, related } = record;
  const paint = severity === 'warning' ? colours.yellow : colours.cyan;
  const said = printable(severity === 'hint' ? `hint: ${message}` : message);
  const headline = `${colours.bold(locationText(record))}: ${paint(said)} ${colours.dim(`(${rule})`)}`;
  if (!onTerminal) return headline;

  const notes = related.map((other) => colours.dim(`${locationText(other)}: ${printable(other.message)}`));
  const details = [printable(excerpt.code), paint(excerpt.marks), ...notes];
  return [headline, ...details.map((line) => `    ${line}`), ''].join('\n');
}
