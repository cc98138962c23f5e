/** Which choice between a value and a pointer the cursor asks about. */
import { slotsOf } from '../../../edit/signature/fields';
import type { Expr, FieldList, Node } from '../../../syntax/ast';
import { contains, pathTo } from '../../../syntax/walk';
import type { Func, Home, Variable } from '../../../types/entity';
import { funcOf, typeInfoOf } from '../../../types/package';
import type { NamedType, Type } from '../../../types/type';

export interface Question {
  readonly subject: NamedType;
  /** Where the subject is declared. */
  readonly declarer: Home;
  readonly isSlice: boolean;
  /** How the hovered code has it. */
  readonly isPointer: boolean;
  readonly position?: Position | undefined;
}

/** A receiver, parameter or result of a function with a body. */
export interface Position {
  readonly home: Home;
  readonly func: Func;
  readonly variable: Variable;
  /** Its name, or else its type. */
  readonly node: Node;
  readonly type: Expr;
}

/** Only for a struct of the user's own: the module is no evidence of what a library needs. */
export function questionAt(home: Home, offset: number): Question | undefined {
  const info = typeInfoOf(home);
  const path = pathTo(home.declaration, offset);
  const last = path.at(-1);
  if (!last) return undefined;
  const positions = positionsOf(home);
  const entity = last.kind === 'Ident' ? info.entityOf(last) : undefined;
  if (entity?.kind === 'variable' && entity.ident === last && entity.role !== 'field') {
    const position = positions.find(({ node }) => node === last);
    return position && questionOf(entity.type, position);
  }
  if (last.kind === 'Ident' && entity?.kind !== 'type') return undefined;
  if (entity?.kind === 'type' && entity.ident === last) return questionOf(entity.type, undefined);

  const written = writtenTypeAround(path);
  if (!written || (written.kind !== 'Ellipsis' && !info.isType(written))) return undefined;
  const position = positions.findLast(({ type }) => type === written);
  if (written.kind === 'Ellipsis' && !position) return undefined;
  return questionOf(position?.variable.type ?? info.typeOf(written), position);
}

export function questionOf(type: Type, position: Position | undefined): Question | undefined {
  const element = type.kind === 'slice' ? type.element : type;
  const subject = element.kind === 'pointer' ? element.element : element;
  if (subject.kind !== 'named' || subject.underlying.kind !== 'struct') return undefined;
  const declarer = subject.entity.home;
  if (declarer?.pkg.origin !== 'workspace') return undefined;
  return {
    subject,
    declarer,
    isSlice: type.kind === 'slice',
    isPointer: element.kind === 'pointer',
    position,
  };
}

export function positionsOf(home: Home): Position[] {
  const header = home.declaration.node();
  const func = header?.kind === 'FuncDecl' && home.declaration.body() ? funcOf(home) : undefined;
  if (!func || header?.kind !== 'FuncDecl') return [];
  const among = (list: FieldList | undefined, variables: readonly (Variable | undefined)[]): Position[] =>
    slotsOf(list).flatMap(({ field: { type }, name }, index) => {
      const variable = variables[index];
      return variable ? [{ home, func, variable, node: name ?? type, type }] : [];
    });
  return [
    ...among(header.receiver, [func.receiver]),
    ...among(header.type.params, func.type.params),
    ...among(header.type.results, func.type.results),
  ];
}

/** From a name, a `*` or a `[]` out to the whole of `[]*pkg.T[int]`, but past no second `[]`. */
function writtenTypeAround(path: readonly Node[]): Expr | undefined {
  let written: Expr | undefined;
  for (const node of path.toReversed()) {
    if (node.kind === 'SliceTypeExpr' || node.kind === 'Ellipsis') return node;
    const isInstance = node.kind === 'IndexExpr' && written !== undefined && contains(node.operand, written);
    const isPart = node.kind === 'Ident' || node.kind === 'SelectorExpr' || node.kind === 'StarExpr';
    if (!isPart && !isInstance) break;
    written = node;
  }
  return written;
}
