/** Short labels in the code for what Go leaves unwritten. */
import { placementOf } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import { copyWritesOf } from '../flow/copy-writes';
import type { Operation } from '../flow/events';
import { quickFactsOf } from '../flow/facts';
import { functionsOf } from '../ir/functions';
import type { IrFunction, Local, Value } from '../ir/ir';
import { sourceOf, temporaryOf } from '../ir/temporaries';
import { operationsOf } from '../ir/visit';
import { largeCopy } from '../rules/large-copy/rule';
import { ruleForLostWrite } from '../rules/shared/lost-writes';
import type { Span } from '../syntax/ast';
import { pathTo } from '../syntax/walk';
import { isPlainData } from '../syntax/plain-data';
import type { Home } from '../types/entity';
import { sizeOf } from '../types/layout';
import type { Type } from '../types/type';
import { isReference } from './kinds';

export interface HintOptions {
  readonly address: boolean;
  readonly copy: boolean;
  readonly heap: boolean;
  readonly largeCopyBytes: number;
  /** Whether the user has asked not to hear of the rule at that place. */
  isSilenced(rule: string, node: Span): boolean;
}

export interface Hint {
  readonly offset: number;
  readonly label: string;
  /** It reads as part of the code, so it has no space before it. */
  readonly isSyntax: boolean;
}

export function hintsIn(cache: FactCache, home: Home, options: HintOptions): Hint[] {
  const { declaration } = home;
  if (declaration.hasErrors() || (declaration.keyword === 'var' && isPlainData(declaration))) return [];
  const hints = functionsOf(home).flatMap((fn) => [
    ...(options.address ? addressHints(fn) : []),
    ...(options.copy ? copyHints(cache, fn, options) : []),
    ...(options.heap ? heapHints(cache, fn) : []),
  ]);
  return hints.sort((a, b) => a.offset - b.offset);
}

/** Only on a variable of the function's own: `s.mu.Lock()` surprises nobody. */
function addressHints(fn: IrFunction): Hint[] {
  return operationsOf(fn).flatMap((operation) => {
    const receiver =
      operation.kind === 'call' && operation.callee.kind === 'function' ? operation.args[0] : undefined;
    if (receiver?.kind !== 'address' || !receiver.implicit || receiver.place.kind !== 'local') return [];
    if (!receiver.place.local.variable) return [];
    return [
      { offset: receiver.node.start, label: '(&', isSyntax: true },
      { offset: receiver.node.end, label: ')', isSyntax: true },
    ];
  });
}

/** A large copy is marked where it is made, and one that loses a write where it is declared. */
function copyHints(cache: FactCache, fn: IrFunction, { largeCopyBytes, isSilenced }: HintOptions): Hint[] {
  const bytesOf = (type: Type): number | undefined => sizeOf(type, fn.home.pkg.target);
  const copies = new Map<number, Type>();
  for (const value of operationsOf(fn).flatMap((operation) => copiedBy(fn, operation))) {
    const isLarge = (bytesOf(value.type) ?? 0) > largeCopyBytes;
    if (isLarge && !isSilenced(largeCopy.id, value.node)) copies.set(value.node.end, value.type);
  }
  for (const copyWrite of copyWritesOf(quickFactsOf(cache, fn))) {
    const { local, lost, write } = copyWrite;
    if (!lost || isReference(local.type)) continue;
    const rule = ruleForLostWrite(copyWrite);
    const end = rule && isSilenced(rule, write.node) ? undefined : endOfDeclaration(fn, local);
    if (end !== undefined) copies.set(end, local.type);
  }
  return [...copies].map(([end, type]) => {
    const bytes = bytesOf(type);
    return { offset: end, label: bytes === undefined ? 'copy' : `copy ${bytes} B`, isSyntax: false };
  });
}

function copiedBy(fn: IrFunction, operation: Operation): Value[] {
  const stored = operation.kind === 'assign' && operation.form !== 'temporary' && operation.form !== 'renew';
  const values = [
    ...(stored ? operation.stores.map(({ value }) => value) : []),
    ...(operation.kind === 'call' ? operation.args : []),
    ...(operation.kind === 'send' ? [operation.value] : []),
  ];
  return values
    .map((value) => sourceOf(fn, value.kind === 'box' ? value.operand : value))
    .filter((value) => value.kind === 'load' && !temporaryOf(value));
}

function heapHints(cache: FactCache, fn: IrFunction): Hint[] {
  const escapes = (local: Local): boolean =>
    local.role !== 'capture' && placementOf(cache, fn, local).storage === 'heap';
  const ends = fn.locals.flatMap((local) =>
    local.variable && escapes(local) ? (endOfDeclaration(fn, local) ?? []) : [],
  );
  return [...new Set(ends)].map((offset) => ({ offset, label: 'heap', isSyntax: false }));
}

/** After the type where the name has one to itself, so that a hint does not come between the two. */
function endOfDeclaration({ home }: IrFunction, { variable }: Local): number | undefined {
  const ident = variable?.ident;
  const parent = ident && pathTo(home.declaration, ident.start).at(-2);
  const isTyped = (parent?.kind === 'Field' || parent?.kind === 'ValueSpec') && parent.names.length === 1;
  return (isTyped ? parent.type?.end : undefined) ?? ident?.end;
}
