import { functionAt } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Node, Span } from '../../syntax/ast';
import { pathTo } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import type { TypeInfo } from '../../types/info';
import { typeInfoOf } from '../../types/package';
import type { Context } from '../../wording/context';
import type { Explanation } from '../claims/explanation';

export interface Cursor extends Context {
  readonly offset: number;
  readonly path: readonly Node[];
  readonly info: TypeInfo;
  /** Undefined outside a function, and in one that is too broken to follow. */
  readonly fn: IrFunction | undefined;
}

/** What the cursor is on. */
export interface Target {
  readonly span: Span;
  readonly explanation: Explanation;
  /** The variable that it names. */
  readonly variable?: Variable | undefined;
  /** It is in code that runs, so there is memory to show. */
  readonly runs: boolean;
}

export function cursorAt(context: Context, offset: number): Cursor {
  const { pkg, declaration } = context.home;
  const fn = declaration.hasErrors() ? undefined : functionAt(pkg, declaration.file, offset);
  return { ...context, offset, path: pathTo(declaration, offset), info: typeInfoOf(context.home), fn };
}

/** The syntax around a node of the path, innermost last, without parentheses. */
export function around({ path }: Cursor, node: Node): Node[] {
  return path.slice(0, path.indexOf(node)).filter(({ kind }) => kind !== 'ParenExpr');
}
