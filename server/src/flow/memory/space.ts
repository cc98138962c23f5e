import type { Closure, Local, Value } from '../../ir/ir';
import type { Variable } from '../../types/entity';
import type { Atom, ClosureAtom, MarkAtom, NilAtom, RefAtom, SymbolAtom } from './atom';
import { type Cell, MemoryObject, type Origin, type Site } from './cell';

/** Hands out the objects and atoms of one function's analysis, each once. */
export class Space {
  /** The work spent on joining long lists of atoms, which no event shows. */
  comparisons = 0;
  private count = 0;
  private readonly variables: (MemoryObject | undefined)[] = [];
  private readonly objects = new Map<object, MemoryObject>();
  private readonly madeObjects = new Map<Site | Cell, MemoryObject>();
  private readonly symbols = new Map<Cell, SymbolAtom>();
  private readonly refs = new Map<Cell, Map<Site | undefined, RefAtom>>();
  private readonly siteAtoms = new Map<Site, Atom>();
  private readonly nils = new Map<Site, NilAtom>();

  /** A value of which nothing at all is known. */
  readonly unknown = this.symbol(this.create({ kind: 'beyond', nearest: undefined }).root);

  /** As `unknown`, but it covers every value from elsewhere, where `unknown` stands beside them. */
  private readonly crowd = this.symbol(this.create({ kind: 'beyond', nearest: undefined }).root);

  variable(local: Local): MemoryObject {
    return (this.variables[local.id] ??= this.create({ kind: 'variable', local }));
  }

  global(variable: Variable): MemoryObject {
    return this.objectFor(variable, { kind: 'global', variable });
  }

  /** `holder` tells apart the objects that one call makes. */
  made(site: Site, holder?: Cell): MemoryObject {
    const key = holder ?? site;
    const object = this.madeObjects.get(key) ?? this.create({ kind: 'made', site, holder });
    this.madeObjects.set(key, object);
    return object;
  }

  /** The unknown value that a call or a receive puts in a temporary. */
  result(local: Local): SymbolAtom {
    return this.symbol(this.objectFor(local, { kind: 'result', local }).root);
  }

  /** What a pointer, slice or map that was found in the cell refers to. */
  behind(holder: Cell): Cell {
    const { object } = holder;
    if (object.origin.kind === 'beyond') return holder;
    if (object.isFrontier) return this.beyond(object);
    return this.objectFor(holder, { kind: 'behind', holder }).root;
  }

  /** The cell that an atom refers to, if it is a reference. */
  targetOf(atom: Atom): Cell | undefined {
    if (atom.kind === 'symbol') return this.behind(atom.cell);
    return atom.kind === 'ref' ? atom.cell : undefined;
  }

  /** An atom that covers this one and others like it. */
  coarsened(atom: Atom): Atom {
    if (atom.kind !== 'symbol' && atom.kind !== 'ref') return atom;
    const { kind } = atom.cell.object.origin;
    if (atom.kind === 'ref' && kind !== 'behind' && kind !== 'beyond') return this.ref(atom.cell, undefined);
    const start = startOf(atom.cell.object);
    return start.local ? this.symbol(this.beyond(start)) : this.crowd;
  }

  symbol(cell: Cell): SymbolAtom {
    const atom = this.symbols.get(cell) ?? { kind: 'symbol', cell };
    this.symbols.set(cell, atom);
    return atom;
  }

  ref(cell: Cell, site: Site | undefined, full = false): RefAtom {
    const bySite = this.refs.get(cell) ?? new Map<Site | undefined, RefAtom>();
    this.refs.set(cell, bySite);
    const atom = bySite.get(site) ?? { kind: 'ref', cell, site, full };
    bySite.set(site, atom);
    return atom;
  }

  nil(site: Site): NilAtom {
    const atom = this.nils.get(site) ?? { kind: 'nil', site };
    this.nils.set(site, atom);
    return atom;
  }

  closure(site: Closure): Atom {
    return this.atomFor({ kind: 'closure', site });
  }

  mark(site: Value): Atom {
    return this.atomFor({ kind: 'mark', site });
  }

  private beyond(object: MemoryObject): Cell {
    return this.objectFor(object, { kind: 'beyond', nearest: object.root }).root;
  }

  private atomFor(fresh: ClosureAtom | MarkAtom): Atom {
    const atom = this.siteAtoms.get(fresh.site) ?? fresh;
    this.siteAtoms.set(fresh.site, atom);
    return atom;
  }

  private objectFor(key: object, origin: Origin): MemoryObject {
    const object = this.objects.get(key) ?? this.create(origin);
    this.objects.set(key, object);
    return object;
  }

  private create(origin: Origin): MemoryObject {
    return new MemoryObject(this.count++, origin);
  }
}

/** The variable or result that the way to an object starts from. */
function startOf(object: MemoryObject): MemoryObject {
  const { origin } = object;
  if (origin.kind === 'behind') return startOf(origin.holder.object);
  return origin.kind === 'beyond' && origin.nearest ? startOf(origin.nearest.object) : object;
}
