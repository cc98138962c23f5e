import type { Expr, Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Entity, Home } from '../entity';
import type { Operation, TypeFault, Typed } from '../fault';
import type { TypeInfo } from '../info';
import type { Tuple, Type } from '../type';
import { unknownType } from '../universe';
import { isKnown } from './certainty';

/** The search of one declaration for faults. Each node is looked at after those below it. */
export class Inspection {
  readonly faults = new Map<Node, TypeFault>();
  private readonly doubtful = new Set<Entity | undefined>();

  constructor(
    readonly home: Home,
    readonly info: TypeInfo,
  ) {}

  /** Unknown for what has a fault, or is made from that, so that one mistake is one fault. */
  typeOf(written: Expr): Type {
    const expr = unparen(written);
    return this.isDoubtful(expr) || this.info.isType(expr) ? unknownType : this.info.typeOf(expr);
  }

  isDoubtful(expr: Expr): boolean {
    if (this.faults.size === 0) return false;
    if (this.faults.has(expr)) return true;
    if (expr.kind === 'Ident') return this.doubtful.has(this.info.entityOf(expr));
    if (expr.kind === 'BinaryExpr') return this.isDoubtful(expr.left) || this.isDoubtful(expr.right);
    return 'operand' in expr && this.isDoubtful(expr.operand);
  }

  typed(expr: Expr): Typed {
    return { node: unparen(expr), type: this.typeOf(expr) };
  }

  /** Takes the type of the variable that a name declares to be unknown from here on. */
  doubt(name: Expr): void {
    const entity = name.kind === 'Ident' ? this.info.entityOf(name) : undefined;
    if (entity) this.doubtful.add(entity);
  }

  report(fault: TypeFault): void {
    if (!this.faults.has(fault.node)) this.faults.set(fault.node, fault);
  }

  /** Reports that the operand does not have the operation, unless its type leaves room for doubt. */
  reject(node: Node, operation: Operation, { node: operand, type }: Typed): void {
    if (isKnown(type)) this.report({ kind: 'operand', node, operation, operand, type });
    if (type.kind === 'tuple') this.rejectResults(operand, type);
  }

  /** A call that gives no value or several stands where one is needed. */
  rejectResults(node: Expr, { types }: Tuple): void {
    this.report({ kind: 'count', node, of: 'results', given: types.length, wanted: 1 });
  }
}
