import type { LineIndex } from './source';

/** As in Go, only `\n` starts a line. */
export function indexLines(text: string): LineIndex {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return new Lines(text, starts);
}

/** As editors count, for whom a lone `\r` starts a line too. Undefined where that comes to the same. */
export function indexEditorLines(text: string): LineIndex | undefined {
  if (!/\r(?!\n)/.test(text)) return undefined;
  const starts = [...text.matchAll(/\r\n?|\n/g)].map(({ index, 0: lineEnd }) => index + lineEnd.length);
  return new Lines(text, [0, ...starts]);
}

/** Positions out of range are moved to the nearest one in range. */
class Lines implements LineIndex {
  constructor(
    private readonly text: string,
    private readonly starts: readonly number[],
  ) {}

  get count(): number {
    return this.starts.length;
  }

  lineOf(offset: number): number {
    let low = 1;
    let high = this.count;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  startOf(line: number): number {
    return this.starts[Math.max(line, 1) - 1] ?? this.text.length;
  }

  endOf(line: number): number {
    const next = this.starts[Math.max(line, 1)];
    if (next === undefined) return this.text.length;
    return next > 1 && this.text.startsWith('\r\n', next - 2) ? next - 2 : next - 1;
  }

  byteColumnOf(offset: number): number {
    const end = Math.min(offset, this.text.length);
    let column = 1;
    for (let index = this.startOf(this.lineOf(end)); index < end; index++) {
      column += bytesOf(this.text.charCodeAt(index));
    }
    return column;
  }

  offsetOfByteColumn(line: number, column: number): number {
    const end = this.endOf(line);
    let offset = this.startOf(line);
    for (let reached = 1; offset < end; offset++) {
      reached += bytesOf(this.text.charCodeAt(offset));
      if (reached > column) break;
    }
    return offset;
  }
}

/** The first half of a surrogate pair stands for all four bytes, so that no column falls between the two. */
function bytesOf(codeUnit: number): number {
  if (codeUnit < 0x80) return 1;
  if (codeUnit < 0x800) return 2;
  if (codeUnit < 0xd800 || codeUnit > 0xdfff) return 3;
  return codeUnit < 0xdc00 ? 4 : 0;
}
