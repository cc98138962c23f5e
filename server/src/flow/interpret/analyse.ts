import type { BasicBlock, Instruction, IrFunction, Local, Value } from '../../ir/ir';
import { zero } from '../../ir/make';
import { settingsOf } from '../../ir/settings';
import { kindOf } from '../../types/shape';
import type { MemoKey } from '../../workspace/memo';
import type { FlowEvent, Operation } from '../events';
import { type Contents, NOTHING, only } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import type { Space } from '../memory/space';
import { READABLE, type State } from '../memory/state';
import { executeBlock, executeInstructions } from './execute';
import { type Callees, Machine } from './machine';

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
  acts(operation: Operation): boolean;
  /** Whether any operation does. */
  readonly actsAtAll: boolean;
  contentsOf(value: Value): Contents;
  /** All memory just before an instruction, or before the block's terminator. */
  stateBefore(block: BasicBlock, instruction: Instruction | undefined): State | undefined;
}

export type EventsByKind = { readonly [Kind in FlowEvent['kind']]: Extract<FlowEvent, { kind: Kind }>[] };

export interface BlockFacts {
  readonly events: readonly FlowEvent[];
  readonly entry: State;
  /** A call that never returns cuts it off from its successors. */
  readonly ended: boolean;
}

/** The events that one function may cost, over all rounds. Counting them, and not time, keeps results repeatable. */
const EVENTS_PER_INSTRUCTION = 60;
const SPARE_EVENTS = 20_000;
const COMPARISONS_PER_EVENT = 200;

/** Runs the function's blocks until no state widens any more. */
export function analyse(fn: IrFunction, callees: Callees): Facts {
  const [entry] = fn.blocks;
  if (!entry) throw new Error(`${fn.name} has no entry block`);
  const m = new Machine(fn, callees, entry);
  enter(m);
  const solved = solve(m);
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
    acts: (operation) => m.acting.has(operation),
    actsAtAll: m.acting.size > 0,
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

function solve(m: Machine): (BlockFacts | undefined)[] | undefined {
  const { blocks } = m.fn;
  const solved: (BlockFacts | undefined)[] = blocks.map(() => undefined);
  const entries: (State | undefined)[] = [m.state];
  const stale = blocks.map((block) => block.id === 0);
  let next = 0;
  let budget = blocks.reduce(
    (sum, { instructions }) => sum + EVENTS_PER_INSTRUCTION * instructions.length,
    SPARE_EVENTS,
  );
  const flow = (target: BasicBlock, state: State): void => {
    const entry = target.predecessors.length > 1 ? entries[target.id] : undefined;
    if (entry && !entry.absorb(state)) return;
    entries[target.id] = entry ?? state.fork();
    stale[target.id] = true;
    next = Math.min(next, target.id);
  };
  while (next < blocks.length) {
    const block = blocks[next++];
    const entry = block && entries[block.id];
    if (block && entry && stale[block.id]) {
      stale[block.id] = false;
      m.state = entry.fork();
      executeBlock(m, block, flow);
      solved[block.id] = { events: m.events, entry, ended: m.ended };
      budget -= m.events.length + 1;
      if (budget < m.space.comparisons / COMPARISONS_PER_EVENT) return undefined;
    }
    if (next === blocks.length && m.weakened) {
      m.weakened = false;
      next = blocks.findIndex((candidate) => candidate.predecessors.some(({ id }) => id >= candidate.id));
      if (next < 0) break;
      stale.fill(true, next);
    }
  }
  return solved;
}
