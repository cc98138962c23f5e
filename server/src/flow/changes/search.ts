/** Follows the subject from the functions that name it to all that get hold of it, until nothing new turns up. */
import { remember } from '../../base/memo';
import type { Steps } from '../../base/steps';
import { functionsOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Ident } from '../../syntax/ast';
import type { Declaration } from '../../syntax/source';
import type { Func, Home, Variable } from '../../types/entity';
import type { FactCache } from '../cache';
import { isSameDeclared } from '../survey';
import { mayImplement } from './calls';
import { follow } from './follow';
import { NO_OUTCOME, type Outcome, type Sighting, type Start, type Surroundings } from './outcome';
import type { Scope } from './scope';
import { isLocal, type Subject } from './subject';
import { both, doubted, firstHand, NO_TIES, secondHand, signatureOf, type Ties } from './ties';

/** One function, followed with one set of inputs. */
interface Visit {
  readonly start: Start;
  /** How many calls lie between it and a function that names the subject. */
  readonly depth: number;
  /** Those that have used its outcome. */
  readonly readers: Set<Visit>;
  outcome: Outcome;
  runs: number;
}

const MAX_DEPTH = 12;
const MAX_RUNS_OF_ONE = 40;
const MAX_RUNS = 30_000;

export class Search {
  /** Whether a bound stopped it. */
  isCutShort = false;
  /** The declarations that have the name of the subject, and that could not be read in full. */
  readonly broken: Declaration[] = [];
  private readonly visits = new Map<IrFunction, Map<string, Visit>>();
  private readonly roots = new Map<Declaration, Visit[]>();
  private readonly due = new Set<Visit>();
  private readonly dueHomes = new Map<Declaration, Home>();
  private readonly lookups: Steps<void>[] = [];
  private readonly givers = new Map<string, Map<Func, Outcome>>();
  private readonly stored = new Map<Ident | undefined, Ties>();
  private readonly methods = new Map<string, { found: readonly Func[]; readonly readers: Set<Visit> }>();
  private runs = 0;

  constructor(
    private readonly cache: FactCache,
    private readonly subject: Subject,
    private readonly scope: Scope,
  ) {}

  *run(): Steps<{ fn: IrFunction; sighting: Sighting }[]> {
    const { subject, scope } = this;
    const ways = subject.role === 'field' ? yield* scope.waysTo(subject) : [];
    this.read(isLocal(subject) ? [subject.home] : yield* scope.homesNaming([subject, ...ways]));
    while (this.due.size + this.dueHomes.size + this.lookups.length > 0 && this.runs < MAX_RUNS) {
      const [visit] = this.due;
      const [home] = this.dueHomes.values();
      if (visit) yield* this.revisit(visit);
      else if (home) yield* this.open(home);
      else yield* this.lookups.shift() ?? [];
    }
    this.isCutShort ||= this.runs >= MAX_RUNS;
    return [...this.roots.values()]
      .flat()
      .flatMap(({ start: { fn }, outcome }) => outcome.sightings.map((sighting) => ({ fn, sighting })));
  }

  private read(homes: readonly Home[]): void {
    for (const home of homes) {
      const { declaration } = home;
      const hasCode = declaration.keyword === 'func' || declaration.keyword === 'var';
      if (hasCode) this.dueHomes.set(declaration, home);
    }
  }

  private *open(home: Home): Steps<void> {
    const { declaration } = home;
    this.dueHomes.delete(declaration);
    let roots = this.roots.get(declaration);
    if (!roots) {
      const done = this.roots.size;
      yield { cost: sizeOf(declaration) / 2, progress: { done, total: done + this.dueHomes.size + 1 } };
      if (declaration.gaps().length > 0) this.broken.push(declaration);
      const functions = declaration.hasErrors() ? [] : functionsOf(home).filter(({ parent }) => !parent);
      roots = functions.map((fn) => this.visitOf({ fn, inputs: [], byName: true }, 0));
      this.roots.set(declaration, roots);
    }
    for (const root of roots.flatMap((each) => this.withLiterals(each))) this.due.add(root);
  }

  private withLiterals(visit: Visit): Visit[] {
    const inner = visit.start.fn.closures.flatMap((fn) => [...(this.visits.get(fn)?.values() ?? [])]);
    return [
      visit,
      ...new Set(inner.filter(({ start }) => start.byName).flatMap((each) => this.withLiterals(each))),
    ];
  }

  private *revisit(visit: Visit): Steps<void> {
    const { fn, byName } = visit.start;
    this.due.delete(visit);
    if (++visit.runs > MAX_RUNS_OF_ONE) return;
    yield { cost: sizeOf(fn.literal ?? fn.home.declaration) / (byName ? 10 : 2) };
    this.runs++;
    const before = visit.outcome;
    visit.outcome = follow(this.surroundingsOf(visit), visit.start);
    if (digestOf(before) === digestOf(visit.outcome)) return;
    for (const reader of visit.readers) this.due.add(reader);
    if (byName && fn.func && !isLocal(this.subject)) this.noteGiver(fn.func, visit.outcome);
  }

  private visitOf(start: Start, depth: number): Visit {
    const key = `${start.byName} ${start.inputs.map(signatureOf).join('|')}`;
    const known = remember(this.visits, start.fn, () => new Map<string, Visit>());
    return remember(known, key, () => {
      const visit = { start, depth, readers: new Set<Visit>(), outcome: NO_OUTCOME, runs: 0 };
      this.due.add(visit);
      return visit;
    });
  }

  private surroundingsOf(reader: Visit): Surroundings {
    const isInTest = isTest(reader.start.fn.home);
    return {
      cache: this.cache,
      subject: this.subject,
      outcomeOf: (start) => {
        if (reader.depth >= MAX_DEPTH) return undefined;
        const visit = this.visitOf(start, reader.depth + 1);
        visit.readers.add(reader);
        return visit.outcome;
      },
      giversNamed: (name) => [...(this.givers.get(name) ?? [])].map(([func, outcome]) => ({ func, outcome })),
      implementationsOf: ({ name }, iface) =>
        this.methodsNamed(name, reader).filter(
          (each) => (isInTest || !isTest(each.home)) && mayImplement(each, iface),
        ),
      storedIn: ({ ident }) => this.stored.get(ident) ?? NO_TIES,
      noteStored: (variable, ties) => this.noteStored(variable, ties),
    };
  }

  private methodsNamed(name: string, reader: Visit): readonly Func[] {
    const entry = remember(this.methods, name, () => {
      this.lookups.push(this.lookUpMethods(name));
      return { found: [], readers: new Set<Visit>() };
    });
    entry.readers.add(reader);
    return entry.found;
  }

  private *lookUpMethods(name: string): Steps<void> {
    const entry = this.methods.get(name);
    if (!entry) return;
    entry.found = yield* this.scope.methodsNamed(name);
    for (const reader of entry.readers) this.due.add(reader);
  }

  private noteGiver(func: Func, { results, callbacks, params }: Outcome): void {
    const given = {
      ...NO_OUTCOME,
      results: results.map(firstHand),
      params: params.map((ties) => secondHand(firstHand(ties))),
      callbacks: new Map([...callbacks].map(([position, args]) => [position, args.map(firstHand)])),
    };
    const known = remember(this.givers, func.name, () => new Map<Func, Outcome>());
    if (digestOf(known.get(func) ?? NO_OUTCOME) === digestOf(given)) return;
    known.set(func, given);
    this.lookups.push(this.readLater(this.scope.homesCalling(func)));
  }

  /** Any struct's field of that name counts from now on, so nothing that comes of it is certain. */
  private noteStored(variable: Variable, ties: Ties): void {
    const { subject } = this;
    const isOwn = variable.home?.pkg.origin === 'workspace';
    if (!isOwn || isLocal(subject) || isSameDeclared(variable, subject)) return;
    const before = this.stored.get(variable.ident) ?? NO_TIES;
    const after = both(before, doubted(secondHand(ties)));
    if (signatureOf(before) === signatureOf(after)) return;
    this.stored.set(variable.ident, after);
    this.lookups.push(this.readLater(this.scope.homesNaming([variable])));
  }

  private *readLater(homes: Steps<Home[]>): Steps<void> {
    this.read(yield* homes);
  }
}

function isTest(home: Home | undefined): boolean {
  return home?.declaration.file.path.endsWith('_test.go') ?? false;
}

function sizeOf({ start, end }: { start: number; end: number }): number {
  return end - start;
}

function digestOf({ sightings, results, callbacks, params, captures }: Outcome): string {
  const labelled = (label: string, all: readonly Ties[]): string[] =>
    all.flatMap((ties, index) => (ties.length > 0 ? `${label} ${index} ${signatureOf(ties)}` : []));
  return [
    ...sightings.map(({ node, how, tie }) => `${node.start} ${how} ${tie.certain}`),
    ...labelled('result', results),
    ...labelled('param', params),
    ...labelled('capture', captures),
    ...[...callbacks].flatMap(([position, args]) => labelled(`callback ${position}`, args)),
  ].join('\n');
}
