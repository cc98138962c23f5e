import { type Steps, takeAll } from '../../base/steps';
import { initializerOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import { unreadIn } from '../../syntax/gaps';
import { textOf } from '../../syntax/walk';
import type { Func, Home, Variable } from '../../types/entity';
import { lookupInPackage } from '../../types/package';
import type { SourcePackage } from '../../workspace/package';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import { Unknown, zeroOf } from '../memory/value';
import { runBeforeStart } from './before-start';
import { entryPointOf } from './entry-points';
import { initFunctionsUsing, isSentinel } from './init-order';
import { talksToOutside } from './libraries';
import type { Machine } from './machine';
import { StartUp } from './start-up';

const MOST_FUNCTIONS_READ = 30;

/**
 * Package-level variables. `StartUp` initialises the user's. One of a library is initialised when it is first
 * used, as if that had happened before the first step.
 */
export class Globals {
  /** The user's variables that a step has used, and the first step that did. */
  readonly used = new Map<Variable, number>();
  readonly cells = new Map<Variable, Cell>();
  readonly startUp: StartUp;
  /** Code that was not run may have changed them since they were initialised. */
  private readonly presumed = new Set<Variable>();
  private readonly wasFollowed = new Map<IrFunction | Func, boolean>();

  constructor(private readonly machine: Machine) {
    this.startUp = new StartUp(machine);
  }

  cellOf(variable: Variable): Cell {
    return this.cells.get(variable) ?? takeAll(this.create(variable));
  }

  /** If they are not, the machine is told to set them up, with the pauses that `cellOf` cannot make. */
  areReady(variables: readonly Variable[]): boolean {
    if (this.startUp.isEager || variables.every((variable) => this.cells.has(variable))) return true;
    this.machine.setUp = this.createAll(variables);
    return false;
  }

  use(variable: Variable): Cell {
    const cell = this.cellOf(variable);
    if (this.used.has(variable)) return cell;
    const { machine } = this;
    const name = { code: variable.name };
    this.used.set(variable, machine.now);
    if (this.presumed.has(variable)) machine.distrust(name, ' is taken to have its initial value.');
    else if (this.startUp.doubted.has(variable)) {
      machine.distrust(name, ' is set up by code that was not all followed.');
    }
    return cell;
  }

  /** The variables that a call of one of the user's functions, which is not entered, could write. */
  writtenIn(func: Func): Cell[] {
    const { home } = func;
    if (!home) return [];
    const isProgram = this.startUp.isEager;
    // Elsewhere, making a cell runs an initialiser, and a later use of it is in doubt anyway.
    const named = isProgram || unreadIn(home.declaration).length > 0 ? variablesNamedFrom(home) : [];
    for (const variable of named) this.cellOf(variable);
    const source = sourceOf(home);
    const mayWrite = (variable: Variable): boolean =>
      isProgram || named.includes(variable) || source.includes(variable.name);
    return [...this.cells]
      .filter(([variable]) => variable.home?.pkg === home.pkg && mayWrite(variable))
      .filter(([, cell]) => isProgram || cell.shape.kind !== 'interface')
      .map(([, cell]) => cell);
  }

  /** For when an initialiser could not be followed. */
  havoc(variables: readonly Variable[]): void {
    for (const variable of variables) {
      const cell = this.cellOf(variable);
      cell.write(new Unknown(cell.shape, `in ${variable.name}`), ALWAYS);
    }
  }

  private *createAll(variables: readonly Variable[]): Steps<void> {
    for (const variable of variables) if (!this.cells.has(variable)) yield* this.create(variable);
  }

  private *create(variable: Variable): Steps<Cell> {
    const { machine } = this;
    const shape = machine.shapes.of(variable.type);
    const site = { kind: 'global', variable, node: variable.ident } as const;
    const cell = Cell.root(shape, { site, serial: machine.nextSerial(), born: ALWAYS }, zeroOf(shape));
    this.cells.set(variable, cell);
    const pkg = variable.home?.pkg;
    if (isEmbedded(variable)) {
      cell.write(new Unknown(shape, `in ${variable.name}`), ALWAYS);
      return cell;
    }
    if (pkg && machine.program.isOwn(pkg)) {
      if (!this.startUp.isEager) yield* this.initializeOwn(variable, pkg, cell);
      return cell;
    }
    const modelled = machine.program.toolkit.modelOfGlobal(machine, variable);
    if (modelled !== undefined) cell.value = modelled;
    else if (!pkg || !this.initializeInLibrary(variable, pkg)) {
      cell.write(new Unknown(shape, `in ${variable.name}`), ALWAYS);
    }
    return cell;
  }

  /** Only `main` and a test are known to run before any other code has changed it. */
  private *initializeOwn(variable: Variable, pkg: SourcePackage, cell: Cell): Steps<void> {
    const { example, program } = this.machine;
    const zero = cell.value;
    const isComplete = yield* this.startUp.initialize(variable, pkg);
    if (isComplete && (entryPointOf(program.root) || isSentinel(variable))) return;
    this.presumed.add(variable);
    const isUnset = !initializerOf(variable) && cell.value === zero && !cell.children;
    if (!isUnset || (isComplete && program.root.params.length === 0)) return;
    // Code that has not run is there to set it, so it is an input.
    const invented = example?.global(cell.shape, variable.name);
    cell.write(invented === undefined ? new Unknown(cell.shape, `in ${variable.name}`) : invented, ALWAYS);
  }

  /** Returns whether the variable's value is known. */
  private initializeInLibrary(variable: Variable, pkg: SourcePackage): boolean {
    const isOutside = talksToOutside(this.machine.program, variable);
    if (isOutside && !variable.name.startsWith('Err')) return false;
    const fn = initializerOf(variable);
    if (isOutside) return fn !== undefined && this.runOnce(fn);
    return (
      (!fn || this.runOnce(fn)) &&
      initFunctionsUsing(variable, { pkg, files: pkg.files }).every((func) => this.runOnce(func))
    );
  }

  /** Returns whether all of it was followed. An initialiser sets all the variables of its spec. */
  private runOnce(code: IrFunction | Func): boolean {
    if (!this.wasFollowed.has(code)) {
      this.wasFollowed.set(code, true);
      this.wasFollowed.set(code, takeAll(runBeforeStart(this.machine, code)) === 'followed');
    }
    return this.wasFollowed.get(code) ?? false;
  }
}

/** By their words, which broken code has too: those in a function, and in the nearest functions that it names. */
function variablesNamedFrom(start: Home): Variable[] {
  const variables = new Set<Variable>();
  const homes = new Set([start]);
  for (const home of homes) {
    for (const word of new Set(sourceOf(home).match(/[\p{L}_][\p{L}\d_]*/gu))) {
      const entity = lookupInPackage(start.pkg, word);
      if (entity?.kind === 'variable') variables.add(entity);
      if (entity?.kind === 'func' && entity.home && homes.size < MOST_FUNCTIONS_READ) homes.add(entity.home);
    }
  }
  return [...variables];
}

/** The compiler fills it from a file, which the trace does not read. */
function isEmbedded({ home, ident }: Variable): boolean {
  const text = home?.declaration.file.text ?? '';
  const directive = ident ? text.lastIndexOf('//go:embed ', ident.start) : -1;
  return directive >= 0 && /^(\s*\/\/.*\n)+\s*(var\s+)?$/.test(text.slice(directive, ident?.start));
}

function sourceOf({ declaration }: Home): string {
  return textOf(declaration.file, declaration);
}
