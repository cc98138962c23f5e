/** One base that is appended to by code which runs at the same time. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent, WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import { eventsOfGoroutine, type Goroutine, goroutinesOf, runTogether } from '../../flow/goroutines';
import { locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { callSitesWhere } from '../../flow/package-uses';
import { pathOf } from '../../flow/summary/export-paths';
import { pointeeType } from '../../flow/typing';
import type { Call, IrFunction, Value } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { namedTypeName } from '../../types/names';
import type { CodeLocation } from '../shared/writes-through';
import { type AppendOverwrite, changes, sourceCellOf } from './bases';
import { mayHaveRoom } from './room';

/** The parameters of `http.Handler`, `http.RoundTripper` and `slog.Handler`, which are called concurrently. */
const SERVING_SIGNATURES = [
  { name: undefined, params: 'net/http.ResponseWriter net/http.Request' },
  { name: 'RoundTrip', params: 'net/http.Request' },
  { name: 'Handle', params: 'context.Context log/slog.Record' },
];

/** How many calls above the append a goroutine or a handler is looked for. */
const MAX_CALLERS = 3;

export function besideOtherGoroutine(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
): AppendOverwrite | undefined {
  const source = sourceCellOf(append.base);
  if (!source?.isSingle() || append.base.atoms.includes(facts.space.unknown)) return undefined;
  // Storing the result where others see it is a race of another kind.
  if (source.object.external && facts.byKind.write.some((write) => changes(write, source))) return undefined;
  const rival = rivalOf(cache, facts, append, isCommonToCalls(facts.fn, source), 0);
  if (rival !== 'request') return rival && { kind: 'in goroutines', append, use: rival };
  return mayHaveRoom(cache, source) ? { kind: 'on every request', append } : undefined;
}

/** `event` is the append, or a call that leads to it. `isCommon` says that each call of the function has one base. */
function rivalOf(
  cache: FactCache,
  facts: Facts,
  event: FlowEvent,
  isCommon: boolean,
  depth: number,
): CodeLocation | 'request' | undefined {
  const { fn } = facts;
  if (locksHeldAt(facts, event).length > 0) return undefined;
  if (isCommon && servesRequests(fn)) return 'request';
  const started = firstOf(startersOf(cache, fn), (starter) => {
    const rival = rivalIn(cache, starter, fn, event);
    return rival && { facts: starter, node: headOf(rival) };
  });
  if (started || !isCommon || !fn.func?.receiver || depth === MAX_CALLERS) return started;
  // A variadic call with no arguments appends nothing.
  const passesOwn = (caller: IrFunction, { args, mode }: Call): boolean =>
    mode === 'call' &&
    isFromOutside(caller, args[0]) &&
    !(fn.func?.type.variadic && args.at(-1)?.kind === 'zero');
  return firstOf(callSitesWhere(cache, fn.func, passesOwn), (site) =>
    rivalOf(cache, site.facts, site.event, true, depth + 1),
  );
}

/** The value is the function's receiver or a variable that it captures, or is reached from one by fields. */
function isFromOutside(fn: IrFunction, value: Value | undefined): boolean {
  if (value?.kind !== 'load' && value?.kind !== 'address') return false;
  const root = rootOf(value.place);
  if (root.kind === 'deref') return isFromOutside(fn, root.pointer);
  if (root.kind !== 'local') return root.kind === 'global';
  return root.local.role === 'receiver' || (root.local.role === 'capture' && !isInHandler(fn));
}

function isInHandler({ parent }: IrFunction): boolean {
  return parent !== undefined && (servesRequests(parent) || isInHandler(parent));
}

export function servesRequests({ params, func }: IrFunction): boolean {
  const types = params
    .filter(({ role }) => role === 'param')
    .map(({ type }) => namedTypeName(type.kind === 'pointer' ? pointeeType(type) : type))
    .join(' ');
  return SERVING_SIGNATURES.some(
    ({ name, params: wanted }) => types === wanted && (!name || name === func?.name),
  );
}

/** It is reached from the receiver or a global, or is captured from a function that is not a handler itself. */
function isCommonToCalls(fn: IrFunction, source: Cell): boolean {
  const input = pathOf(fn, source)?.input;
  if (input === undefined) return source.object.origin.kind === 'global';
  if (input < fn.params.length) return fn.params[input]?.role === 'receiver';
  return !isInHandler(fn);
}

function startersOf(cache: FactCache, { parent, func }: IrFunction): Iterable<Facts> {
  if (parent) return [factsOf(cache, parent)];
  const starts = func ? callSitesWhere(cache, func, (_, { mode }) => mode === 'go') : [];
  return new Set(starts.map(({ facts }) => facts));
}

/** A goroutine that writes past the end of an array, and may still run when one that does so in `fn` starts. */
function rivalIn(cache: FactCache, starter: Facts, fn: IrFunction, event: FlowEvent): Goroutine | undefined {
  const goroutines = goroutinesOf(starter);
  const own = goroutines.filter(({ literal, func }) => (fn.func ? func === fn.func : literal === fn));
  // No summary tells of a global, but it is the same for every goroutine.
  const isOfGlobal = event.kind === 'append' && sourceCellOf(event.base)?.object.origin.kind === 'global';
  if (isOfGlobal) {
    return own.find((earlier) => own.some((later) => runTogether(cache, starter, earlier, later)));
  }
  return firstOf(own, (later) =>
    firstOf(
      extensionsBy(starter, later).filter(({ inner }) => inner === event.node),
      ({ cell }) =>
        goroutines.find(
          (earlier) =>
            earlier.start.index <= later.start.index &&
            extensionsBy(starter, earlier).some((other) => other.cell === cell) &&
            runTogether(cache, starter, earlier, later, cell.object),
        ),
    ),
  );
}

function extensionsBy(starter: Facts, goroutine: Goroutine): WriteEvent[] {
  return eventsOfGoroutine(starter, goroutine)
    .filter((event) => event.kind === 'write')
    .filter(({ how, cell }) => how === 'extend' && cell.object.origin.kind !== 'collapsed');
}

function headOf({ start }: Goroutine): Node {
  const { callee } = start.call.node;
  return callee.kind === 'FuncLit' ? callee.type : callee;
}
