/** Names the memory that a reference leads to. */
import type { Cell, MemoryObject } from '../../flow/memory/cell';
import { renews } from '../../flow/renewal';
import { soleDefinition } from '../../flow/sharing/history';
import { typeOfCell } from '../../flow/typing';
import type { Local } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { rootOf } from '../../ir/visit';

import { coreType, hasUnknown } from '../../types/shape';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { spellSteps, variableOf } from '../../wording/spell';
import type { Memory, Noun } from '../claims/memory';
import { isInScope, visibleLength } from './names';
import { calleeText, linesOfNodes, sourceText, typeName } from './source';
import type { Subject } from './subject';

/** Undefined for memory that the function knows only as what some field or element refers to. */
export function memoryOf(viewer: Subject, cell: Cell, reference = viewer.type): Memory | undefined {
  const whole = variableMemory(viewer, cell.object) ?? unnamedMemory(viewer, cell.object);
  // What came out of an interface has no type but that of the reference.
  if (!cell.parent && whole?.kind === 'callers') return { ...whole, noun: nounBehind(viewer, reference) };
  if (!whole || !cell.parent) return whole;
  const type = typeOfCell(cell.object.root);
  const element = cell.steps.findIndex((step) => step < 0);
  const fields = cell.steps.slice(0, element < 0 ? undefined : element);
  if (visibleLength(viewer, type, fields) < fields.length) return undefined;
  const path = spellSteps('', type, fields);
  const holder = path ? fieldOf(whole, path) : whole;
  const deeper = element >= 0 && element < cell.steps.length - 1;
  if (deeper) return undefined;
  return element < 0 ? holder : { kind: 'part', of: holder };
}

/** Each of the cells that has a name, once. Undefined where the list would not be short. */
export function choiceOf(
  viewer: Subject,
  cells: readonly Cell[],
): { targets: Memory[]; isComplete: boolean } | undefined {
  const known = cells.flatMap((cell) => memoryOf(viewer, cell) ?? []);
  const grown = known.filter((memory) => memory.kind === 'made' && memory.by === 'append');
  const targets =
    grown.length > 1 ? [...known.filter((memory) => !grown.includes(memory)), ANY_GROWN] : known;
  const most = known.every(({ kind }) => kind === 'place') ? Infinity : 2;
  if (targets.length === 0 || targets.length > most) return undefined;
  return { targets, isComplete: known.length === cells.length };
}

/** The parameter or receiver through which the function found the memory. */
export function parameterLeadingTo({ object: { origin } }: Cell): Local | undefined {
  if (origin.kind === 'collapsed') return origin.nearest && parameterLeadingTo(origin.nearest);
  if (origin.kind !== 'pointee') return undefined;
  const { local } = origin.holder.object;
  if (!local) return parameterLeadingTo(origin.holder);
  return local.role === 'param' || local.role === 'receiver' ? local : undefined;
}

/** What a reference of the type leads to. */
export function nounBehind(context: Context, reference: Type): Noun {
  const shape = coreType(reference);
  if (shape.kind === 'pointer' && !hasUnknown(shape.element)) {
    return { type: typeName(context, shape.element) };
  }
  return NOUNS[shape.kind] ?? 'value';
}

const NOUNS: Readonly<Record<string, Noun>> = { slice: 'array', map: 'map', chan: 'channel' };

const ANY_GROWN: Memory = { kind: 'made', noun: 'array', by: 'append', isOneOfMany: true };

function fieldOf(whole: Memory, path: string): Memory {
  if (whole.kind === 'place') return { ...whole, text: whole.text + path };
  return { kind: 'part', of: whole, field: path.slice(1) };
}

function variableMemory(viewer: Subject, object: MemoryObject): Memory | undefined {
  const variable = variableOf(object);
  if (!variable?.ident || !variable.home) return undefined;
  const at = linesOfNodes({ home: variable.home }, [variable.ident]);
  const { pkg } = variable.home;
  if (pkg.importPath !== viewer.home.pkg.importPath) {
    return { kind: 'place', text: `${pkg.name}.${variable.name}` };
  }
  const isOneOfMany = object.isSummaryNode && !isNewest(viewer, object);
  if (!isOneOfMany && isInScope(viewer, variable)) return { kind: 'place', text: variable.name, at };
  return { kind: 'variable', text: variable.name, at, isOneOfMany };
}

/** The viewer was set straight from the object, and no other instance has been made since. */
export function isNewest({ history, facts, cells }: Subject, object: MemoryObject): boolean {
  if (cells.some((cell) => cell.object === object)) return true;
  const store = soleDefinition(history)?.store;
  let value = store && sourceOf(facts.fn, store.value);
  while (value?.kind === 'box' || value?.kind === 'slice') value = sourceOf(facts.fn, value.operand);
  const { origin } = object;
  const isDirect =
    origin.kind === 'made'
      ? value === origin.site
      : value?.kind === 'address' && rootOf(value.place).kind === 'local';
  const isDisturbed = history.since.some(
    (event) =>
      renews(event, object) || (event.kind === 'write' && cells.some((cell) => cell.overlaps(event.cell))),
  );
  return isDirect && !isDisturbed;
}

function unnamedMemory(viewer: Subject, object: MemoryObject): Memory | undefined {
  const { origin } = object;
  const noun = nounOf(viewer, object);
  if (origin.kind === 'made') {
    const { site } = origin;
    const isOneOfMany = object.isSummaryNode && (site.kind === 'append' || !isNewest(viewer, object));
    const made = { kind: 'made', noun, at: linesOfNodes(viewer, [site.node]), isOneOfMany } as const;
    if (site.kind === 'call') return { ...made, by: calleeText(viewer, site) };
    // One object stands for the arrays of a whole chain of appends.
    if (site.kind === 'append') return isOneOfMany ? ANY_GROWN : { ...made, by: 'append' };
    return made;
  }
  if (origin.kind !== 'pointee' || origin.holder.parent) return undefined;
  const source = origin.holder.object.origin;
  if (source.kind === 'variable' && parameterLeadingTo(object.root)) return { kind: 'callers', noun };
  const call = source.kind === 'result' ? source.local.node : undefined;
  if (call?.kind !== 'CallExpr' || call.callee.kind === 'FuncLit' || noun === 'value') return undefined;
  const [by, at] = [sourceText(viewer, call.callee), linesOfNodes(viewer, [call])];
  return { kind: 'returned', noun, by, at, isOneOfMany: object.isSummaryNode };
}

function nounOf(context: Context, { origin }: MemoryObject): Noun {
  const holder = origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
  if (holder) return nounBehind(context, typeOfCell(holder));
  return origin.kind === 'made' && origin.site.kind !== 'call'
    ? nounBehind(context, origin.site.type)
    : 'value';
}
