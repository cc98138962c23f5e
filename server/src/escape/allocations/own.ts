/** Whether a candidate allocates, as the gc compiler and its runtime have it. What callees do is in `callees.ts`. */
import type { FactCache } from '../../flow/cache';
import type { Append, Box, Convert, IrFunction, Local, Make, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import { isInteger } from '../../types/basics';
import { sizeOf } from '../../types/layout';
import { coreType, holdsPointers } from '../../types/shape';
import type { Type } from '../../types/type';
import { definitionsOf } from '../definitions';
import { type Placement, placementOf, placementOfAllocation, placementOfLoopBody } from '../escape';
import { type Candidate, piecesOf } from './candidates';
import { closesGap, wasMadeWithRoom } from './room';

export type AllocationKind =
  | 'variable'
  | 'new'
  | 'slice'
  | 'map'
  | 'channel'
  | 'append'
  | 'mapGrowth'
  | 'handOver'
  | 'concatenation'
  | 'conversion'
  | 'box'
  | 'closure'
  | 'methodValue'
  | 'variadic'
  | 'loopBody'
  | 'goroutine'
  | 'defer'
  | 'unresolved';

export interface OwnAllocation {
  readonly kind: AllocationKind;
  readonly candidate: Candidate;
  /** It allocates each time that it runs, unless what it makes is empty or a single byte. */
  readonly isCertain: boolean;
  readonly placement: Placement | undefined;
}

type Decision = Omit<OwnAllocation, 'candidate'> | undefined;

/** What does not escape is kept on the stack up to these sizes. */
const BUFFER_BYTES = 32;
const SMALL_MAP_ENTRIES = 8;

export function ownAllocationOf(cache: FactCache, candidate: Candidate): OwnAllocation | undefined {
  const decision = decide(cache, candidate);
  return decision && { ...decision, candidate };
}

function decide(cache: FactCache, candidate: Candidate): Decision {
  const { fn } = candidate;
  switch (candidate.kind) {
    case 'variable':
      return decideVariable(cache, fn, candidate.local);
    case 'value':
      return decideValue(cache, fn, candidate.value);
    case 'mapStore':
      return wasMadeWithRoom(fn, candidate.entry.map) ? undefined : possible('mapGrowth');
    case 'handOver':
      return possible('handOver');
    case 'loopBody':
      return ifEscaping('loopBody', placementOfLoopBody(cache, fn, candidate.node));
    case 'go':
      // The runtime reuses goroutines that have ended, but arguments are always packed anew.
      return { ...possible('goroutine'), isCertain: candidate.call.args.length > 0 };
    case 'defer':
      return candidate.isInLoop ? possible('defer') : undefined;
    case 'call':
      return undefined;
  }
}

function decideVariable(cache: FactCache, fn: IrFunction, local: Local): Decision {
  return isEmpty(fn, local.type) ? undefined : ifEscaping('variable', placementOf(cache, fn, local));
}

function decideValue(cache: FactCache, fn: IrFunction, value: Value): Decision {
  const placed = (): Placement => placementOfAllocation(cache, fn, value);
  switch (value.kind) {
    case 'allocate':
      return isEmpty(fn, value.initial.type) ? undefined : ifEscaping('new', placed());
    case 'sliceLiteral':
      return value.length === 0 ? undefined : ifEscaping(value.implicit ? 'variadic' : 'slice', placed());
    case 'mapLiteral':
      return bySize('map', placed(), value.entries.length > SMALL_MAP_ENTRIES);
    case 'make':
      return decideMake(fn, value, placed());
    case 'append':
      return mayGrow(fn, value) ? possible('append') : undefined;
    case 'binary':
      return bySize('concatenation', placed(), constantBytesOf(fn, value) > BUFFER_BYTES || undefined);
    case 'convert':
      return decideConversion(fn, value, placed());
    case 'box':
      return isStatic(fn, value.operand) ? undefined : decideBox(fn, value, placed());
    case 'unknown':
      return possible('unresolved');
    case 'closure':
    case 'methodValue':
      return ifEscaping(value.kind, placed());
    default:
      return undefined;
  }
}

function decideMake(fn: IrFunction, make: Make, placement: Placement): Decision {
  const written = make.sizes.at(-1);
  const size = written ? integerOf(staticValueOf(fn, written)) : 0;
  const { kind } = coreType(make.type);
  if (kind === 'chan') return ifEscaping('channel', placement);
  if (kind === 'map') return bySize('map', placement, size === undefined ? size : size > SMALL_MAP_ENTRIES);
  return size === 0 ? undefined : bySize('slice', placement, placement.dependsOnSize ? undefined : false);
}

function mayGrow(fn: IrFunction, append: Append): boolean {
  const addsNothing = !append.spread && append.elements.length === 0;
  return !addsNothing && !closesGap(fn, append) && !wasMadeWithRoom(fn, append.base);
}

function decideConversion(fn: IrFunction, { operand }: Convert, placement: Placement): Decision {
  const isBounded = isInteger(operand.type) || staticValueOf(fn, operand).kind === 'constant';
  return bySize('conversion', placement, isBounded ? false : undefined);
}

/** The runtime keeps the words below 256 ready. A type parameter may stand for a pointer, which needs no copy. */
function decideBox(fn: IrFunction, { operand: { type } }: Box, placement: Placement): Decision {
  const found = ifEscaping('box', placement);
  const size = sizeOf(type, fn.home.pkg.target);
  const mayBeFree = size === undefined || (size <= 8 && !holdsPointers(type));
  return found && mayBeFree ? { ...found, isCertain: false } : found;
}

/** An interface can point to such a value in read-only data. */
function isStatic(fn: IrFunction, written: Value): boolean {
  const value = staticValueOf(fn, written);
  if (value.kind === 'composite') return operandsOfValue(value).every(({ kind }) => kind === 'constant');
  return value.kind === 'constant' || (value.kind === 'zero' && value === written);
}

function constantBytesOf(fn: IrFunction, concatenation: Value): number {
  return piecesOf(concatenation)
    .map((piece) => staticValueOf(fn, piece))
    .map((piece) =>
      piece.kind === 'constant' && piece.value.kind === 'string' ? piece.value.bytes.length : 0,
    )
    .reduce((sum, length) => sum + length, 0);
}

/** `isLarge` is whether it outgrows its place on the stack, and undefined where only a run can tell. */
function bySize(kind: AllocationKind, placement: Placement, isLarge: boolean | undefined): Decision {
  if (placement.storage !== 'stack') return ifEscaping(kind, placement);
  return isLarge === false ? undefined : { kind, isCertain: isLarge === true, placement };
}

function ifEscaping(kind: AllocationKind, placement: Placement): Decision {
  const { storage, allocates, dependsOnInlining } = placement;
  if (!allocates || storage === 'stack') return undefined;
  return { kind, isCertain: storage === 'heap' && !dependsOnInlining, placement };
}

function possible(kind: AllocationKind): NonNullable<Decision> {
  return { kind, isCertain: false, placement: undefined };
}

function staticValueOf(fn: IrFunction, value: Value): Value {
  return definitionsOf(fn).staticValue(value);
}

function isEmpty(fn: IrFunction, type: Type): boolean {
  return sizeOf(type, fn.home.pkg.target) === 0;
}
