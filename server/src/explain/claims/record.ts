/** Claims as plain data, for JSON. */
import type { Claim } from './claim';
import type { Lines } from './memory';

/** `at` becomes a file and its lines. The `evidence` is only for wording. */
export function recordOf(claim: Claim, nameOfFile: (path: string) => string): unknown {
  const linesOf = ({ file, nodes }: Lines): unknown => ({
    file: nameOfFile(file.path),
    lines: [...new Set(nodes.map(({ start }) => file.lines.lineOf(start)))].sort((a, b) => a - b),
  });
  const text = JSON.stringify(claim, (key, value: unknown) => {
    if (key === 'evidence' || value === undefined) return undefined;
    return key === 'at' ? linesOf(value as Lines) : value;
  });
  return JSON.parse(text);
}
