/** What the box of each piece of memory is called. */
import { calleeText, sourceText, typeName } from '../explain/find/source';
import { storageOfAllocation, storageOfLocal, type Storage } from '../explain/find/storage';
import type { Cell, MemoryObject, Site } from '../flow/memory/cell';
import { routeTo } from '../flow/sharing/route';
import { typeOfCell } from '../flow/typing';
import type { IrFunction, Local } from '../ir/ir';
import { definitionOf } from '../ir/temporaries';
import type { Span } from '../syntax/ast';
import { pathTo } from '../syntax/walk';
import { coreType, somePart } from '../types/shape';
import type { Type } from '../types/type';
import type { Context } from '../wording/context';
import { spellRoute, spellSteps } from '../wording/spell';
import { type Box, INTEREST } from './graph';

export interface Scope extends Context {
  readonly fn: IrFunction;
}

const ROLES: Partial<Record<Local['role'], string>> = {
  receiver: 'receiver',
  param: 'parameter',
  result: 'result',
  capture: 'captured',
};

const STORAGE: Partial<Record<Storage['where'], string>> = { stack: 'stack', heap: 'heap' };

export function lineOf({ home }: Context, { start }: Span): number {
  return home.declaration.file.lines.lineOf(start);
}

/** For memory that came from elsewhere, the cell in which the reference to it was found. */
export function holderOf({ origin }: MemoryObject): Cell | undefined {
  return origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
}

/** The variable, global or result that the way to the object starts from. */
export function startOf(object: MemoryObject): MemoryObject {
  const holder = holderOf(object);
  return holder ? startOf(holder.object) : object;
}

/** What a value of unresolved type leads to. It may be a string, say, which a conversion copies. */
export function isConjectured(object: MemoryObject): boolean {
  const holder = holderOf(object);
  return holder !== undefined && coreType(typeOfCell(holder)).kind === 'unknown';
}

export function isCallers(object: MemoryObject): boolean {
  const role = startOf(object).local?.role;
  return object.origin.kind === 'pointee' && (role === 'param' || role === 'receiver');
}

/** A field or element as it follows a name, without its first dot. */
export function partText(type: Type, steps: readonly number[]): string {
  return spellSteps('', type, steps).replace(/^\./, '');
}

export function partOfCell({ object, steps }: Cell): string {
  return partText(typeOfCell(object.root), steps);
}

/** Undefined for what has no name and no place in the code. `use` is where the function first meets it. */
export function boxFor(scope: Scope, object: MemoryObject, use: Span): Box | undefined {
  const { origin } = object;
  const holder = holderOf(object);
  if (holder) return foreignBox(scope, object, holder, use);
  switch (origin.kind) {
    case 'variable':
      return variableBox(scope, origin.local, object.isSummaryNode);
    case 'global': {
      const { name, type } = origin.variable;
      const notes = ['package variable'];
      return { kind: 'variable', title: name, type: typeName(scope, type), notes, source: use, interest: 0 };
    }
    case 'made':
      return madeBox(scope, object, origin.site);
    default:
      return undefined;
  }
}

function variableBox(scope: Scope, local: Local, isSeveral: boolean): Box | undefined {
  const { name, ident } = local.variable ?? {};
  if (!name || !ident || name === '_') return undefined;
  const isInput = local.role === 'param' || local.role === 'receiver';
  const isCopy = isInput && ['struct', 'array', 'basic'].includes(coreType(local.type).kind);
  const storage = local.addressed ? storageOfLocal(scope, scope.fn, local) : undefined;
  const facts = [ROLES[local.role], storage && STORAGE[storage.where], isSeveral && 'one for each turn'];
  return {
    kind: 'variable',
    title: name,
    type: typeOfVariable(scope, local),
    notes: [joined(facts), isCopy ? "a copy of the caller's" : ''].filter(Boolean),
    source: ident,
    interest: isInput && coreType(local.type).kind !== 'basic' ? INTEREST.input : 0,
    isSeveral,
  };
}

/** A type that is not resolved is given as the signature writes it. */
function typeOfVariable(scope: Scope, { type, variable }: Local): string {
  const isResolved = !somePart(type, ({ kind }) => kind === 'unknown');
  if (isResolved || !variable?.ident) return typeName(scope, type);
  const field = pathTo(scope.home.declaration, variable.ident.start).at(-2);
  return field?.kind === 'Field' ? sourceText(scope, field.type) : typeName(scope, type);
}

function madeBox(scope: Scope, { root, isSummaryNode }: MemoryObject, site: Site): Box | undefined {
  if (site.kind === 'call') return undefined;
  const line = `line ${lineOf(scope, site.node)}`;
  const isGrown = site.kind === 'append';
  const storage = isGrown ? undefined : storageOfAllocation(scope, scope.fn, site, '', 'target');
  // One object stands for the arrays of a whole chain of appends.
  const made = isGrown ? `made by append, ${isSummaryNode ? 'first on ' : ''}${line}` : `made on ${line}`;
  return {
    kind: 'object',
    title: nounFor(scope, site.type, typeOfCell(root)),
    type: '',
    notes: [joined([made, storage && STORAGE[storage.where]])],
    source: site.node,
    interest: 0,
    isSeveral: isSummaryNode,
  };
}

function foreignBox(scope: Scope, object: MemoryObject, holder: Cell, use: Span): Box {
  const { origin, local } = startOf(object);
  const giver = origin.kind === 'result' ? giverOf(scope, origin.local) : undefined;
  const route = routeTo(holder);
  const via = route && `via ${spellRoute(route)}`;
  const provenance = holder.object.origin.kind === 'result' ? giver?.text : undefined;
  const pointer = !holder.parent && coreType(typeOfCell(holder)).kind === 'pointer' && holder.object.local;
  const written = pointer && /^\*(.*)/.exec(typeOfVariable(scope, pointer))?.[1];
  const isOwnFromCall = object.origin.kind === 'made';
  return {
    kind: isOwnFromCall ? 'object' : 'foreign',
    title: written || nounFor(scope, typeOfCell(holder), typeOfCell(object.root)),
    type: '',
    notes: [whose(object, via ?? giver?.text)].filter(Boolean),
    source: giver?.node ?? (holder.object.local ? local?.variable?.ident : undefined) ?? use,
    interest: 0,
    isSeveral: object.isSummaryNode,
    provenance,
  };
}

function whose(object: MemoryObject, via: string | undefined): string {
  return isCallers(object) ? "the caller's" : (via ?? '');
}

function giverOf(scope: Scope, result: Local): { text: string; node: Span } | undefined {
  const operation = definitionOf(scope.fn, result);
  if (!operation || !('node' in operation)) return undefined;
  const { node } = operation;
  const line = `line ${lineOf(scope, node)}`;
  if (operation.kind === 'call') return { text: `from ${calleeText(scope, operation)}, ${line}`, node };
  return { text: `${operation.kind === 'next' ? 'from the range' : 'received'} on ${line}`, node };
}

/** What a reference of that type leads to. */
function nounFor(scope: Scope, reference: Type, target: Type): string {
  const shape = coreType(reference);
  switch (shape.kind) {
    case 'slice':
      return `array of ${typeName(scope, shape.element)}`;
    case 'interface':
      return `value in ${typeName(scope, reference)}`;
    case 'unknown':
      return 'value of unknown type';
    default:
      return typeName(scope, target);
  }
}

function joined(facts: readonly (string | false | undefined)[]): string {
  return facts.filter(Boolean).join(' · ');
}
