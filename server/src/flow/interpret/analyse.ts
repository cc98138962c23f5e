import type { MemoKey } from '../../base/memo';
import type { BasicBlock, Instruction, IrFunction, Local, Value } from '../../ir/ir';
import { zero } from '../../ir/make';
import { settingsOf } from '../../ir/settings';
import { kindOf } from '../../types/shape';
import { withinBudget } from '../budget';
import type { FlowEvent, Operation } from '../events';
import { type Contents, NOTHING, only } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import type { Space } from '../memory/space';
import { READABLE, type State } from '../memory/state';
import { executeInstructions } from './execute';
import { type Callees, Machine } from './machine';
import { type BlockFacts, solve } from './solve';

/** What holds on every path through one function. */
export interface Facts extends MemoKey {
  readonly fn: IrFunction;
  readonly space: Space;
  /** False for a function so tangled that the analysis gave up. It then has no events, and every value is unknown. */
  readonly complete: boolean;
  /** In the order of the blocks. */
  readonly events: readonly FlowEvent[];
  readonly byKind: EventsByKind;
  /** By block id; undefined for a block that comes only after calls that never return. */
  readonly blocks: readonly (BlockFacts | undefined)[];
  /** Whether the operation does something that its events do not say. */
  isImpure(operation: Operation): boolean;
  /** Whether any operation does. */
  readonly hasImpureOperation: boolean;
  contentsOf(value: Value): Contents;
  /** All memory just before an instruction, or before the block's terminator. */
  stateBefore(block: BasicBlock, instruction: Instruction | undefined): State | undefined;
}

export type EventsByKind = { readonly [Kind in FlowEvent['kind']]: Extract<FlowEvent, { kind: Kind }>[] };

export function analyse(fn: IrFunction, callees: Callees): Facts {
  const [entry] = fn.blocks;
  if (!entry) throw new Error(`${fn.name} has no entry block`);
  const m = new Machine(fn, callees, entry);
  enter(m);
  const solved = withinBudget(fn, () => solve(m));
  const blocks = solved ?? [];

  const byKind: EventsByKind = {
    read: [],
    write: [],
    keep: [],
    call: [],
    append: [],
    signal: [],
    nil: [],
    join: [],
    exit: [],
  };
  const events: FlowEvent[] = [];
  for (const block of blocks) {
    for (const event of block?.events ?? []) {
      event.index = events.length;
      events.push(event);
      const ofKind: FlowEvent[] = byKind[event.kind];
      ofKind.push(event);
    }
  }
  return {
    memos: undefined,
    fn,
    space: m.space,
    complete: solved !== undefined,
    events,
    byKind,
    blocks,
    isImpure: (operation) => m.impureOperations.has(operation),
    hasImpureOperation: m.impureOperations.size > 0,
    contentsOf: (value) => (solved ? (m.contents.get(value) ?? NOTHING) : m.unknown),
    stateBefore(block, instruction) {
      const start = blocks[block.id]?.entry;
      if (!start) return undefined;
      m.state = start.fork();
      executeInstructions(m, block, instruction);
      return m.ended ? undefined : m.state;
    },
  };
}

function enter(m: Machine): void {
  const { fn, space } = m;
  for (const param of fn.params) {
    const object = space.variable(param);
    m.create(object, holdsReferences(param.type) ? only(space.symbol(object.root)) : NOTHING);
  }
  for (const capture of fn.captures) {
    const initial = unchangingZeroOf(fn, capture);
    if (initial) {
      m.state.put({
        object: space.variable(capture),
        contents: only(space.nil(initial)),
        exposure: READABLE,
      });
    }
  }
  for (const result of fn.results) {
    const name = result.variable?.ident;
    const isNamedReference = name && holdsReferences(result.type);
    m.create(space.variable(result), isNamedReference ? only(space.nil(zero(result.type, name))) : NOTHING);
  }
}

/** A captured pointer or map that is declared without a value, and never given one, is nil whenever the closure runs. */
function unchangingZeroOf(fn: IrFunction, { variable, type }: Local): Value | undefined {
  if (variable?.role !== 'local' || !['pointer', 'map'].includes(kindOf(type))) return undefined;
  const { stores, addressTaken } = settingsOf(fn, variable);
  const [declaration, other] = stores;
  return declaration?.store.value.kind === 'zero' && !other && !addressTaken
    ? declaration.store.value
    : undefined;
}
