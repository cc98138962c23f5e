import type { Span } from '../../syntax/ast';
import type { Entity, Variable } from '../entity';

/** A block within one top-level declaration. Names are added as their declarations are passed. */
export class Scope {
  private names: Map<string, Entity> | undefined;

  constructor(
    private readonly parent: Scope | undefined,
    readonly span: Span,
  ) {}

  add(entity: Entity): void {
    this.names ??= new Map();
    this.names.set(entity.name, entity);
  }

  own(name: string): Entity | undefined {
    return this.names?.get(name);
  }

  /** Those that are not shadowed, outermost first. */
  variables(): Variable[] {
    const outer = this.parent?.variables().filter(({ name }) => !this.own(name)) ?? [];
    const own = [...(this.names?.values() ?? [])].filter((entity) => entity.kind === 'variable');
    return [...outer, ...own];
  }

  lookup(name: string): Entity | undefined {
    return this.own(name) ?? this.parent?.lookup(name);
  }
}
