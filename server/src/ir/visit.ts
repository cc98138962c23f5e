import { MemoTable, remember } from '../base/memo';
import type { Node } from '../syntax/ast';
import type {
  Address,
  BasicBlock,
  Call,
  DerefPlace,
  GlobalPlace,
  Instruction,
  IrFunction,
  Local,
  LocalPlace,
  MapEntry,
  Place,
  SliceElement,
  Terminator,
  Value,
} from './ir';

export type RootPlace = LocalPlace | GlobalPlace | DerefPlace | SliceElement | MapEntry;

interface PlacedOperation {
  readonly block: BasicBlock;
  readonly operation: Instruction | Terminator;
}

const NONE: readonly never[] = [];
const operationLists = new MemoTable<IrFunction, (Instruction | Terminator)[]>();
const valueLists = new MemoTable<IrFunction, Value[]>();
const operationsByValue = new MemoTable<IrFunction, Map<Value, PlacedOperation>>();

/** The variable, or the thing behind a reference, that the place is a field or array element of. */
export function rootOf(place: Place): RootPlace {
  let current = place;
  while (current.kind === 'field' || current.kind === 'element') current = current.base;
  return current;
}

export function successorsOf({ terminator }: BasicBlock): BasicBlock[] {
  switch (terminator.kind) {
    case 'jump':
      return [terminator.target];
    case 'branch':
      return [terminator.whenTrue, terminator.whenFalse];
    case 'next':
      return [terminator.body, terminator.done];
    case 'select': {
      const targets = terminator.cases.map(({ target }) => target);
      return terminator.otherwise ? [...targets, terminator.otherwise] : targets;
    }
    case 'return':
    case 'unreachable':
      return [];
  }
}

/** Without the marks between steps. */
export function operationsOf(fn: IrFunction): readonly (Instruction | Terminator)[] {
  return remember(operationLists, fn, listOperations);
}

/** The values that it evaluates directly, those that locate an assignment's targets included. */
export function operandsOf(operation: Instruction | Terminator): readonly Value[] {
  switch (operation.kind) {
    case 'assign': {
      const values = operation.stores.map(({ value }) => value);
      if (operation.form === 'update') return values;
      const located = operation.stores.flatMap(({ target }) => operandsOfPlace(target));
      return located.length === 0 ? values : [...located, ...values];
    }
    case 'evaluate':
      return [operation.value];
    case 'probe':
      return [operation.source];
    case 'call':
      return operation.callee.kind === 'indirect'
        ? [operation.callee.value, ...operation.args]
        : operation.args;
    case 'send':
      return [operation.channel, operation.value];
    case 'receive':
      return [operation.channel];
    case 'branch':
      return [operation.condition];
    case 'select':
      return operation.cases.flatMap((selectCase) => operandsOf(selectCase.operation));
    default:
      return NONE;
  }
}

/** With the elements of a slice literal, such as packed variadic arguments, in its place. */
export function unpackedArguments({ args }: Call): Value[] {
  return args.flatMap((arg) => (arg.kind === 'sliceLiteral' ? operandsOfValue(arg) : [arg]));
}

/** The temporaries that it sets, other than by an assignment. */
export function resultsOf(operation: Instruction | Terminator): readonly Local[] {
  switch (operation.kind) {
    case 'call':
    case 'probe':
    case 'receive':
      return operation.results;
    case 'next':
      return operation.iteration.results;
    case 'select':
      return operation.cases.flatMap((selectCase) => resultsOf(selectCase.operation));
    default:
      return NONE;
  }
}

/** The pointers, slices, maps and indices that locate a place. */
export function operandsOfPlace(place: Place): readonly Value[] {
  switch (place.kind) {
    case 'local':
    case 'global':
      return NONE;
    case 'field':
      return operandsOfPlace(place.base);
    case 'element':
      return [...operandsOfPlace(place.base), place.index];
    case 'deref':
      return [place.pointer];
    case 'sliceElement':
      return [place.slice, place.index];
    case 'mapEntry':
      return [place.map, place.key];
  }
}

/** The values that a value is computed from, in order of evaluation. */
export function operandsOfValue(value: Value): readonly Value[] {
  switch (value.kind) {
    case 'load':
    case 'address':
      return operandsOfPlace(value.place);
    case 'unary':
    case 'convert':
    case 'box':
    case 'assert':
      return [value.operand];
    case 'binary':
      return [value.left, value.right];
    case 'slice':
      return [value.operand, value.low, value.high, value.max].filter((operand) => operand !== undefined);
    case 'stringIndex':
      return [value.operand, value.index];
    case 'composite':
    case 'sliceLiteral':
      return value.parts.map((part) => part.value);
    case 'allocate':
      return [value.initial];
    case 'mapLiteral':
      return value.entries.flatMap((entry) => [entry.key, entry.value]);
    case 'make':
      return value.sizes;
    case 'append':
      return [value.base, ...(value.spread ? [value.spread] : value.elements)];
    case 'methodValue':
      return [value.receiver];
    case 'intrinsic':
    case 'unknown':
      return value.operands;
    default:
      return NONE;
  }
}

/** Visits every value in the trees of an operation, each before its operands. */
export function forEachValue(operation: Instruction | Terminator, visit: (value: Value) => void): void {
  for (const operand of operandsOf(operation)) forEachValueIn(operand, visit);
}

export function forEachValueIn(value: Value, visit: (value: Value) => void): void {
  visit(value);
  for (const operand of operandsOfValue(value)) forEachValueIn(operand, visit);
}

/** Every value in a function, literals inside it aside. */
export function valuesOf(fn: IrFunction): readonly Value[] {
  return remember(valueLists, fn, listValues);
}

/** What a trace takes a step for. `operationsOf` leaves these marks out. */
export function statementsOf({ blocks }: IrFunction): Node[] {
  return blocks.flatMap(({ instructions }) =>
    instructions.flatMap((each) => (each.kind === 'step' ? [each.node] : [])),
  );
}

/** Each `&` in the source. */
export function writtenAddressesOf(fn: IrFunction): Address[] {
  return valuesOf(fn)
    .filter((value) => value.kind === 'address')
    .filter(({ implicit }) => !implicit);
}

/** The operation that evaluates the value. */
export function operationOf(fn: IrFunction, value: Value): PlacedOperation | undefined {
  return remember(operationsByValue, fn, indexOperations).get(value);
}

function indexOperations({ blocks }: IrFunction): Map<Value, PlacedOperation> {
  const index = new Map<Value, PlacedOperation>();
  for (const block of blocks) {
    for (const operation of [...block.instructions, block.terminator]) {
      const placed = { block, operation };
      forEachValue(operation, (value) => {
        if (!index.has(value)) index.set(value, placed);
      });
    }
  }
  return index;
}

function listOperations({ blocks }: IrFunction): (Instruction | Terminator)[] {
  const operations: (Instruction | Terminator)[] = [];
  for (const { instructions, terminator } of blocks) {
    for (const instruction of instructions) if (instruction.kind !== 'step') operations.push(instruction);
    operations.push(terminator);
  }
  return operations;
}

function listValues(fn: IrFunction): Value[] {
  const values: Value[] = [];
  const collect = (value: Value): void => void values.push(value);
  for (const operation of operationsOf(fn)) forEachValue(operation, collect);
  return values;
}
