/** The code of one function that could allocate. Finding it reads no other function. */
import { MemoTable, remember } from '../../base/memo';
import type {
  BasicBlock,
  Call,
  Instruction,
  IrFunction,
  Local,
  MapEntry,
  Terminator,
  Value,
} from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { operandsOf, operandsOfValue, rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { categoryOf } from '../../types/basics';
import { coreType } from '../../types/shape';
import { definitionsOf, makesBytes } from '../definitions';
import { collectorsOf } from '../collectors';
import { repeatedBlocksOf } from './blocks';

export type Candidate = Source & {
  readonly fn: IrFunction;
  readonly node: Node;
  readonly block: BasicBlock;
  /** It may run more than once in a call of `fn`. */
  readonly isInLoop: boolean;
};

export type Source =
  /** `handOver`: a slice that was built up on the stack leaves the function. */
  | { readonly kind: 'variable' | 'handOver'; readonly local: Local }
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'mapStore'; readonly entry: MapEntry }
  | { readonly kind: 'call' | 'go' | 'defer'; readonly call: Call }
  /** The body of a loop over a function, which is compiled as a func literal. */
  | { readonly kind: 'loopBody' };

type Operation = Instruction | Terminator;
type Found = Source & { readonly node: Node };

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);

const candidates = new MemoTable<IrFunction, readonly Candidate[]>();

/** In the order of the source, without those of the literals inside it. */
export function candidatesOf(fn: IrFunction): readonly Candidate[] {
  return remember(candidates, fn, findCandidates);
}

/** The strings that one concatenation joins. */
export function piecesOf(value: Value): Value[] {
  return isConcatenation(value) ? operandsOfValue(value).flatMap(piecesOf) : [value];
}

function findCandidates(fn: IrFunction): Candidate[] {
  // The compiler lays out much of what a global starts with in static data, and the rest runs once.
  if (!fn.func && !fn.literal) return [];
  const repeated = repeatedBlocksOf(fn);
  const all = definitionsOf(fn)
    .blocksOf(fn)
    .flatMap((block) => {
      const operations = [...block.instructions, block.terminator];
      const header = block.id === 0 ? [...fn.params, ...fn.results].flatMap(declared) : [];
      return [...header, ...operations.flatMap((operation) => foundIn(fn, operation))].map((found) => {
        const isPerTurn = found.kind === 'variable' && found.local.loop?.perIteration === true;
        return { ...found, fn, block, isInLoop: isPerTurn || repeated.has(block) };
      });
    });
  return all.sort((a, b) => a.node.start - b.node.start);
}

function foundIn(fn: IrFunction, operation: Operation): Found[] {
  const values = operandsOf(operation).flatMap((operand) => valuesIn(fn, operand));
  const handOvers = collectorsOf(fn).flatMap(({ local, handOver }): Found[] =>
    handOver === operation ? [{ kind: 'handOver', local, node: handOver.node }] : [],
  );
  return [...values, ...handOvers, ...ownOf(operation)];
}

function ownOf(operation: Operation): Found[] {
  switch (operation.kind) {
    case 'assign':
      if (operation.form === 'renew') return [];
      return operation.stores.flatMap(({ target, declares }): Found[] => {
        if (target.kind === 'mapEntry') return [{ kind: 'mapStore', entry: target, node: target.node }];
        return declares && target.kind === 'local' ? declared(target.local) : [];
      });
    case 'call': {
      const { mode, node, callee } = operation;
      const kinds = mode === 'defer' ? (['defer', 'call'] as const) : [mode];
      return kinds
        .filter((kind) => kind !== 'call' || callee.kind !== 'builtin')
        .map((kind) => ({ kind, call: operation, node }));
    }
    case 'iterate':
      return operation.iteration.over === 'function' ? [{ kind: 'loopBody', node: operation.node }] : [];
    default:
      return [];
  }
}

function declared(local: Local): Found[] {
  const node = local.variable?.ident;
  return node ? [{ kind: 'variable', local, node }] : [];
}

function valuesIn(fn: IrFunction, value: Value): Found[] {
  const operands = isConcatenation(value) ? piecesOf(value) : operandsOfValue(value);
  const inner = operands.flatMap((operand) =>
    (readsInPlace(fn, value, operand) ? operandsOfValue(operand) : [operand]).flatMap((each) =>
      valuesIn(fn, each),
    ),
  );
  return couldAllocate(value) ? [{ kind: 'value', value, node: value.node }, ...inner] : inner;
}

function couldAllocate(value: Value): boolean {
  switch (value.kind) {
    case 'allocate':
    case 'sliceLiteral':
    case 'mapLiteral':
    case 'make':
    case 'append':
    case 'closure':
    case 'methodValue':
    case 'box':
      return true;
    case 'unknown':
      // A name allocates nothing, whatever it stands for.
      return value.node.kind !== 'Ident' && value.node.kind !== 'SelectorExpr';
    case 'convert':
      return makesBytes(value);
    default:
      return isConcatenation(value);
  }
}

/** The compiler does not carry out a conversion, or a `make`, whose result is only looked at there and then. */
function readsInPlace(fn: IrFunction, user: Value, operand: Value): boolean {
  if (user.kind === 'append') return operand.kind === 'make' && operand === user.spread;
  if (operand.kind !== 'convert') return false;
  if (user.kind === 'intrinsic') return user.name === 'len';
  if (!isString(operand) || coreType(operand.operand.type).kind !== 'slice') return false;
  if (user.kind === 'load') return rootOf(user.place).kind === 'mapEntry';
  if (user.kind !== 'binary') return false;
  return (
    COMPARISONS.has(user.operator) || piecesOf(user).some((each) => sourceOf(fn, each).kind === 'constant')
  );
}

function isConcatenation(value: Value): boolean {
  return value.kind === 'binary' && isString(value);
}

function isString({ type }: Value): boolean {
  return categoryOf(coreType(type)) === 'string';
}
