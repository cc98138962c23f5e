import type { IrFunction, Local, Place } from '../../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../../ir/visit';
import type { Func } from '../../types/entity';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Overlay } from '../memory/overlay';
import { Aggregate, Boxed, partOf, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { type Call, FuncValue } from './callable';
import { custodyOf } from './custody';
import { forEachHeld } from './held';
import type { Machine } from './machine';

const LONGEST_WINDOW = 64;

/** Whether the value is unknown or refers to memory that came from elsewhere. */
export function isSymbolic(given: Val): boolean {
  const value = settled(given);
  if (value instanceof Boxed) return isSymbolic(value.value);
  if (value instanceof SliceValue) return isSymbolic(value.array);
  if (value instanceof Aggregate) {
    return (
      value.rest !== undefined ||
      value.parts.slice(0, LONGEST_WINDOW).some((part) => isSymbolic(part ?? null))
    );
  }
  if (value instanceof Cell && !value.shape.isAggregate && value.read() instanceof Unknown) return true;
  if (value instanceof Cell || value instanceof GoMap) return value.origin.site.kind === 'foreign';
  return value instanceof Unknown;
}

/** Makes unknown all that code holding the values could write. Returns whether anything was known of it. */
export function havoc(machine: Machine, values: readonly Val[], source: string): boolean {
  const eraser = new Eraser(machine, source);
  for (const target of reachableFrom(machine, values)) {
    if (target instanceof Cell) eraser.erase(target);
    else if (target instanceof SliceValue) eraser.eraseWindow(target);
    else if (target instanceof GoMap) eraser.eraseMap(target);
    else if (target instanceof Channel) target.outside ??= source;
  }
  return eraser.erased;
}

/**
 * Gives values to a call that is not entered. A library may keep them in its results, in the receiver, or, where
 * there is neither, in its package. A later call that reaches one of those can then write them too.
 */
export function handOut(
  machine: Machine,
  call: Call,
  name: string,
  func: Func | undefined,
  values: readonly Val[],
): boolean {
  const custody = custodyOf(machine);
  const pkg = func?.home?.pkg;
  const forgot = havoc(machine, [...values, ...(pkg ? custody.keptBy(pkg) : [])], `after ${name}`);
  if (pkg && machine.program.isOwn(pkg)) return forgot;
  const { callee, args, site } = call;
  const isMethod = func
    ? func.receiver !== undefined
    : callee instanceof FuncValue && callee.target.kind === 'method';
  const [first = null] = args;
  const keeper = isMethod ? settled(first) : site.resultShapes.length === 0 && pkg;
  custody.entrust(`from ${name}`, args);
  // Slices are left out, since readers and writers must not keep theirs.
  const given = args.slice(isMethod ? 1 : 0).filter((arg) => !(arg instanceof SliceValue));
  if (keeper && typeof keeper === 'object') custody.entrust(keeper, given);
  return forgot;
}

function reachableFrom(machine: Machine, values: readonly Val[]): Set<Val> {
  const custody = custodyOf(machine);
  const seen = new Set<Val>();
  const add = (given: Val): void => {
    const value = settled(given);
    if (typeof value === 'object') seen.add(value instanceof Overlay ? value.beneath : value);
    if (given instanceof Unknown) seen.add(given);
  };
  values.forEach(add);
  for (const value of seen) {
    if (value === null || typeof value !== 'object') continue;
    custody.noteGiven(value, machine.now);
    custody.keptBy(value).forEach(add);
    if (value instanceof FuncValue && value.target.kind === 'closure') {
      const { instance, captures } = value.target;
      captures.forEach((cell, index) => {
        custody.noteGiven(cell, machine.now);
        add(mayAssign(instance.fn, instance.fn.captures[index]) ? cell : cell.read());
      });
    } else if (!(value instanceof Boxed && isConstantError(value))) {
      forEachHeld(value, machine.now, add);
    }
  }
  machine.budget.spend(seen.size);
  return seen;
}

/** Whether a closure, or one inside it, assigns a variable that it captures or takes its address. */
function mayAssign(fn: IrFunction, capture: Local | undefined): boolean {
  const isInside = (place: Place): boolean => {
    const root = rootOf(place);
    return root.kind === 'local' && root.local === capture;
  };
  const stores = operationsOf(fn).flatMap((operation) =>
    operation.kind === 'assign' ? operation.stores : [],
  );
  if (!capture || stores.some(({ target }) => isInside(target))) return true;
  return valuesOf(fn).some((value) => {
    if (value.kind === 'address') return isInside(value.place);
    const index = value.kind === 'closure' ? value.captured.indexOf(capture) : -1;
    return value.kind === 'closure' && index >= 0 && mayAssign(value.fn, value.fn.captures[index]);
  });
}

/** The errors that `errors.New` and `fmt.Errorf` make never change. */
function isConstantError({ shape }: Boxed): boolean {
  return shape.kind === 'pointer' && shape.element.type.kind === 'named' && !shape.element.type.entity.home;
}

class Eraser {
  erased = false;

  constructor(
    private readonly machine: Machine,
    private readonly source: string,
  ) {}

  erase(cell: Cell): void {
    if (isBlank(cell.read())) return;
    if (cell.shape.kind === 'struct') {
      for (const index of cell.shape.fields.keys()) {
        if (!cell.isPending(index) && !isBlank(cell.readPart(index))) this.erase(cell.part(index));
      }
    } else if (!isLock(cell) && cell.shape.model !== 'reflect.rtype') {
      cell.write(new Unknown(cell.shape, this.source), this.machine.now);
      this.erased = true;
    }
  }

  /** Its capacity counts, since an append writes there. */
  eraseWindow({ array, offset, capacity }: SliceValue): void {
    if (capacity > LONGEST_WINDOW) this.erase(array);
    else for (let index = 0; index < capacity; index++) this.erase(array.part(offset + index));
  }

  eraseMap(map: GoMap): void {
    const { machine } = this;
    this.erased ||= map.unseen.value === undefined;
    map.unseen.set(map.unseen.value ?? this.source, machine.now);
    map.absent.clear();
    map.length = undefined;
    for (const entry of map.live.values()) entry.present = machine.unknown(machine.shapes.basic('bool'));
  }
}

/** Code that takes a lock gives it back. */
function isLock({ shape }: Cell): boolean {
  return shape.model === 'sync.Mutex' || shape.model === 'sync.RWMutex';
}

/** Nothing has been learnt about it, so there is nothing to forget, and a picture would show no change. */
function isBlank(value: Val): boolean {
  if (!(value instanceof Unknown) || value.value !== undefined || value.array) return false;
  if (value.answers ?? value.length ?? value.relation) return false;
  return [...value.seenParts().keys()].every((index) => isBlank(partOf(value, value.shape, index)));
}
