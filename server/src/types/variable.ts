import type { Memo } from '../base/memo';
import type { Ident, Span, ValueSpec } from '../syntax/ast';
import type { Home, Variable } from './entity';
import { Lazy } from './lazy';
import type { Type } from './type';

type Details = Pick<Variable, 'scope' | 'spec' | 'embedded' | 'tag' | 'origin'>;

/** One class for all variables, so that code which reads them sees a single shape. */
class DeclaredVariable implements Variable {
  readonly kind = 'variable';
  readonly name: string;
  readonly scope: Span | undefined;
  readonly spec: ValueSpec | undefined;
  readonly embedded: boolean | undefined;
  readonly tag: string | undefined;
  readonly origin: Variable | undefined;
  memos: Memo | undefined = undefined;

  constructor(
    readonly role: Variable['role'],
    readonly ident: Ident | undefined,
    readonly home: Home | undefined,
    private source: Type | Lazy<Type>,
    details: Details,
  ) {
    this.name = ident?.name ?? '';
    this.scope = details.scope;
    this.spec = details.spec;
    this.embedded = details.embedded;
    this.tag = details.tag;
    this.origin = details.origin;
  }

  get type(): Type {
    return this.source instanceof Lazy ? this.source.get() : this.source;
  }
}

export function newVariable(
  role: Variable['role'],
  ident: Ident | undefined,
  home: Home | undefined,
  type: Type | Lazy<Type>,
  details: Details = {},
): Variable {
  return new DeclaredVariable(role, ident, home, type, details);
}

export function unnamedVariable(role: 'param' | 'result', type: Type): Variable {
  return newVariable(role, undefined, undefined, type);
}

/** The variable as it is in an instance of something generic. */
export function withType(variable: Variable, type: Type): Variable {
  const { role, ident, home, scope, embedded, tag, origin = variable } = variable;
  return newVariable(role, ident, home, type, { scope, embedded, tag, origin });
}
