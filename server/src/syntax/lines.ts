import type { LineIndex } from './source';

export function indexLines(text: string): LineIndex {
  return new Lines(text);
}

/** As in Go, only `\n` starts a line. Positions out of range are moved to the nearest one in range. */
class Lines implements LineIndex {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.starts.push(end + 1);
  }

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
    return this.text.charAt(next - 2) === '\r' ? next - 2 : next - 1;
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
