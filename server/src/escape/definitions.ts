import { MemoTable, remember } from '../base/memo';
import type { BasicBlock, Convert, IrFunction, Local, Value } from '../ir/ir';
import { forEachValue, rootOf, successorsOf } from '../ir/visit';
import type { Node } from '../syntax/ast';
import { categoryOf } from '../types/basics';
import { compare } from '../types/constant';
import { identical } from '../types/identity';
import { coreType, isInterface } from '../types/shape';
import type { Type } from '../types/type';
import { type Callback, keyOf, type VariableKey } from './graph';

interface History {
  readonly values: Value[];
  /** The statements that assign it, or a part of it, after its declaration. */
  readonly reassignments: Node[];
  readonly addresses: Node[];
}

const definitions = new MemoTable<IrFunction, Definitions>();

/** A conversion to or from a string gives new memory, and any other gives the same value. */
export function makesBytes({ type, operand }: Convert): boolean {
  return (categoryOf(coreType(type)) === 'string') !== (categoryOf(coreType(operand.type)) === 'string');
}

/** For a func literal, those of the declaration that it is in. */
export function definitionsOf(fn: IrFunction): Definitions {
  return fn.parent
    ? definitionsOf(fn.parent)
    : remember(definitions, fn, () => new Definitions(fn, undefined));
}

/** What the compiler knows before it looks for escapes: which code is live, and what each local is given. */
export class Definitions {
  private readonly histories = new Map<VariableKey, History>();
  private readonly liveBlocks = new Map<IrFunction, BasicBlock[]>();
  private readonly boundParam: Local | undefined;

  constructor(fn: IrFunction, callback: Callback | undefined) {
    this.boundParam = callback && fn.params[callback.index];
    if (callback && this.boundParam) this.historyOf(this.boundParam).values.push(callback.value);
    this.read(fn);
  }

  /** Without those that a constant condition rules out. */
  blocksOf(fn: IrFunction): readonly BasicBlock[] {
    return this.liveBlocks.get(fn) ?? [];
  }

  historyOf(local: Local): History {
    return remember(this.histories, keyOf(local), () => ({ values: [], reassignments: [], addresses: [] }));
  }

  /** Sees through variables that are set once, where they are declared. */
  staticValue(value: Value): Value {
    let current = value;
    for (;;) {
      const source = this.sourceOf(current);
      if (!source) return current;
      current = source;
    }
  }

  /** The type in an interface, when every assignment gives it the same one or nil. */
  concreteType(value: Value): Type | undefined {
    const types: Type[] = [];
    const candidates = new Set([value]);
    for (const candidate of candidates) {
      if (candidate.kind === 'zero') continue;
      if (!isInterface(candidate.type)) types.push(candidate.type);
      else if ('operand' in candidate) candidates.add(candidate.operand);
      else {
        const values = this.visibleHistory(candidate)?.values ?? [];
        if (values.length === 0) return undefined;
        for (const assigned of values) candidates.add(assigned);
      }
    }
    const [first] = types;
    return first && types.every((type) => identical(type, first)) ? first : undefined;
  }

  private sourceOf(value: Value): Value | undefined {
    if (value.kind === 'convert') return makesBytes(value) ? undefined : value.operand;
    const history = this.visibleHistory(value);
    return history?.values.length === 1 && history.reassignments.length === 0 ? history.values[0] : undefined;
  }

  /** For a load of a local that only this function's assignments can change. */
  private visibleHistory(value: Value): History | undefined {
    if (value.kind !== 'load' || value.place.kind !== 'local') return undefined;
    const { local } = value.place;
    if (local.variable && local.variable.role !== 'local' && local !== this.boundParam) return undefined;
    const history = this.historyOf(local);
    return history.addresses.length === 0 ? history : undefined;
  }

  private read(fn: IrFunction): void {
    const live = new Set(fn.blocks.slice(0, 1));
    const blocks: BasicBlock[] = [];
    this.liveBlocks.set(fn, blocks);
    for (const block of fn.blocks) {
      if (!live.has(block)) continue;
      blocks.push(block);
      this.readBlock(block);
      for (const successor of this.liveSuccessors(block)) live.add(successor);
    }
  }

  private readBlock({ instructions, terminator }: BasicBlock): void {
    for (const operation of [...instructions, terminator]) {
      forEachValue(operation, (value) => this.readValue(value));
      if (operation.kind !== 'assign' || operation.form === 'renew') continue;
      for (const { target, value, declares } of operation.stores) {
        const root = rootOf(target);
        if (root.kind !== 'local') continue;
        const history = this.historyOf(root.local);
        history.values.push(value);
        if (!declares && operation.form !== 'temporary') history.reassignments.push(operation.node);
      }
    }
  }

  private readValue(value: Value): void {
    if (value.kind === 'closure' && !this.liveBlocks.has(value.fn)) this.read(value.fn);
    const root = value.kind === 'address' ? rootOf(value.place) : undefined;
    if (root?.kind === 'local') this.historyOf(root.local).addresses.push(value.node);
  }

  private liveSuccessors(block: BasicBlock): BasicBlock[] {
    const { terminator } = block;
    const holds = terminator.kind === 'branch' ? this.constantCondition(terminator.condition) : undefined;
    if (terminator.kind !== 'branch' || holds === undefined) return successorsOf(block);
    return [holds ? terminator.whenTrue : terminator.whenFalse];
  }

  private constantCondition(condition: Value): boolean | undefined {
    if (condition.kind === 'constant') return condition.value.kind === 'bool' && condition.value.value;
    if (condition.kind !== 'binary' || condition.operator !== '==') return undefined;
    // A switch holds its tag in a temporary.
    const { left, right } = condition;
    const isTag = left.kind === 'load' && left.place.kind === 'local' && !left.place.local.variable;
    const tag = isTag ? this.sourceOf(left) : undefined;
    return tag?.kind === 'constant' && right.kind === 'constant'
      ? compare('==', tag.value, right.value)
      : undefined;
  }
}
