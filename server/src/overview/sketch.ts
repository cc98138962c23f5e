/** The graph while it is being found. It makes each box once, when something first mentions it. */
import { visiblePartsOf } from '../explain/find/names';
import type { Facts } from '../flow/interpret/analyse';
import type { Atom, SymbolAtom } from '../flow/memory/atom';
import type { Cell, MemoryObject } from '../flow/memory/cell';
import { type Contents, partAt } from '../flow/memory/contents';
import type { Point } from '../flow/sharing/point';
import { isOnePiece, isUnknown } from '../flow/sharing/referents';
import type { Closure } from '../ir/ir';
import type { Span } from '../syntax/ast';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { errorType } from '../types/universe';
import { operand } from '../wording/spell';
import { boxFor, holderOf, isConjectured, lineOf, partOfCell, partText, type Scope, startOf } from './boxes';
import { addNote, type Arrow, type Box, type Graph, POINTS_ELSEWHERE } from './graph';

/** A value goes into a box. */
export interface Setting {
  readonly into: Box;
  readonly tail: string;
  readonly type: Type;
  readonly contents: Contents;
  readonly node: Span;
  /** Just before it happens. */
  readonly point: () => Point | undefined;
  /** It happens on every path that has the box, and in no other box. */
  readonly certain: boolean;
  /** The bounds of a slice, as they are written. */
  readonly window?: string | undefined;
}

/** Of a struct from elsewhere that has more references than this, only those are drawn that the function uses. */
const FEW_REFERENCES = 2;

export class Sketch {
  /** In the order in which they got a box. */
  readonly objects = new Set<MemoryObject>();
  private readonly boxes = new Map<object, Box | undefined>();
  private readonly arrows: Arrow[] = [];
  /** Each draws an arrow if its end has got a box by then. */
  private readonly incidental: (() => void)[] = [];

  constructor(
    readonly scope: Scope,
    readonly facts: Facts,
  ) {}

  boxOf(object: MemoryObject, use: Span): Box | undefined {
    const key = keyOf(object);
    if (this.boxes.has(key)) return this.boxes.get(key);
    const box = boxFor(this.scope, object, use);
    this.boxes.set(key, box);
    if (!box) return undefined;
    this.objects.add(object);
    const holder = holderOf(object);
    const from = holder && this.boxOf(holder.object, use);
    if (holder && from) {
      // What a callee put in a field may be one of several things.
      const certain = startOf(object).origin.kind !== 'result' && !isConjectured(object);
      this.add({
        kind: 'points',
        from,
        to: box,
        tail: partOfCell(holder),
        head: '',
        line: undefined,
        certain,
      });
    }
    return box;
  }

  existing(object: MemoryObject): Box | undefined {
    return this.boxes.get(keyOf(object));
  }

  /** A box that is no memory of the analysis. */
  place(key: object, box: Box): Box {
    const known = this.boxes.get(key) ?? box;
    this.boxes.set(key, known);
    return known;
  }

  placed(key: object): Box | undefined {
    return this.boxes.get(key);
  }

  closureBox({ fn, node, captured }: Closure): Box {
    const known = this.placed(fn);
    if (known) return known;
    const notes = [`line ${lineOf(this.scope, node)}`];
    const from = this.place(fn, {
      kind: 'closure',
      title: 'func literal',
      type: '',
      notes,
      source: node,
      interest: 0,
    });
    for (const local of captured) {
      const to = this.boxOf(this.facts.space.variable(local), node);
      if (to) this.add({ kind: 'captures', from, to, tail: '', head: '', line: undefined, certain: true });
    }
    return from;
  }

  add(arrow: Arrow): void {
    const { from, to, tail, certain } = arrow;
    // Mermaid draws a loop over whatever is beside the box.
    if (from !== to) this.arrows.push(arrow);
    else addNote(from, `${tail || 'it'} ${certain ? 'points' : 'may point'} into this box`);
  }

  /** Draws an arrow for each reference in the value. Gives whether any leads to what has a box. */
  set(setting: Setting): boolean {
    const { type, contents, tail } = setting;
    const parts =
      coreType(type).kind === 'unknown' ? [{ steps: [], type }] : visiblePartsOf(this.scope, type);
    const drawn = parts.map((part) => {
      const inner = partText(type, part.steps);
      const separator = tail && inner && !inner.startsWith('[') ? '.' : '';
      const reference = {
        ...setting,
        type: part.type,
        contents: partAt(this.facts.space, contents, part.steps),
        tail: operand(tail) + separator + inner,
        certain: setting.certain && part.steps.every((step) => step >= 0),
      };
      return this.setReference(reference, parts.length > FEW_REFERENCES || part.type.kind === 'typeparam');
    });
    return drawn.includes(true);
  }

  finish(): Graph {
    for (const draw of this.incidental) draw();
    return { boxes: [...this.boxes.values()].filter((box) => box !== undefined), arrows: this.arrows };
  }

  private setReference(setting: Setting, isOneOfMany: boolean): boolean {
    const { into: from, tail, type, contents, node } = setting;
    const line = lineOf(this.scope, node);
    const certain = setting.certain && this.hasOneTarget(setting);
    let isDrawn = false;
    for (const atom of contents.atoms) {
      if (atom.kind === 'closure') {
        this.add({ kind: 'points', from, to: this.closureBox(atom.site), tail, head: '', line, certain });
        isDrawn = true;
      }
      const cell = this.facts.space.targetOf(atom);
      if (!cell || (type === errorType && cell.object.origin.kind !== 'variable' && holderOf(cell.object))) {
        continue;
      }
      const head = partOfCell(cell) + (setting.window ?? '');
      const draw = (to: Box | undefined): boolean => {
        if (to) this.add({ kind: 'points', from, to, tail, head, line, certain });
        return to !== undefined;
      };
      const isIncidental = isOneOfMany && holderOf(cell.object) !== undefined;
      if (isIncidental) this.incidental.push(() => draw(this.existing(cell.object)));
      else if (draw(this.boxOf(cell.object, node))) isDrawn = true;
    }
    const isPartlyUnknown = contents.atoms.some((atom) => atom.kind === 'symbol' && this.isUnfollowed(atom));
    if (isDrawn && isPartlyUnknown && !tail) addNote(from, POINTS_ELSEWHERE);
    return isDrawn;
  }

  private isUnfollowed({ cell }: SymbolAtom): boolean {
    return isUnknown(this.facts.space.pointeeOf(cell));
  }

  private hasOneTarget({ contents, point, type }: Setting): boolean {
    // A type that is not resolved may hold no reference at all.
    if (coreType(type).kind === 'unknown' || contents.parts || contents.atoms.some(blursTarget)) return false;
    const atoms = contents.atoms.filter(({ kind }) => kind !== 'mark');
    const [target, other] = new Set(atoms.map((atom) => this.facts.space.targetOf(atom) ?? atom));
    if (!target || other) return false;
    const marks = contents.atoms.length - atoms.length;
    if (marks > 1) return false;
    return 'object' in target ? isDefinite(target, contents, point) : true;
  }
}

/** Whether the cell is what its box says: memory from elsewhere is named after a field, which may have changed. */
export function isDefinite(cell: Cell, through: Contents | undefined, point: Setting['point']): boolean {
  const { object } = cell;
  if (isUnknown(cell) || isConjectured(object)) return false;
  // Two slices on what a chain of appends made need not be on one array.
  if (object.origin.kind === 'made' && object.origin.site.kind === 'append' && object.isSummaryNode) {
    return false;
  }
  if (object.origin.kind !== 'pointee') return through?.set !== false;
  if (object.isSummaryNode) return true;
  const before = point();
  return before !== undefined && isOnePiece(before, object.root);
}

/** Nil, a plain function, or an interface that holds a struct, whose references are not told apart. */
function blursTarget(atom: Atom): boolean {
  if (atom.kind !== 'mark') return atom.kind === 'nil';
  // Boxing drops a pointer's nil, so only one that is made on the spot is known to have a target.
  return atom.site.kind !== 'box' || !['address', 'allocate'].includes(atom.site.operand.kind);
}

/** What a callee makes and what it may give instead share a box: both are what came from it. */
function keyOf(object: MemoryObject): object {
  return holderOf(object) ?? object;
}
