// Memory at one step of a trace, read through the expressions that a hover writes.
import type { Cell, Snapshot } from '../../server/src/protocol/snapshot';

export class Concrete {
  readonly variables: Cell[];
  private readonly cells = new Map<string, Cell>();
  private readonly parents = new Map<string, string>();

  constructor({ goroutines, objects }: Snapshot) {
    const frames = goroutines.flatMap((goroutine) => goroutine.frames);
    this.variables = frames.at(-1)!.variables;
    for (const cell of [
      ...frames.flatMap(({ variables }) => variables),
      ...objects.map(({ cell }) => cell),
    ]) {
      this.add(cell);
    }
  }

  /** Undefined for what the snapshot leaves out, and for an index that is not a number. */
  cellOf(expression: string): Cell | undefined {
    if (expression.startsWith('*')) return this.pointeeOf(this.cellOf(expression.slice(1)));
    const [, base, field, index] = /^(.+)(?:\.(\w+)|\[(\d+)\])$/.exec(expression) ?? [];
    if (base) return this.partOf(this.cellOf(base), field ?? index);
    if (/^\(.*\)$/.test(expression)) return this.cellOf(expression.slice(1, -1));
    const variable = this.variables.findLast(({ label }) => label === expression);
    const isCaptured = variable?.content.kind === 'pointer' && variable.content.captured;
    return isCaptured ? this.pointeeOf(variable) : variable;
  }

  /** What a pointer points to, a map's entries, or a slice's array. */
  pointeeOf(cell: Cell | undefined): Cell | undefined {
    if (cell?.content.kind === 'pointer') return this.cells.get(cell.content.target);
    return cell?.content.kind === 'slice' ? this.cells.get(cell.content.array) : undefined;
  }

  overlap(a: Cell, b: Cell): boolean {
    return this.contains(a.id, b.id) || this.contains(b.id, a.id);
  }

  private contains(outer: string, inner: string | undefined): boolean {
    return inner !== undefined && (outer === inner || this.contains(outer, this.parents.get(inner)));
  }

  private partOf(whole: Cell | undefined, label: string): Cell | undefined {
    const content = whole?.content;
    if (content?.kind === 'pointer') return this.partOf(this.pointeeOf(whole), label);
    if (content?.kind === 'slice') {
      return this.partOf(this.pointeeOf(whole), String(content.offset + Number(label)));
    }
    return whole && partsOf(whole).find((part) => part.label === label);
  }

  private add(cell: Cell): void {
    this.cells.set(cell.id, cell);
    for (const part of partsOf(cell)) {
      this.parents.set(part.id, cell.id);
      this.add(part);
    }
  }
}

function partsOf({ content }: Cell): Cell[] {
  if (content.kind === 'struct') return content.fields;
  if (content.kind === 'map') return content.entries;
  return content.kind === 'array' ? content.elements : [];
}
