import type { Func } from './entity';
import { identical } from './identity';
import { Lazy } from './lazy';
import { isExported } from './names';
import { underlying } from './shape';
import type { InterfaceType, Term, Type } from './type';
import { anyType } from './universe';

type Members = Omit<InterfaceType, 'kind'>;

const unresolved: Members = { ...anyType, incomplete: true };

/** Its members are worked out on first use, since an interface may be mentioned in what it embeds. */
export class LazyInterface implements InterfaceType {
  readonly kind = 'interface';
  private readonly members: Lazy<Members>;

  constructor(compute: () => Members) {
    this.members = new Lazy(compute, unresolved);
  }

  get methods(): readonly Func[] {
    return this.members.get().methods;
  }

  get terms(): readonly Term[] | undefined {
    return this.members.get().terms;
  }

  get comparable(): boolean {
    return this.members.get().comparable;
  }

  get incomplete(): boolean {
    return this.members.get().incomplete;
  }
}

/** An interface of the given methods and embedded elements. A single embedded type is a union of one. */
export function interfaceOf(methods: readonly Func[], unions: readonly (readonly Term[])[]): InterfaceType {
  if (methods.length === 0 && unions.length === 0) return anyType;
  return new LazyInterface(() => {
    const embedded = unions.map(membersOfUnion);
    return {
      methods: distinctMethods([...methods, ...embedded.flatMap((members) => members.methods)]),
      terms: embedded.map((members) => members.terms).reduce(intersect, undefined),
      comparable: embedded.some((members) => members.comparable),
      incomplete: embedded.some((members) => members.incomplete),
    };
  });
}

/** Whether every type of `inner` is one of `outer`. */
export function termIncludes(outer: Term, inner: Term): boolean {
  if (outer.tilde) return identical(outer.type, underlying(inner.type));
  return !inner.tilde && identical(outer.type, inner.type);
}

function membersOfUnion(union: readonly Term[]): Members {
  const alternatives = union.map(membersOfTerm);
  const [first] = alternatives;
  if (first && alternatives.length === 1) return first;
  if (alternatives.some((members) => members.incomplete)) return unresolved;
  if (alternatives.some((members) => !members.terms)) return anyType;
  return { ...anyType, terms: withoutRedundant(alternatives.flatMap((members) => members.terms ?? [])) };
}

function membersOfTerm(term: Term): Members {
  const shape: Type = term.type.kind === 'named' ? term.type.underlying : term.type;
  if (shape.kind === 'unknown' || shape.kind === 'typeparam') return unresolved;
  return shape.kind === 'interface' ? shape : { ...anyType, terms: [term] };
}

function withoutRedundant(terms: readonly Term[]): Term[] {
  let kept: Term[] = [];
  for (const term of terms) {
    if (kept.some((other) => termIncludes(other, term))) continue;
    kept = [...kept.filter((other) => !termIncludes(term, other)), term];
  }
  return kept;
}

function intersect(as: Members['terms'], bs: Members['terms']): Members['terms'] {
  if (!as || !bs) return as ?? bs;
  return withoutRedundant([
    ...as.filter((a) => bs.some((b) => termIncludes(b, a))),
    ...bs.filter((b) => as.some((a) => termIncludes(a, b))),
  ]);
}

function distinctMethods(methods: readonly Func[]): Func[] {
  const byName = new Map<string, Func>();
  for (const method of methods) {
    const key = isExported(method.name) ? method.name : `${method.home?.pkg.importPath}.${method.name}`;
    if (!byName.has(key)) byName.set(key, method);
  }
  return [...byName.values()];
}
