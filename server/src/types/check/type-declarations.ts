import type { FieldList, Ident, TypeSpec } from '../../syntax/ast';
import type { SourcePackage } from '../../workspace/package';
import type { Func, TypeName } from '../entity';
import type { Lazy } from '../lazy';
import type { NamedType, Type, TypeParam, UnderlyingType } from '../type';
import { LazyTypeParam } from '../type-param';
import { unknownType } from '../universe';
import type { Checker, Surroundings } from './checker';
import { lazyType, resolveConstraint, resolveDefinition } from './type-expressions';

/** The checker must postpone its work, so that the type can mention its own name. */
export function declaredTypeName(checker: Checker, spec: TypeSpec, level: 'package' | 'local'): TypeName {
  const inner = spec.typeParams ? checker.inside(spec) : checker;
  const typeParams = declareTypeParams(inner, spec.typeParams);
  if (spec.alias) return aliasName(inner, spec, typeParams);
  const methodSource = level === 'package' ? checker.surroundings : undefined;
  return new DefinedType(inner, spec, typeParams, methodSource).entity;
}

export function declareTypeParams(checker: Checker, list: FieldList | undefined): TypeParam[] {
  return (list?.fields ?? []).flatMap((field) => {
    const constraint = checker.lazy<Type>(() => resolveConstraint(checker, field.type), unknownType);
    return field.names.map((name) => declareTypeParam(checker, name, () => constraint.get()));
  });
}

export function declareTypeParam(checker: Checker, ident: Ident, constraint: () => Type): TypeParam {
  const { name } = ident;
  const type = new LazyTypeParam(name, constraint);
  checker.declare(ident, { kind: 'type', name, ident, home: checker.home, type, alias: false });
  return type;
}

function aliasName(checker: Checker, spec: TypeSpec, aliasParams: readonly TypeParam[]): TypeName {
  const aliased = lazyType(checker, spec.type);
  return {
    kind: 'type',
    name: spec.name.name,
    ident: spec.name,
    home: checker.home,
    alias: true,
    aliasParams,
    get type() {
      return aliased.get();
    },
  };
}

class DefinedType implements NamedType {
  readonly kind = 'named';
  readonly entity: TypeName;
  readonly origin: NamedType = this;
  readonly typeArgs: readonly Type[] = [];
  readonly enclosingArgs: readonly Type[];
  private readonly shape: Lazy<UnderlyingType>;

  constructor(
    checker: Checker,
    spec: TypeSpec,
    readonly typeParams: readonly TypeParam[],
    private readonly methodSource: Surroundings | undefined,
  ) {
    const ident = spec.name;
    this.entity = { kind: 'type', name: ident.name, ident, home: checker.home, type: this, alias: false };
    this.enclosingArgs = checker.typeParams;
    this.shape = checker.lazy<UnderlyingType>(() => resolveDefinition(checker, spec.type), unknownType);
  }

  get underlying(): UnderlyingType {
    return this.shape.get();
  }

  method(name: string, tester?: SourcePackage): Func | undefined {
    return this.methodSource?.methodOf(this.entity.name, name, tester);
  }

  methods(): readonly Func[] {
    return this.methodSource?.methodsOf(this.entity.name) ?? [];
  }
}
