import { MemoTable, remember } from '../base/memo';
import type { Assign, Instruction, IrFunction, Place, Terminator } from '../ir/ir';
import { operandsOf, operandsOfPlace, rootOf } from '../ir/visit';
import type { Func } from '../types/entity';
import { GraphBuilder } from './builder';
import { flowCall, flowIteration } from './calls';
import { connectCaptures } from './captures';
import { type Callback, type Flow, type FlowGraph, heap, into } from './graph';
import { isHugeVariable } from './limits';
import { isSelfAssignment } from './self-assignment';
import { flowPointerArithmetic, flowValue, forceToHeap, isHeaderData } from './values';

/** A graph rests on one body and on the headers of others, so it lasts as long as its function's IR. */
const graphs = new MemoTable<IrFunction, FlowGraph>();
const graphsByCallback = new MemoTable<IrFunction, WeakMap<Func, FlowGraph>>();

/** For a func literal, the graph of the declaration that it is in. */
export function flowGraphOf(fn: IrFunction): FlowGraph {
  return fn.parent ? flowGraphOf(fn.parent) : remember(graphs, fn, buildGraph);
}

/** The graph of a function as it is once inlined into a call that passes it a known function. */
export function inlinedFlowGraphOf(fn: IrFunction, callback: Callback): FlowGraph {
  const byCallback = remember(graphsByCallback, fn, () => new WeakMap());
  return remember(byCallback, callback.value.func, () => buildGraph(fn, callback));
}

function buildGraph(fn: IrFunction, callback?: Callback): FlowGraph {
  const b = new GraphBuilder(fn, callback);
  // Reading a body adds the literals in it to the list.
  for (const frame of b.unread) {
    for (const { loop, instructions, terminator } of b.definitions.blocksOf(frame.fn)) {
      b.moveTo(frame, loop);
      for (const instruction of instructions) flowOperation(b, instruction);
      flowOperation(b, terminator);
    }
  }
  connectCaptures(b);
  for (const site of b.graph.variables.values()) {
    if (site.local && isHugeVariable(site.local, b.target)) forceToHeap(b, site, 'tooLarge');
  }
  return b.graph;
}

function flowOperation(b: GraphBuilder, operation: Instruction | Terminator): void {
  switch (operation.kind) {
    case 'assign':
      return flowAssignment(b, operation);
    case 'call':
      return flowCall(b, operation);
    case 'probe':
      return flowValue(b, operation.source, into(b.siteOf(operation.results[0], operation.node)));
    case 'send':
      flowValue(b, operation.channel, undefined);
      return flowValue(b, operation.value, into(heap, { kind: 'send', node: operation.node }));
    case 'select':
      for (const selectCase of operation.cases) flowOperation(b, selectCase.operation);
      return;
    case 'iterate':
      if (operation.iteration.over === 'function') flowIteration(b, operation.iteration);
      return;
    default:
      for (const operand of operandsOf(operation)) flowValue(b, operand, undefined);
  }
}

function flowAssignment(b: GraphBuilder, assignment: Assign): void {
  if (assignment.form === 'renew') return;
  for (const store of assignment.stores) {
    const flow = flowInto(b, assignment, store.target);
    if (isHeaderData(store.target)) flowPointerArithmetic(b, store.value, flow);
    else flowValue(b, store.value, isSelfAssignment(store) ? undefined : flow);
  }
}

/** The compiler does not follow pointers: a store through any of them counts as a store to the heap. */
function flowInto(b: GraphBuilder, { node, form }: Assign, place: Place): Flow {
  const root = rootOf(place);
  for (const operand of operandsOfPlace(place)) {
    const isKey = root.kind === 'mapEntry' && operand === root.key;
    flowValue(b, operand, isKey ? into(heap, { kind: 'map', node }) : undefined);
  }
  const sink = root.kind === 'local' ? b.use(root.local, place.node) : heap;
  if (form === 'temporary') return into(sink);
  return into(sink, { kind: form === 'return' ? 'return' : 'store', node, place });
}
