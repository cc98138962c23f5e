import type { Node } from '../syntax/ast';
import type { Variable } from '../types/entity';
import type { TypeFault } from '../types/fault';
import type { TypeInfo } from '../types/info';
import type { Type } from '../types/type';
import type { BasicBlock, Instruction, IrFunction, Iteration, Local, Loop, Terminator, Value } from './ir';
import { load, localPlace } from './make';
import { successorsOf } from './visit';

/** A statement that `break` or `continue` can name. */
export interface JumpScope {
  readonly label: string | undefined;
  readonly breakTo: BasicBlock;
  readonly continueTo?: BasicBlock;
  readonly iteration?: Iteration;
}

/** The state of one function while it is lowered. */
export class Builder {
  readonly info: TypeInfo;
  readonly faults: ReadonlyMap<Node, TypeFault>;
  /** The parent's locals that `fn.captures` stand for. */
  readonly captured: Local[] = [];
  readonly jumpScopes: JumpScope[] = [];
  loop: Loop | undefined;
  /** The loop whose header is declaring variables. */
  declaringLoop: Loop | undefined;
  fallthroughTo: BasicBlock | undefined;
  /** The statement or header expression that is being lowered. */
  evaluating: Node | undefined;
  /** The last call or receive in it, once that has been looked for. */
  lastEffect: { readonly within: Node; readonly node: Node | undefined } | undefined;

  private readonly entry = this.newBlock();
  private current = this.entry;
  private readonly localsByVariable = new Map<Variable, Local>();
  private readonly labels = new Map<string, BasicBlock>();

  constructor(
    readonly fn: IrFunction,
    private readonly parent: Builder | undefined,
  ) {
    this.info = fn.info;
    // A library is taken to compile.
    const faults = fn.home.pkg.origin === 'workspace' ? fn.info.faults : [];
    this.faults = parent?.faults ?? new Map(faults.map((fault) => [fault.node, fault]));
  }

  newBlock(): BasicBlock {
    return {
      id: -1,
      instructions: [],
      terminator: { kind: 'unreachable' },
      predecessors: [],
      loop: undefined,
    };
  }

  labelBlock(name: string): BasicBlock {
    const block = this.labels.get(name) ?? this.newBlock();
    this.labels.set(name, block);
    return block;
  }

  start(block: BasicBlock): void {
    block.loop = this.loop;
    this.current = block;
  }

  /** Ends the current block. What is emitted before the next `start` is unreachable. */
  terminate(terminator: Terminator): void {
    this.current.terminator = terminator;
    this.current = this.newBlock();
  }

  jump(target: BasicBlock): void {
    this.terminate({ kind: 'jump', target });
  }

  continueAt(block: BasicBlock): void {
    this.jump(block);
    this.start(block);
  }

  emit(instruction: Instruction): void {
    this.current.instructions.push(instruction);
  }

  step(node: Node, evaluating = node): void {
    this.evaluating = evaluating;
    this.emit({ kind: 'step', node });
  }

  declare(variable: Variable, role: Local['role']): Local {
    const local = this.addLocal(variable.type, role, variable, undefined);
    this.localsByVariable.set(variable, local);
    return local;
  }

  /** The local for a variable in scope, captured from the enclosing function if need be. */
  localOf(variable: Variable): Local {
    const known = this.localsByVariable.get(variable);
    if (known) return known;
    if (!this.parent) return this.declare(variable, 'variable');
    const outer = this.parent.localOf(variable);
    outer.addressed = true;
    const capture = this.declare(variable, 'capture');
    this.captured.push(outer);
    this.fn.captures.push(capture);
    return capture;
  }

  temporary(type: Type, node: Node): Local {
    return this.addLocal(type, 'temporary', undefined, node);
  }

  setTemporary(local: Local, value: Value): void {
    const store = { target: localPlace(local, value.node), value, declares: false };
    this.emit({ kind: 'assign', node: value.node, stores: [store], form: 'temporary' });
  }

  /** Evaluates the value now, into a temporary. */
  hold(value: Value): Local {
    const local = this.temporary(value.type, value.node);
    this.setTemporary(local, value);
    return local;
  }

  held(value: Value): Value {
    return load(localPlace(this.hold(value), value.node));
  }

  /** Numbers the reachable blocks and links them to their predecessors. */
  finish(): IrFunction {
    const { blocks } = this.fn;
    for (const block of postorder(this.entry).reverse()) {
      block.id = blocks.length;
      blocks.push(block);
      for (const successor of successorsOf(block)) {
        if (successor.predecessors.length === 0) successor.predecessors = [block];
        else successor.predecessors.push(block);
      }
    }
    return this.fn;
  }

  private addLocal(type: Type, role: Local['role'], variable?: Variable, node?: Node): Local {
    const loop = role === 'variable' ? this.declaringLoop : undefined;
    const local = { id: this.fn.locals.length, type, role, variable, node, loop, addressed: false };
    this.fn.locals.push(local);
    return local;
  }
}

/** Takes the last successor first, so that the reverse follows the order of the source. */
function postorder(entry: BasicBlock): BasicBlock[] {
  const order: BasicBlock[] = [];
  const seen = new Set([entry]);
  const stack = [{ block: entry, pending: successorsOf(entry) }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.pending.pop();
    if (!next) {
      order.push(top.block);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ block: next, pending: successorsOf(next) });
    }
  }
  return order;
}
