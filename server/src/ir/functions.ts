import { noteStored } from '../base/interruption';
import { MemoTable, remember } from '../base/memo';
import type { Span, ValueSpec } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { contains, declarationAt } from '../syntax/walk';
import type { Func, Home, Variable } from '../types/entity';
import type { TypeFault } from '../types/fault';
import type { TypeInfo } from '../types/info';
import { funcOf, typeInfoOf } from '../types/package';
import type { SourcePackage } from '../workspace/package';
import { lowerFunction, lowerInitializer } from './bodies';
import type { IrFunction } from './ir';

/** An edit to a body replaces its `TypeInfo`, and with it these. */
const lowered = new MemoTable<TypeInfo, Map<Func | ValueSpec, IrFunction>>();

/** Undefined for a function with no body. */
export function irOf(func: Func): IrFunction | undefined {
  const { home } = func;
  const body = home && !func.abstract ? home.declaration.body() : undefined;
  if (!home || !body) return undefined;
  return cached(home, func, (info) => lowerFunction(home, info, func, body));
}

/** A function that assigns the globals of the variable's spec. Undefined when they start as zero. */
export function initializerOf({ home, spec }: Variable): IrFunction | undefined {
  return home && spec && initializerOfSpec(home, spec);
}

/** A declaration's function, or the initialisers of its globals, and every literal inside. */
export function functionsOf(home: Home): IrFunction[] {
  return outermostFunctionsOf(home).flatMap(withClosures);
}

export function withClosures(fn: IrFunction): IrFunction[] {
  return fn.closures.length === 0 ? [fn] : [fn, ...fn.closures.flatMap(withClosures)];
}

/** The innermost function, func literal or initialiser at an offset. */
export function functionAt(pkg: SourcePackage, file: SourceFile, offset: number): IrFunction | undefined {
  const declaration = declarationAt(file, offset);
  if (!declaration) return undefined;
  return functionsOf({ pkg, declaration }).findLast((fn) => {
    const { start, end } = spanOf(fn);
    return start <= offset && offset <= end;
  });
}

/** Those in its own code, and not in a literal inside it. */
export function faultsOf(fn: IrFunction): TypeFault[] {
  return fn.info.faults.filter(
    ({ node }) =>
      contains(spanOf(fn), node) &&
      !fn.closures.some(({ literal }) => literal && contains(literal.body, node)),
  );
}

function spanOf(fn: IrFunction): Span {
  if (fn.literal) return fn.literal;
  const opening = fn.blocks[0]?.instructions[0];
  return fn.func || !opening ? fn.home.declaration : opening.node;
}

function outermostFunctionsOf(home: Home): IrFunction[] {
  const { keyword } = home.declaration;
  if (keyword === 'func') {
    const func = funcOf(home);
    const fn = func && irOf(func);
    return fn ? [fn] : [];
  }
  const node = keyword === 'var' ? home.declaration.node() : undefined;
  if (node?.kind !== 'GenDecl') return [];
  return node.specs.flatMap((spec) =>
    spec.kind === 'ValueSpec' ? (initializerOfSpec(home, spec) ?? []) : [],
  );
}

function initializerOfSpec(home: Home, spec: ValueSpec): IrFunction | undefined {
  if (spec.values.length === 0) return undefined;
  return cached(home, spec, (info) => lowerInitializer(home, info, spec));
}

function cached(home: Home, key: Func | ValueSpec, lower: (info: TypeInfo) => IrFunction): IrFunction {
  const info = typeInfoOf(home);
  const functions = remember(lowered, info, () => new Map());
  const known = functions.get(key);
  if (known) return known;
  const fn = lower(info);
  functions.set(key, fn);
  const { start, end } = key.kind === 'ValueSpec' ? key : home.declaration;
  noteStored(end - start);
  return fn;
}
