// Memory at one step of a trace, read through the expressions that a claim holds.
import type { Cell, Snapshot } from '../../server/src/protocol/snapshot';

export class Concrete {
  readonly variables: Cell[];
  private readonly cells = new Map<string, Cell>();
  private readonly parents = new Map<string, string>();

  constructor({ goroutines, globals, objects }: Snapshot) {
    const frames = goroutines.flatMap((goroutine) => goroutine.frames);
    const frame = frames.find(({ active }) => active) ?? frames.at(-1);
    this.variables = [...globals, ...(frame?.variables ?? [])];
    const all = [
      ...globals,
      ...frames.flatMap(({ variables }) => variables),
      ...objects.map(({ cell }) => cell),
    ];
    for (const cell of all) this.add(cell);
  }

  /** Undefined for what the snapshot leaves out, and for an index that is neither a number nor a variable. */
  cellOf(expression: string): Cell | undefined {
    if (expression.startsWith('*')) return this.pointeeOf(this.cellOf(expression.slice(1)));
    const [, base, field, index] = /^(.+)(?:\.(\w+)|\[(\w+)\])$/.exec(expression) ?? [];
    if (base) return this.partOf(this.cellOf(base), field ?? this.indexOf(index));
    if (/^\(.*\)$/.test(expression)) return this.cellOf(expression.slice(1, -1));
    const variable = this.variables.findLast(({ label }) => label === expression);
    const isCaptured = variable?.content.kind === 'pointer' && variable.content.captured;
    return isCaptured ? this.pointeeOf(variable) : variable;
  }

  /** What a pointer points to, a map's entries, or a slice's array; also from inside an interface. */
  pointeeOf(cell: Cell | undefined): Cell | undefined {
    if (cell?.content.kind === 'interface') return this.pointeeOf(cell.content.value);
    if (cell?.content.kind === 'pointer') return this.cells.get(cell.content.target);
    return cell?.content.kind === 'slice' ? this.cells.get(cell.content.array) : undefined;
  }

  overlap(a: Cell, b: Cell): boolean {
    return this.contains(a.id, b.id) || this.contains(b.id, a.id);
  }

  /** All that the cell holds and leads to, for comparing two steps. */
  textBelow(cell: Cell | undefined, seen = new Set<Cell>()): string {
    if (!cell || seen.has(cell)) return '';
    seen.add(cell);
    const own = cell.content.kind === 'scalar' ? cell.content.text : cell.id;
    return [
      own,
      ...[this.pointeeOf(cell), ...partsOf(cell)].map((next) => this.textBelow(next, seen)),
    ].join();
  }

  private indexOf(index: string): string | undefined {
    const content = /^\d+$/.test(index) ? { kind: 'scalar', text: index } : this.cellOf(index)?.content;
    return content?.kind === 'scalar' ? content.text : undefined;
  }

  private contains(outer: string, inner: string | undefined): boolean {
    return inner !== undefined && (outer === inner || this.contains(outer, this.parents.get(inner)));
  }

  private partOf(whole: Cell | undefined, label: string | undefined): Cell | undefined {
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
  if (content.kind === 'interface') return [content.value];
  return content.kind === 'array' ? content.elements : [];
}
