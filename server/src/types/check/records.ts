import type { Memo } from '../../base/memo';
import type { BadExpr, BadStmt, CaseClause, Expr, FuncLit, Ident, SelectorExpr } from '../../syntax/ast';
import type { ConstantValue, Entity, Variable } from '../entity';
import type { TypeFault } from '../fault';
import type { Selection, TypeInfo } from '../info';
import type { Signature, Type } from '../type';
import { basic, unknownType } from '../universe';
import type { Operand } from './operand';

const emptySignature: Signature = { kind: 'func', typeParams: [], params: [], results: [], variadic: false };

/**
 * What the checker writes down. A body's records stand on those of its header, which outlive an edit.
 * They are the bulk of the memory in use, so tables are made on demand and a name's type comes from its entity.
 */
export class Records implements TypeInfo {
  readonly variables: Variable[] = [];
  /** Run only when `faults` is read, which it seldom is in a library's code. */
  findFaults: (() => readonly TypeFault[]) | undefined;
  memos: Memo | undefined = undefined;
  private readonly entities = new Map<Ident, Entity>();
  private valueTypes: Map<Expr, Type> | undefined;
  private denotedTypes: Map<Expr, Type> | undefined;
  private constants: Map<Expr, ConstantValue> | undefined;
  private selections: Map<SelectorExpr, Selection> | undefined;
  private typeArgs: Map<Ident, readonly Type[]> | undefined;
  private clauseVariables: Map<CaseClause, Variable> | undefined;
  private foundFaults: readonly TypeFault[] | undefined;
  private inScope: Map<BadStmt | BadExpr, readonly Variable[]> | undefined;

  constructor(private readonly header?: Records) {}

  get faults(): readonly TypeFault[] {
    return (this.foundFaults ??= this.findFaults?.() ?? []);
  }

  typeOf(expr: Expr): Type {
    const recorded = this.valueTypes?.get(expr) ?? this.denotedTypes?.get(expr);
    if (recorded) return recorded;
    const entity = expr.kind === 'Ident' ? this.entities.get(expr) : undefined;
    if (entity) return typeOfEntity(entity);
    return this.header?.typeOf(expr) ?? unknownType;
  }

  isType(expr: Expr): boolean {
    if (expr.kind === 'Ident' && this.entities.get(expr)?.kind === 'type') return true;
    return (this.denotedTypes?.has(expr) || this.header?.isType(expr)) ?? false;
  }

  constantOf(expr: Expr): ConstantValue | undefined {
    return this.constants?.get(expr) ?? this.header?.constantOf(expr);
  }

  entityOf(ident: Ident): Entity | undefined {
    return this.entities.get(ident) ?? this.header?.entityOf(ident);
  }

  selectionOf(selector: SelectorExpr): Selection | undefined {
    return this.selections?.get(selector) ?? this.header?.selectionOf(selector);
  }

  typeArgsOf(ident: Ident): readonly Type[] | undefined {
    return this.typeArgs?.get(ident) ?? this.header?.typeArgsOf(ident);
  }

  clauseVariable(clause: CaseClause): Variable | undefined {
    return this.clauseVariables?.get(clause);
  }

  signatureOf(literal: FuncLit): Signature {
    const type = this.typeOf(literal);
    return type.kind === 'func' ? type : emptySignature;
  }

  variablesInScopeOf(unparsed: BadStmt | BadExpr): readonly Variable[] {
    return this.inScope?.get(unparsed) ?? [];
  }

  setOperand({ expr, isType, type, value, entity }: Operand): void {
    const followsFromEntity = expr.kind === 'Ident' && entity !== undefined && entity.kind !== 'constant';
    if (followsFromEntity) return;
    if (isType) this.setDenotedType(expr, type);
    else this.setValueType(expr, type);
    if (value) (this.constants ??= new Map()).set(expr, value);
  }

  dropConstant(expr: Expr): void {
    this.constants?.delete(expr);
  }

  setValueType(expr: Expr, type: Type): void {
    (this.valueTypes ??= new Map()).set(expr, type);
  }

  setDenotedType(expr: Expr, type: Type): void {
    (this.denotedTypes ??= new Map()).set(expr, type);
  }

  setEntity(ident: Ident, entity: Entity): void {
    this.entities.set(ident, entity);
  }

  setSelection(selector: SelectorExpr, selection: Selection): void {
    (this.selections ??= new Map()).set(selector, selection);
  }

  setTypeArgs(ident: Ident, typeArgs: readonly Type[]): void {
    (this.typeArgs ??= new Map()).set(ident, typeArgs);
  }

  setClauseVariable(clause: CaseClause, variable: Variable): void {
    (this.clauseVariables ??= new Map()).set(clause, variable);
  }

  setVariablesInScope(unparsed: BadStmt | BadExpr, variables: readonly Variable[]): void {
    (this.inScope ??= new Map()).set(unparsed, variables);
  }

  addVariable(variable: Variable): void {
    if (variable.name !== '' && variable.name !== '_') this.variables.push(variable);
  }

  /** Postponed work and func literals declare variables out of order. */
  sortVariables(): void {
    this.variables.sort((a, b) => (a.ident?.start ?? 0) - (b.ident?.start ?? 0));
  }
}

export function typeOfEntity(entity: Entity): Type {
  if (entity.kind === 'nil') return basic('untyped nil');
  return entity.kind === 'package' || entity.kind === 'builtin' ? unknownType : entity.type;
}
