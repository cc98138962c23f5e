/**
 * A collector is a slice variable that is built up by `s = append(s, …)`, and has its array to itself until one
 * statement hands it on. From Go 1.26, gc starts it on the stack, and moves it to the heap at that statement.
 */
import { MemoTable, remember } from '../base/memo';
import type {
  Append,
  Assign,
  BasicBlock,
  Callee,
  IrFunction,
  Local,
  Loop,
  Place,
  Return,
  Value,
} from '../ir/ir';
import { isLoadOf } from '../ir/same';
import { operationsOf, rootOf, valuesOf } from '../ir/visit';
import type { Func } from '../types/entity';

export interface Collector {
  readonly local: Local;
  readonly appends: readonly Append[];
  /** Undefined where it is a call, which hands the variable on to a parameter if it is inlined. */
  readonly handOver: Assign | Return | undefined;
  /** The code can tell its capacity, which the move must therefore keep. */
  readonly showsCapacity: boolean;
  /** False where it depends on what is inlined: for a parameter, and for a variable that is passed to a function. */
  readonly isCertain: boolean;
}

/** A single append, outside a loop, is not worth a buffer to the compiler. */
const LEAST_WEIGHT = 2;

const collectors = new MemoTable<IrFunction, readonly Collector[]>();

export function collectorsOf(fn: IrFunction): readonly Collector[] {
  return remember(collectors, fn, findCollectors);
}

function findCollectors(fn: IrFunction): Collector[] {
  const grown = new Set<Local>();
  for (const operation of operationsOf(fn)) {
    for (const { target, value } of operation.kind === 'assign' ? operation.stores : []) {
      if (target.kind === 'local' && value.kind === 'append') grown.add(target.local);
    }
  }
  return [...grown]
    .filter(({ role, addressed }) => !addressed && role !== 'temporary' && role !== 'capture')
    .flatMap((local) => new Uses(fn, local).collector() ?? []);
}

/** Sorts the uses of one variable. Any that is not known to keep its array private rules it out. */
class Uses {
  private readonly understood = new Set<Value>();
  private readonly appends: Append[] = [];
  private readonly handOvers: (Assign | Return)[] = [];
  private readonly passes: { readonly callee: Func | Callee; readonly isInLoop: boolean }[] = [];
  private weight = 0;
  private declaredAtDepth = 0;
  private showsCapacity = false;
  private isRuledOut = false;

  constructor(
    private readonly fn: IrFunction,
    private readonly local: Local,
  ) {}

  collector(): Collector | undefined {
    const { fn, local, appends, handOvers, understood } = this;
    for (const block of fn.blocks) this.readBlock(block);
    for (const value of valuesOf(fn)) this.readValue(value);
    const [handOver] = handOvers;
    const isHandedOn = handOver ? handOvers.length === 1 : this.hasLonePass();
    if (!isHandedOn || this.weight < LEAST_WEIGHT || this.isRuledOut) return undefined;
    if (valuesOf(fn).some((value) => isLoadOf(value, local) && !understood.has(value))) return undefined;
    const isPassed = this.passes.length > 0;
    const isCertain = !isPassed && !fn.params.includes(local);
    return { local, appends, handOver, showsCapacity: this.showsCapacity || isPassed, isCertain };
  }

  /** Calls of one function are all inlined, or none is. */
  private hasLonePass(): boolean {
    return this.passes.some(
      (pass) =>
        !pass.isInLoop && this.passes.every((other) => other === pass || other.callee !== pass.callee),
    );
  }

  private readBlock({ instructions, terminator, loop }: BasicBlock): void {
    const depth = depthOf(loop);
    for (const instruction of instructions) {
      if (instruction.kind === 'assign') this.readAssign(instruction, depth);
      if (instruction.kind !== 'call' || instruction.callee.kind === 'builtin') continue;
      const callee = instruction.callee.kind === 'function' ? instruction.callee.func : instruction.callee;
      for (const arg of instruction.args) {
        if (this.accept(arg)) this.passes.push({ callee, isInLoop: depth > this.declaredAtDepth });
      }
    }
    if (terminator.kind !== 'return' || this.local.role !== 'result') return;
    const { node } = terminator;
    if (node.kind === 'ReturnStmt' && node.results.length === 0) this.handOn(terminator, depth);
  }

  private readAssign(assign: Assign, depth: number): void {
    for (const { target, value, declares } of assign.stores) {
      this.acceptIndexed(target);
      // Of a temporary, the only kind that takes the variable itself is the subject of a range loop.
      if (this.accept(value) && assign.form !== 'temporary') this.handOn(assign, depth);
      if (target.kind !== 'local' || target.local !== this.local || assign.form === 'return') continue;
      if (declares) this.declaredAtDepth = depth;
      this.readNewValue(value, depth);
    }
  }

  private readNewValue(value: Value, depth: number): void {
    if (value.kind === 'append' && this.accept(value.base)) {
      this.appends.push(value);
      this.weight += 1 + depth - this.declaredAtDepth;
    } else if (
      value.kind === 'sliceLiteral' ||
      (value.kind === 'slice' && !value.max && this.accept(value.operand))
    ) {
      this.showsCapacity = true;
    } else if (value.kind !== 'zero' || value.node.kind === 'CallExpr') {
      this.isRuledOut = true;
    }
  }

  private readValue(value: Value): void {
    if (value.kind === 'load') this.acceptIndexed(value.place);
    if (value.kind !== 'intrinsic' || (value.name !== 'len' && value.name !== 'cap')) return;
    if (value.operands.some((operand) => this.accept(operand)) && value.name === 'cap') {
      this.showsCapacity = true;
    }
  }

  private handOn(operation: Assign | Return, depth: number): void {
    this.handOvers.push(operation);
    if (depth > this.declaredAtDepth) this.isRuledOut = true;
  }

  private acceptIndexed(place: Place): void {
    const root = rootOf(place);
    if (root.kind === 'sliceElement') this.accept(root.slice);
  }

  /** Returns whether the value is the variable. */
  private accept(value: Value): boolean {
    const isVariable = isLoadOf(value, this.local);
    if (isVariable) this.understood.add(value);
    return isVariable;
  }
}

function depthOf(loop: Loop | undefined): number {
  return loop ? 1 + depthOf(loop.parent) : 0;
}
