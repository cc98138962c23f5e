import type { Func, Variable } from './entity';
import { sameName } from './names';
import type { InterfaceType, NamedType, Signature, StructType, Term, Type } from './type';

/** How the parts of two types of one structure are compared. */
export type Comparison = (a: Type, b: Type) => boolean;

/** An interface literal can recur through its methods, so a pair that is being compared counts as equal. */
const methodsInComparison: (readonly [Func, Func])[] = [];

/** Go's type identity. `unknown` is identical to nothing. */
export function identical(a: Type, b: Type): boolean {
  return a === b ? a.kind !== 'unknown' : sameStructure(a, b, identical);
}

/** Whether the two are built in the same way, from parts that `same` accepts. */
export function sameStructure(a: Type, b: Type, same: Comparison): boolean {
  switch (a.kind) {
    case 'unknown':
      return false;
    case 'typeparam':
      return a === b;
    case 'basic':
      return b.kind === 'basic' && a.name === b.name;
    case 'pointer':
    case 'slice':
      return b.kind === a.kind && same(a.element, b.element);
    case 'array':
      return (
        b.kind === 'array' && a.length !== undefined && a.length === b.length && same(a.element, b.element)
      );
    case 'map':
      return b.kind === 'map' && same(a.key, b.key) && same(a.element, b.element);
    case 'chan':
      return b.kind === 'chan' && a.direction === b.direction && same(a.element, b.element);
    case 'struct':
      return b.kind === 'struct' && sameFields(a, b, same);
    case 'func':
      return b.kind === 'func' && sameSignature(a, b, same);
    case 'interface':
      return b.kind === 'interface' && sameInterface(a, b, same);
    case 'tuple':
      return b.kind === 'tuple' && pairwise(a.types, b.types, same);
    case 'named':
      return b.kind === 'named' && sameInstance(a, b, same);
  }
}

function pairwise<T>(as: readonly T[], bs: readonly T[], same: (a: T, b: T) => boolean): boolean {
  return (
    as.length === bs.length &&
    as.every((a, index) => {
      const b = bs[index];
      return b !== undefined && same(a, b);
    })
  );
}

function sameInstance(a: NamedType, b: NamedType, same: Comparison): boolean {
  return (
    a.origin === b.origin &&
    pairwise(a.typeArgs, b.typeArgs, same) &&
    pairwise(a.enclosingArgs, b.enclosingArgs, same)
  );
}

function sameFields(a: StructType, b: StructType, same: Comparison): boolean {
  return pairwise(
    a.fields,
    b.fields,
    (x, y) =>
      sameName(x, y) &&
      !x.embedded === !y.embedded &&
      (x.tag ?? '') === (y.tag ?? '') &&
      same(x.type, y.type),
  );
}

function sameSignature(a: Signature, b: Signature, same: Comparison): boolean {
  const sameType = (x: Variable, y: Variable): boolean => same(x.type, y.type);
  return (
    a.variadic === b.variadic &&
    a.typeParams.length === b.typeParams.length &&
    pairwise(a.params, b.params, sameType) &&
    pairwise(a.results, b.results, sameType)
  );
}

function sameInterface(a: InterfaceType, b: InterfaceType, same: Comparison): boolean {
  if (a.incomplete || b.incomplete || a.comparable !== b.comparable) return false;
  if (a.methods.length !== b.methods.length || !sameTerms(a.terms, b.terms)) return false;
  return a.methods.every((method) => {
    const other = b.methods.find((candidate) => sameName(method, candidate));
    return other !== undefined && sameMethod(method, other, same);
  });
}

function sameMethod(a: Func, b: Func, same: Comparison): boolean {
  if (methodsInComparison.some(([x, y]) => x.ident === a.ident && y.ident === b.ident)) return true;
  methodsInComparison.push([a, b]);
  try {
    return same(a.type, b.type);
  } finally {
    methodsInComparison.pop();
  }
}

function sameTerms(as: readonly Term[] | undefined, bs: readonly Term[] | undefined): boolean {
  if (!as || !bs) return as === bs;
  return (
    as.length === bs.length &&
    as.every((a) => bs.some((b) => a.tilde === b.tilde && identical(a.type, b.type)))
  );
}
