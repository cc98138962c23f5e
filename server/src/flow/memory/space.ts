import { remember } from '../../base/memo';
import type { Closure, Local, Value } from '../../ir/ir';
import type { Variable } from '../../types/entity';
import { spend } from '../budget';
import type { Atom, NilAtom, RefAtom, SymbolAtom } from './atom';
import { type Cell, MemoryObject, type Origin, type Site } from './cell';

/** Hands out the objects and atoms of one function's analysis, each once. */
export class Space {
  private count = 0;
  private stamps = 0;
  private readonly variables: (MemoryObject | undefined)[] = [];
  private readonly results: (MemoryObject | undefined)[] = [];
  /** By their global, site, holder, or the object that they are collapsed under. */
  private readonly objects = new Map<object, MemoryObject>();
  private readonly refs = new Map<Site, RefAtom[]>();
  private readonly refsWithoutSite = new Map<Cell, RefAtom>();
  private readonly siteAtoms = new Map<Site, Atom>();
  private readonly nils = new Map<Site, NilAtom>();

  /** A value of which nothing at all is known. */
  readonly unknown = this.symbol(this.create({ kind: 'collapsed', nearest: undefined }).root);

  /** The top of the lattice. As `unknown`, but it covers every value from elsewhere, where `unknown` stands beside them. */
  private readonly top = this.symbol(this.create({ kind: 'collapsed', nearest: undefined }).root);

  variable(local: Local): MemoryObject {
    return (this.variables[local.id] ??= this.create({ kind: 'variable', local }));
  }

  global(variable: Variable): MemoryObject {
    return this.objectFor(variable, { kind: 'global', variable });
  }

  /** `holder` tells apart the objects that one call makes. */
  made(site: Site, holder?: Cell): MemoryObject {
    return this.objectFor(holder ?? site, { kind: 'made', site, holder });
  }

  /** The unknown value that a call or a receive puts in a temporary. */
  result(local: Local): SymbolAtom {
    return this.symbol((this.results[local.id] ??= this.create({ kind: 'result', local })).root);
  }

  /** What a pointer, slice or map that was found in the cell refers to. */
  pointeeOf(holder: Cell): Cell {
    return (holder.pointee ??= this.createPointee(holder));
  }

  /** The cell that an atom refers to, if it is a reference. */
  targetOf(atom: Atom): Cell | undefined {
    if (atom.kind === 'symbol') return this.pointeeOf(atom.cell);
    return atom.kind === 'ref' ? atom.cell : undefined;
  }

  /** Widening: an atom that covers this one and others like it. */
  widened(atom: Atom): Atom {
    if (atom.kind !== 'symbol' && atom.kind !== 'ref') return atom;
    const { kind } = atom.cell.object.origin;
    if (atom.kind === 'ref' && kind !== 'pointee' && kind !== 'collapsed') {
      return this.ref(atom.cell, undefined);
    }
    const start = startOf(atom.cell.object);
    return start.local ? this.symbol(this.collapsed(start)) : this.top;
  }

  symbol(cell: Cell): SymbolAtom {
    return (cell.symbol ??= { kind: 'symbol', cell, alone: undefined });
  }

  ref(cell: Cell, site: Site | undefined, full = false): RefAtom {
    if (!site) return remember(this.refsWithoutSite, cell, () => newRef(cell, site, full));
    const others = this.refs.get(site);
    spend(others?.length ?? 0);
    const known = others?.find((atom) => atom.cell === cell);
    if (known) return known;
    const atom = newRef(cell, site, full);
    if (others) others.push(atom);
    else this.refs.set(site, [atom]);
    return atom;
  }

  nil(site: Site): NilAtom {
    return remember(this.nils, site, () => ({ kind: 'nil', site, alone: undefined }) as const);
  }

  closure(site: Closure): Atom {
    return remember(this.siteAtoms, site, () => ({ kind: 'closure', site, alone: undefined }) as const);
  }

  mark(site: Value): Atom {
    return remember(this.siteAtoms, site, () => ({ kind: 'mark', site, alone: undefined }) as const);
  }

  /** A number that it has not given before. */
  nextStamp(): number {
    return this.stamps++;
  }

  private createPointee(holder: Cell): Cell {
    const { object } = holder;
    if (object.origin.kind === 'collapsed') return holder;
    return object.isAtDepthLimit ? this.collapsed(object) : this.create({ kind: 'pointee', holder }).root;
  }

  private collapsed(object: MemoryObject): Cell {
    return this.objectFor(object, { kind: 'collapsed', nearest: object.root }).root;
  }

  private objectFor(key: object, origin: Origin): MemoryObject {
    return remember(this.objects, key, () => this.create(origin));
  }

  private create(origin: Origin): MemoryObject {
    return new MemoryObject(this.count++, origin);
  }
}

function newRef(cell: Cell, site: Site | undefined, full: boolean): RefAtom {
  return { kind: 'ref', cell, site, full, alone: undefined };
}

/** The variable or result that the way to an object starts from. */
function startOf(object: MemoryObject): MemoryObject {
  const { origin } = object;
  if (origin.kind === 'pointee') return startOf(origin.holder.object);
  return origin.kind === 'collapsed' && origin.nearest ? startOf(origin.nearest.object) : object;
}
