import type { Block, Expr, Ident, Span } from '../../syntax/ast';
import type { Entity, Home, Variable } from '../entity';
import { Lazy } from '../lazy';
import type { Signature, Type, TypeParam } from '../type';
import type { Checker, Setting, Surroundings } from './checker';
import { checkExpression } from './expressions';
import { singleValue, type Operand } from './operand';
import { Records } from './records';
import { Scope } from './scope';
import { checkStatements } from './statements';
import { resolveType } from './type-expressions';

/** A checker for the top level of a declaration. */
export function newChecker(home: Home, surroundings: Surroundings): Checker {
  return new PlacedChecker(home, {
    surroundings,
    records: new Records(),
    scope: new Scope(undefined, home.declaration),
    iota: undefined,
    results: [],
    typeParams: [],
    postponed: [],
  });
}

class PlacedChecker implements Checker {
  readonly surroundings: Surroundings;
  readonly records: Records;
  readonly scope: Scope;
  readonly iota: number | undefined;
  readonly results: readonly Variable[];
  readonly typeParams: readonly TypeParam[];
  readonly postponed: (() => unknown)[] | undefined;

  constructor(
    readonly home: Home,
    setting: Setting,
    scope = setting.scope,
  ) {
    this.surroundings = setting.surroundings;
    this.records = setting.records;
    this.scope = scope;
    this.iota = setting.iota;
    this.results = setting.results;
    this.typeParams = setting.typeParams;
    this.postponed = setting.postponed;
  }

  with(changes: Partial<Setting>): Checker {
    return Object.assign(new PlacedChecker(this.home, this), changes);
  }

  inside(span: Span): Checker {
    return new PlacedChecker(this.home, this, new Scope(this.scope, span));
  }

  declare(ident: Ident, entity: Entity): void {
    this.records.setEntity(ident, entity);
    if (ident.name !== '_') this.scope.add(entity);
  }

  postpone(work: () => unknown): void {
    if (this.postponed) this.postponed.push(work);
    else work();
  }

  lazy<T>(compute: () => T, fallback: T): Lazy<T> {
    const lazy = new Lazy(compute, fallback);
    this.postpone(() => lazy.get());
    return lazy;
  }

  operand(expr: Expr, implied?: Type): Operand {
    const operand = checkExpression(this, expr, implied);
    this.records.setOperand(operand);
    return operand;
  }

  value(expr: Expr, implied?: Type): Operand {
    return singleValue(this.operand(expr, implied));
  }

  type(expr: Expr): Type {
    return resolveType(this, expr);
  }

  checkBody(body: Block, { params, results }: Signature, receiver?: Variable): void {
    const inner = this.with({ scope: new Scope(this.scope, body), results, postponed: undefined });
    for (const variable of [receiver, ...params, ...results]) {
      if (!variable?.ident) continue;
      inner.declare(variable.ident, variable);
      inner.records.addVariable(variable);
    }
    checkStatements(inner, body.statements);
  }
}
