/** `:=` that declares a new variable where an outer one was plainly meant. */
import { MemoTable, remember } from '../../base/memo';
import type { FactCache, Query } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { readsOf } from '../../flow/event-index';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { factsNaming, mayBeSet } from '../../flow/package-uses';
import { findAfter } from '../../flow/timeline';
import { guardsOf, loopsOf } from '../../ir/guards';
import type { Assign, IrFunction, Local, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { operandsOfValue } from '../../ir/visit';
import type { AssignStmt, Ident, Node } from '../../syntax/ast';
import { walk } from '../../syntax/walk';
import type { ConstantValue, Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import type { TypeInfo } from '../../types/info';
import { lookupInPackage } from '../../types/package';
import type { CodeLocation } from '../shared/writes-through';

export interface Shadow {
  readonly statement: AssignStmt;
  readonly name: Ident;
  readonly outer: Variable;
  /** Where the outer variable is read, still as it was declared. */
  readonly read: CodeLocation;
}

/** These are declared afresh all the time, on purpose. */
const THROWAWAY_NAMES = new Set(['err', 'ok', '_']);

const hiddenByInfo = new MemoTable<TypeInfo, Map<Variable, Variable>>();

export function shadowsOf(cache: FactCache, facts: Facts): Shadow[] {
  return facts.byKind.write.flatMap((write) => {
    const { operation } = write.at;
    const inner = write.store?.declares ? write.cell.object.local?.variable : undefined;
    if (operation.kind !== 'assign' || operation.node.kind !== 'AssignStmt' || !inner?.ident) return [];
    if (THROWAWAY_NAMES.has(inner.name) || write.cell.object.local?.loop) return [];
    const statement = operation.node;
    const outer = outerVariable(cache, facts.fn, inner);
    if (!outer || !identical(outer.type, inner.type) || mentions(facts.fn, statement, outer)) return [];
    const read =
      outer.role === 'global' ? readOfGlobal(cache, outer) : readOfLocal(cache, facts, write, outer);
    return read ? [{ statement, name: inner.ident, outer, read }] : [];
  });
}

/** The local that each local hides. */
function findHidden(info: TypeInfo): Map<Variable, Variable> {
  const hidden = new Map<Variable, Variable>();
  const inScope = new Map<string, Variable[]>();
  for (const variable of info.variables) {
    const { ident, name } = variable;
    if (!ident || !variable.scope) continue;
    const namesakes = remember(inScope, name, () => []);
    namesakes.length = namesakes.findLastIndex(({ scope }) => scope && ident.end <= scope.end) + 1;
    const outer = namesakes.findLast((other) => other.ident !== ident);
    if (outer) hidden.set(variable, outer);
    namesakes.push(variable);
  }
  return hidden;
}

function outerVariable(cache: FactCache, fn: IrFunction, inner: Variable): Variable | undefined {
  return remember(hiddenByInfo, fn.info, findHidden).get(inner) ?? cache.get(hiddenGlobalQuery, inner);
}

const hiddenGlobalQuery: Query<Variable, Variable | undefined> = {
  volatile: true,
  compute(_cache, { home, name }) {
    const entity = home && lookupInPackage(home.pkg, name);
    return entity?.kind === 'variable' ? entity : undefined;
  },
};

function mentions({ info }: IrFunction, root: Node, variable: Variable): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.kind === 'Ident' && info.entityOf(node) === variable;
    return !found;
  });
  return found;
}

function readOfGlobal(cache: FactCache, global: Variable): CodeLocation | undefined {
  if (global.spec?.values.length !== 0 || mayBeSet(cache, global)) return undefined;
  const naming = factsNaming(cache, global);
  const declares = ({ fn }: Facts): boolean =>
    fn.locals.some(({ role, variable }) => role === 'variable' && variable?.name === global.name);
  // A name that several functions declare is simply a common one.
  if (naming.filter(declares).length > 1) return undefined;
  return firstOf(naming, (facts) => {
    // `var _ I = v` only proves that the type has the methods.
    const read = facts.byKind.read.find(
      ({ cell, at }) => cell.object === facts.space.global(global) && at.operation.kind !== 'evaluate',
    );
    return read && { facts, node: read.node };
  });
}

/** For a `:=` inside a func literal, "later" is counted from where the literal is written. */
function readOfLocal(
  cache: FactCache,
  facts: Facts,
  shadowing: WriteEvent,
  outer: Variable,
): CodeLocation | undefined {
  const owner = ownerOf(facts.fn, outer);
  if (!owner || outer.role === 'param' || outer.role === 'receiver') return undefined;
  const ownerFacts = factsOf(cache, owner.fn);
  const { root } = ownerFacts.space.variable(owner.local);
  if (owner.local.loop || !isOnlyDeclared(owner.fn, outer) || getsOut(facts, shadowing.cell)) {
    return undefined;
  }
  // A subtest or a block often has a setting of its own under the name of a default.
  const isSetting = owner.fn !== facts.fn || isUsedBefore(facts, root, shadowing);
  if (isSetting && hasDefault(owner.fn, outer)) return undefined;
  if (isFilledIn(ownerFacts, root, shadowing)) return undefined;
  const reads = (event: FlowEvent): boolean =>
    event.kind === 'read' && event.cell.overlaps(root) && !isOverwrittenResult(event, outer);
  const redeclares = (event: FlowEvent): boolean => event.kind === 'write' && event.cell === root;
  const read =
    owner.fn === facts.fn
      ? findAfter(facts, shadowing, reads, redeclares)
      : ownerFacts.events.find((event) => reads(event) && event.node.start > shadowing.node.end);
  return read && { facts: ownerFacts, node: read.node };
}

/** `return x` sets a named result before it is read, and what a panic leaves in it matters to nobody. */
function isOverwrittenResult(read: FlowEvent, { role }: Variable): boolean {
  const { operation, cause } = read.at;
  if (role === 'result' && cause?.timing === 'deferred' && operation.kind !== 'return') return true;
  return (
    operation.kind === 'return' && operation.node.kind === 'ReturnStmt' && operation.node.results.length > 0
  );
}

function ownerOf(start: IrFunction, variable: Variable): { fn: IrFunction; local: Local } | undefined {
  for (let fn: IrFunction | undefined = start; fn; fn = fn.parent) {
    const local = fn.locals.find(
      (candidate) => candidate.variable === variable && candidate.role !== 'capture',
    );
    if (local) return { fn, local };
  }
  return undefined;
}

/** It is declared with a placeholder, and nothing assigns it or takes its address. */
function isOnlyDeclared(fn: IrFunction, variable: Variable): boolean {
  const { stores, addressTaken } = settingsOf(fn, variable);
  return (
    !addressTaken &&
    stores.every(({ store, isReturn }) => isReturn || (store.declares && isPlaceholder(store.value)))
  );
}

/** Other than by the `if` that decides on the `:=`, as in `if x > best { best := x }`. */
function isUsedBefore(facts: Facts, variable: Cell, shadowing: WriteEvent): boolean {
  const { block } = shadowing.at;
  const isInLoopHeader = (node: Node): boolean =>
    loopsOf(block).some(({ node: loop }) => loop.start <= node.start && node.end <= loop.body.start);
  const decides = ({ at, node }: FlowEvent): boolean =>
    guardsOf(facts.fn, block).some(({ branch }) => branch === at.operation) && !isInLoopHeader(node);
  return readsOf(facts, variable.object).some(
    (read) => read.node.start < shadowing.node.start && !decides(read),
  );
}

function hasDefault(fn: IrFunction, variable: Variable): boolean {
  return settingsOf(fn, variable).stores.some(
    ({ store: { value } }) => value.kind === 'constant' && !isZeroConstant(value.value),
  );
}

function isZeroConstant(constant: ConstantValue): boolean {
  if (constant.kind === 'string') return constant.bytes === '';
  return (constant.kind === 'bool' || constant.kind === 'int') && !constant.value;
}

/** The new variable's value is returned or assigned to another, so it has a purpose of its own. */
function getsOut(facts: Facts, inner: Cell): boolean {
  const isHandedOut = ({ form, stores }: Assign): boolean =>
    form === 'return' ||
    stores.some(
      ({ declares, value }) =>
        !declares &&
        value.kind === 'load' &&
        value.place.kind === 'local' &&
        value.place.local === inner.object.local,
    );
  return facts.byKind.read.some(
    ({ cell, use, at: { operation } }) =>
      cell === inner && use === 'copy' && operation.kind === 'assign' && isHandedOut(operation),
  );
}

function isPlaceholder(value: Value): boolean {
  if (value.kind === 'allocate') return isPlaceholder(value.initial);
  const isLiteral =
    value.kind === 'composite' || value.kind === 'sliceLiteral' || value.kind === 'mapLiteral';
  return (
    value.kind === 'zero' || value.kind === 'constant' || (isLiteral && operandsOfValue(value).length === 0)
  );
}

/** An empty object that is written through, or used before the `:=`, was meant for itself. */
function isFilledIn(facts: Facts, variable: Cell, shadowing: WriteEvent): boolean {
  const reads = readsOf(facts, variable.object);
  if (!reads.some(({ contents }) => contents.atoms.some(({ kind }) => kind === 'ref'))) return false;
  return reads.some(
    ({ use, node, at }) =>
      use === 'locate' ||
      node.start < shadowing.node.start ||
      (use === 'copy' && at.operation.kind === 'call'),
  );
}
