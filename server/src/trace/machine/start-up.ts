/**
 * Initialises the user's packages. For `main` that is done first, as Go does it. Otherwise a package waits until one
 * of its variables is used, since a function in a large module needs few of them. It is then initialised with every
 * package of the program that imports it, and so could have changed its variables, in Go's order.
 */
import { once } from '../../base/memo';
import type { Steps } from '../../base/steps';
import type { IrFunction } from '../../ir/ir';
import { textOf } from '../../syntax/walk';
import type { Func, Variable } from '../../types/entity';
import type { SourcePackage } from '../../workspace/package';
import { zeroOf } from '../memory/value';
import { calleeFor, type Outcome, runBeforeStart } from './before-start';
import { NO_RESULTS, type Task } from './callable';
import {
  functionsNamed,
  initializersInOrder,
  isSentinel,
  type OrderedUnit,
  standsAlone,
  type Unit,
  unitsInOrder,
  variablesOf,
} from './init-order';
import { LIBRARY_SITE, type Machine } from './machine';
import { type Member, Mentions, type Scope } from './mentions';

/** Of `var` declarations and `init` functions. Packages beyond it are not initialised. */
const MOST_CHARACTERS = 200_000;
/** Of the functions that are read to see which variables they use. */
const MOST_CHARACTERS_FOR_ORDER = 30_000;
/** No `init` is begun once this much has been done in those before it. */
const MOST_WORK = 200_000;

export class StartUp {
  /** All packages are initialised before `main`, every variable included. */
  isEager = false;
  /** They have values, but from code that called something which was not entered. */
  readonly doubted = new Set<Variable>();
  private readonly initializersRun = new Set<IrFunction>();
  private readonly units = once(() =>
    unitsInOrder(this.machine.program.root.home.pkg, (pkg) => this.unitOf(pkg), this.isOwn),
  );
  private readonly isOwn: Scope = (pkg) => this.machine.program.isOwn(pkg);
  private readonly mentions = new Mentions(MOST_CHARACTERS_FOR_ORDER);
  private readonly prepared = new Set<SourcePackage>();
  private readonly begun = new Set<SourcePackage>();
  private readonly skipped = new Set<SourcePackage>();
  /** Those that wait for one before them to finish. */
  private readonly wanted = new Set<Unit>();
  private running: Unit | undefined;
  private characters = 0;
  private work = 0;

  constructor(private readonly machine: Machine) {}

  /** None of it is shown as steps. */
  *beforeMain(): Task {
    const { machine } = this;
    this.mentions.charactersLeft = Infinity;
    this.isEager = true;
    machine.scheduler.main.quiet = true;
    for (const unit of this.units()) {
      for (const { fn, variables, isTangled } of initializersInOrder(variablesOf(unit), this.mentions)) {
        const before = machine.ownCallsGivenUp;
        if (fn) yield { callee: calleeFor(machine, fn), args: [] };
        if (isTangled || machine.ownCallsGivenUp > before) machine.globals.havoc(variables);
      }
      for (const func of functionsNamed(unit, 'init')) {
        const before = machine.ownCallsGivenUp;
        yield { callee: calleeFor(machine, func), args: [] };
        if (machine.ownCallsGivenUp > before) this.settle(func, 'cut');
      }
    }
    machine.scheduler.main.quiet = false;
    return NO_RESULTS;
  }

  /**
   * An `init` beside the test may set up a library, which no use of the user's variables would reveal.
   * `TestMain` is run as far as `m.Run()`, where it stays.
   */
  *beforeTest(): Steps<void> {
    const { machine } = this;
    const beside = this.unitsBeside();
    for (const unit of beside) {
      if (functionsNamed(unit, 'init').length > 0) yield* this.prepare(unit.pkg);
    }
    const [func] = beside.flatMap((unit) => functionsNamed(unit, 'TestMain'));
    const [param] = func?.type.params ?? [];
    if (!func || !param) return;
    const shape = machine.shapes.of(param.type).element;
    const suite = machine.allocate(shape, LIBRARY_SITE, zeroOf(shape));
    yield* runBeforeStart(machine, func, [suite]);
    if (machine.notes.get(suite) === true) return;
    if (!machine.notes.has(suite)) this.settle(func, 'cut');
    machine.distrust({ code: 'TestMain' }, ' runs first, and could not all be followed.');
  }

  /** The root's package, and the one that it tests from outside. */
  private unitsBeside(): Unit[] {
    const { pkg } = this.machine.program.root.home;
    const tested = pkg.name.endsWith('_test')
      ? pkg.resolveImport(pkg.importPath.replace(/_test$/, ''))
      : undefined;
    return [tested, pkg].flatMap((each) => (each && this.isOwn(each) ? this.unitOf(each) : []));
  }

  /** Call when the cell of one of the user's variables has been made. Returns whether all that may set it has run. */
  *initialize(variable: Variable, pkg: SourcePackage): Steps<boolean> {
    const isAlone = standsAlone(variable, this.isOwn);
    if (isAlone) yield* this.runInitializers([variable]);
    if (isAlone && isSentinel(variable) && !this.isNamedInInit(variable, pkg)) return true;
    yield* this.prepare(pkg);
    // It has run by now, unless its package was skipped or could not be put in order.
    if (!isAlone) yield* this.runInitializers([variable]);
    return this.skipped.size === 0 && !this.mentions.areIncomplete;
  }

  private isNamedInInit({ name }: Variable, pkg: SourcePackage): boolean {
    return functionsNamed(this.unitOf(pkg), 'init').some(
      ({ home }) => home && textOf(home.declaration.file, home.declaration).includes(name),
    );
  }

  private *prepare(pkg: SourcePackage): Steps<void> {
    if (this.prepared.has(pkg)) return;
    this.prepared.add(pkg);
    const isLast = pkg === this.machine.program.root.home.pkg;
    // Finding the order reads every package of the program.
    if (isLast && !this.running) {
      yield* this.run(this.unitOf(pkg));
      return;
    }
    const units = this.units();
    yield;
    const affected = units.filter((unit) => unit.pkg === pkg || unit.imports.has(pkg));
    if (affected.length === 0) this.skipped.add(pkg);
    for (const unit of affected) this.wanted.add(unit);
    yield* this.runWanted(units);
  }

  /** Only those that come before the package that is being initialised. The others run when it is done. */
  private *runWanted(units: readonly OrderedUnit[]): Steps<void> {
    for (const unit of units) {
      if (unit.pkg === this.running?.pkg) return;
      if (this.wanted.delete(unit)) yield* this.run(unit);
    }
  }

  private *run(unit: Unit): Steps<void> {
    if (this.begun.has(unit.pkg)) return;
    this.begun.add(unit.pkg);
    const size = sizeOfStartUp(unit);
    if (this.characters + size > MOST_CHARACTERS) {
      this.skipped.add(unit.pkg);
      return;
    }
    this.characters += size;
    this.machine.program.charactersRead += size;
    const outer = this.running;
    this.running = unit;
    yield;
    yield* this.runInitializers(variablesOf(unit).filter((variable) => !standsAlone(variable, this.isOwn)));
    for (const func of functionsNamed(unit, 'init')) {
      if (this.work < MOST_WORK) yield* this.runInitFunction(func);
      else this.skipped.add(unit.pkg);
    }
    this.running = outer;
  }

  private *runInitFunction(func: Func): Steps<void> {
    const { budget } = this.machine;
    const before = budget.work - this.work;
    this.settle(func, yield* runBeforeStart(this.machine, func));
    this.work = budget.work - before;
  }

  private *runInitializers(variables: readonly Variable[]): Steps<void> {
    for (const { fn, variables: set, isTangled } of initializersInOrder(variables, this.mentions)) {
      // It sets the other variables of its spec too.
      if (!fn || this.initializersRun.has(fn)) continue;
      this.initializersRun.add(fn);
      const outcome = yield* runBeforeStart(this.machine, fn);
      for (const variable of set) this.settle(variable, isTangled ? 'cut' : outcome);
    }
  }

  /** What was not followed to its end leaves unknown all that it could have set. */
  private settle(member: Member, outcome: Outcome): void {
    if (outcome === 'followed') return;
    const used = [...this.mentions.usedBy(member, this.isOwn)].filter((each) => !isSentinel(each));
    const exposed = [member, ...used].filter((each) => each.kind === 'variable');
    if (outcome === 'cut') this.machine.globals.havoc(exposed);
    else for (const variable of exposed) this.doubted.add(variable);
  }

  private unitOf(pkg: SourcePackage): Unit {
    const { pkg: rootPackage, declaration } = this.machine.program.root.home;
    const isTested = pkg.directory === rootPackage.directory && declaration.file.path.endsWith('_test.go');
    return { pkg, files: isTested ? [...new Set([...pkg.files, ...pkg.testFiles()])] : pkg.files };
  }
}

function sizeOfStartUp({ files }: Unit): number {
  return files
    .flatMap(({ declarations }) => declarations)
    .filter(({ keyword, names }) => keyword === 'var' || names[0] === 'init')
    .reduce((sum, { start, end }) => sum + end - start, 0);
}
