import { Lazy } from './lazy';
import type { Type, TypeParam } from './type';
import { unknownType } from './universe';

/** Its constraint is resolved on first use, since it may mention the parameter itself. */
export class LazyTypeParam implements TypeParam {
  readonly kind = 'typeparam';
  private readonly bound: Lazy<Type>;

  constructor(
    readonly name: string,
    resolveConstraint: () => Type,
  ) {
    this.bound = new Lazy(resolveConstraint, unknownType);
  }

  get constraint(): Type {
    return this.bound.get();
  }
}
