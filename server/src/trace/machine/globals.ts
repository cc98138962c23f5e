import { initializerOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Func, Variable } from '../../types/entity';
import type { SourcePackage } from '../../workspace/package';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import type { Shape } from '../memory/shape';
import { Unknown, type Val, zeroOf } from '../memory/value';
import { FuncValue, NO_SITE } from './callable';
import { invoke } from './calls';
import { Doubts } from './doubts';
import { Goroutine } from './frame';
import { initFunctionsOf, initFunctionsUsing } from './init-order';
import { Crash, runAlone } from './interpreter';
import { talksToOutside } from './libraries';
import type { Machine } from './machine';

const INITIALIZER_WORK = 300_000;

/**
 * Package-level variables. A program's own packages are initialised before `main`, as Go does it. Any other
 * variable is initialised when it is first used, as if that had happened before the first step.
 */
export class Globals {
  /** The user's variables that a step has used, and the first step that did. */
  readonly used = new Map<Variable, number>();
  /** The packages that are initialised before `main`. */
  readonly startedUp = new Set<SourcePackage>();
  readonly cells = new Map<Variable, Cell>();
  private readonly initRan = new Map<Func, boolean>();
  private readonly running = new Set<IrFunction>();

  constructor(private readonly machine: Machine) {}

  cellOf(variable: Variable): Cell {
    return this.cells.get(variable) ?? this.create(variable);
  }

  use(variable: Variable): Cell {
    const cell = this.cellOf(variable);
    if (!this.used.has(variable)) this.used.set(variable, this.machine.now);
    return cell;
  }

  /** The variables that a call of one of the user's functions, which is not entered, could write. */
  writtenIn(func: Func): Cell[] {
    const { home } = func;
    if (!home) return [];
    const isProgram = this.startedUp.has(home.pkg);
    const source = home.declaration.file.text.slice(home.declaration.start, home.declaration.end);
    return [...this.cells]
      .filter(([{ name, home: own }]) => own?.pkg === home.pkg && (isProgram || source.includes(name)))
      .filter(([, cell]) => isProgram || cell.shape.kind !== 'interface')
      .map(([, cell]) => cell);
  }

  /** For when an initialiser could not be followed. */
  havoc(variables: readonly Variable[]): void {
    for (const variable of variables) {
      const cell = this.cellOf(variable);
      cell.write(new Unknown(cell.shape, `in ${variable.name}`), this.machine.now);
    }
  }

  private create(variable: Variable): Cell {
    const { machine } = this;
    const shape = machine.shapes.of(variable.type);
    const site = { kind: 'global', variable, node: variable.ident } as const;
    const cell = Cell.root(shape, { site, serial: machine.nextSerial(), born: ALWAYS }, zeroOf(shape));
    this.cells.set(variable, cell);
    const pkg = variable.home?.pkg;
    if (pkg && this.startedUp.has(pkg)) return cell;
    const modelled = machine.program.toolkit.modelOfGlobal(machine, variable);
    const given = modelled === undefined ? this.invented(variable, shape) : modelled;
    if (given !== undefined) cell.value = given;
    else if (!pkg || !this.initialize(variable, pkg)) {
      cell.write(new Unknown(shape, `in ${variable.name}`), ALWAYS);
    }
    return cell;
  }

  /** One of the user's that has no initialiser is set by code that has not run, so it is an input. */
  private invented(variable: Variable, shape: Shape): Val | undefined {
    const { example, program } = this.machine;
    const isInput = example && variable.home && program.isOwn(variable.home.pkg) && !initializerOf(variable);
    return isInput && this.mayBeSetUp(variable.home.pkg) ? example.global(shape, variable.name) : undefined;
  }

  private mayBeSetUp(pkg: SourcePackage): boolean {
    return this.machine.program.root.params.length > 0 || initFunctionsOf(pkg).length > 0;
  }

  /** Returns whether the variable's value is known. */
  private initialize(variable: Variable, pkg: SourcePackage): boolean {
    const { program } = this.machine;
    const isOutside = talksToOutside(program, variable);
    if (isOutside && !variable.name.startsWith('Err')) return false;
    const fn = initializerOf(variable);
    if (isOutside) return fn !== undefined && this.runInitializer(fn, variable);
    if (program.isOwn(pkg)) {
      this.machine.distrust({ code: variable.name }, ' is taken to have its initial value.');
      return fn ? this.runInitializer(fn, variable) : !this.mayBeSetUp(pkg);
    }
    if (fn && !this.runInitializer(fn, variable)) return false;
    return initFunctionsUsing(variable, pkg).every((func) => this.runInitFunction(func));
  }

  private runInitializer(fn: IrFunction, variable: Variable): boolean {
    // It sets the other variables of its spec too.
    if (this.running.has(fn)) return true;
    this.running.add(fn);
    const instance = this.machine.program.instance(fn);
    return this.runBeforeStart(new FuncValue(variable.name, { kind: 'closure', instance, captures: [] }));
  }

  private runInitFunction(func: Func): boolean {
    if (!this.initRan.has(func)) {
      this.initRan.set(func, true);
      this.initRan.set(func, this.runBeforeStart(this.machine.program.funcValue(func, [])));
    }
    return this.initRan.get(func) ?? false;
  }

  /** Runs a function to its end in the middle of an instruction. Returns whether all of it was followed. */
  private runBeforeStart(callee: FuncValue): boolean {
    const { machine } = this;
    const { scheduler, now, doubts, output } = machine;
    const interrupted = scheduler.current;
    const goroutine = new Goroutine(0);
    goroutine.quiet = true;
    goroutine.state.value = 'ready';
    scheduler.current = goroutine;
    machine.now = ALWAYS;
    machine.doubts = new Doubts();
    try {
      invoke(machine, { callee, args: [], site: NO_SITE, resume: () => undefined });
      runAlone(machine, goroutine, INITIALIZER_WORK);
      return !goroutine.top && machine.doubts.count === 0;
    } catch (signal) {
      if (signal instanceof Crash) return false;
      throw signal;
    } finally {
      scheduler.current = interrupted;
      Object.assign(machine, { now, doubts, output });
    }
  }
}
