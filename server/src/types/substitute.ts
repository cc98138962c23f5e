import { remember } from '../base/memo';
import type { SourcePackage } from '../workspace/package';
import type { Func, TypeName, Variable } from './entity';
import { LazyInterface } from './interface';
import { Lazy } from './lazy';
import { underlying } from './shape';
import type { InterfaceType, NamedType, Signature, Type, TypeParam, UnderlyingType } from './type';
import { LazyTypeParam } from './type-param';
import { anyType, pointerTo, unknownType } from './universe';
import { withType } from './variable';

/** A trie over the origin and the arguments. It is weak, so a library's generic type keeps no user's type alive. */
interface Instances {
  instance?: NamedType;
  next?: WeakMap<Type, Instances>;
}

const allInstances: Instances = {};

/** Replaces each of `params` by its argument. Parts that mention none of them are kept as they are. */
export function substitute(type: Type, params: readonly Type[], args: readonly Type[]): Type {
  return params.length === 0 ? type : new Substitution(params, args).apply(type);
}

/** Substituting for a signature's own type parameters leaves it with none. */
export function substituteSignature(
  signature: Signature,
  params: readonly Type[],
  args: readonly Type[],
): Signature {
  return params.length === 0 ? signature : new Substitution(params, args).signature(signature);
}

export function instantiate(
  origin: NamedType,
  typeArgs: readonly Type[],
  enclosingArgs = origin.enclosingArgs,
): NamedType {
  let node = allInstances;
  for (const key of [origin, ...typeArgs, ...enclosingArgs]) {
    node.next ??= new WeakMap();
    node = remember(node.next, key, (): Instances => ({}));
  }
  node.instance ??= new Instance(origin, typeArgs, enclosingArgs);
  return node.instance;
}

/** New type parameters like the given ones, whose constraints refer to the new ones. */
export function renamed(params: readonly TypeParam[], adjust = (type: Type): Type => type): TypeParam[] {
  const copies: TypeParam[] = params.map(
    (param) => new LazyTypeParam(param.name, () => adjust(substitute(param.constraint, params, copies))),
  );
  return copies;
}

class Instance implements NamedType {
  readonly kind = 'named';
  readonly entity: TypeName;
  readonly typeParams: readonly TypeParam[];
  private readonly shape: Lazy<UnderlyingType>;

  constructor(
    readonly origin: NamedType,
    readonly typeArgs: readonly Type[],
    readonly enclosingArgs: readonly Type[],
  ) {
    this.entity = origin.entity;
    this.typeParams = origin.typeParams;
    this.shape = new Lazy(() => {
      const params = [...origin.enclosingArgs, ...origin.typeParams];
      return underlying(substitute(origin.underlying, params, [...enclosingArgs, ...typeArgs]));
    }, unknownType);
  }

  get underlying(): UnderlyingType {
    return this.shape.get();
  }

  method(name: string, tester?: SourcePackage): Func | undefined {
    return this.origin.method(name, tester);
  }

  methods(): readonly Func[] {
    return this.origin.methods();
  }
}

class Substitution {
  constructor(
    private readonly params: readonly Type[],
    private readonly args: readonly Type[],
  ) {}

  apply(type: Type): Type {
    switch (type.kind) {
      case 'unknown':
      case 'basic':
        return type;
      case 'typeparam': {
        const index = this.params.indexOf(type);
        return index < 0 ? type : (this.args[index] ?? unknownType);
      }
      case 'pointer':
        return pointerTo(this.apply(type.element));
      case 'slice':
      case 'array':
      case 'chan': {
        const element = this.apply(type.element);
        return element === type.element ? type : { ...type, element };
      }
      case 'map': {
        const key = this.apply(type.key);
        const element = this.apply(type.element);
        return key === type.key && element === type.element ? type : { kind: 'map', key, element };
      }
      case 'struct': {
        const fields = this.variables(type.fields);
        return fields === type.fields ? type : { kind: 'struct', fields };
      }
      case 'tuple':
        return { kind: 'tuple', types: this.types(type.types) };
      case 'func':
        return this.signature(type);
      case 'interface':
        return this.interface(type);
      case 'named':
        return this.named(type);
    }
  }

  signature(signature: Signature): Signature {
    const [first] = signature.typeParams;
    if (first && !this.params.includes(first)) return this.genericSignature(signature);
    const params = this.variables(signature.params);
    const results = this.variables(signature.results);
    if (!first && params === signature.params && results === signature.results) return signature;
    return { kind: 'func', typeParams: [], params, results, variadic: signature.variadic };
  }

  /** The constraints of a generic method may mention the receiver's type parameters. */
  private genericSignature(signature: Signature): Signature {
    const typeParams = renamed(signature.typeParams, (constraint) => this.apply(constraint));
    const both = new Substitution([...signature.typeParams, ...this.params], [...typeParams, ...this.args]);
    return { ...both.signature(signature), typeParams };
  }

  private named(type: NamedType): NamedType {
    const typeArgs = this.types(type.typeArgs);
    const enclosingArgs = this.types(type.enclosingArgs);
    if (typeArgs === type.typeArgs && enclosingArgs === type.enclosingArgs) return type;
    return instantiate(type.origin, typeArgs, enclosingArgs);
  }

  private interface(type: InterfaceType): InterfaceType {
    if (type === anyType) return type;
    return new LazyInterface(() => ({
      methods: mapped(type.methods, (method) => {
        const signature = this.signature(method.type);
        return signature === method.type ? method : { ...method, type: signature, memos: undefined };
      }),
      terms: type.terms?.map((term) => ({ tilde: term.tilde, type: this.apply(term.type) })),
      comparable: type.comparable,
      incomplete: type.incomplete,
    }));
  }

  private types(types: readonly Type[]): readonly Type[] {
    return mapped(types, (type) => this.apply(type));
  }

  private variables(variables: readonly Variable[]): readonly Variable[] {
    return mapped(variables, (variable) => {
      const type = this.apply(variable.type);
      return type === variable.type ? variable : withType(variable, type);
    });
  }
}

/** Gives the very same list when no item changes. */
function mapped<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  if (items.length === 0) return items;
  const changed = items.map(change);
  return changed.every((item, index) => item === items[index]) ? items : changed;
}
