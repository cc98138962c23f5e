/** The user's code, as a claim holds it. */
import type { Call, IrFunction } from '../../ir/ir';
import type { Span } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import { sizeOf } from '../../types/layout';
import { typeText } from '../../types/text';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { type Claim, must } from '../claims/claim';
import type { Lines } from '../claims/memory';
import { behavingKindOf } from '../kinds';

export function linesOfNodes({ home }: Pick<Context, 'home'>, nodes: readonly Span[]): Lines {
  return { file: home.declaration.file, nodes: [...new Set(nodes)] };
}

export function linesOfEach(context: Pick<Context, 'home'>, items: readonly { node: Span }[]): Lines {
  return linesOfNodes(
    context,
    items.map(({ node }) => node),
  );
}

export function sourceText({ home }: Context, node: Span): string {
  return textOf(home.declaration.file, node);
}

/** Of a long chain, the last name will do. A func literal that is called at once has none. */
export function calleeText(context: Context, { node: { callee } }: Pick<Call, 'node'>): string {
  if (callee.kind === 'FuncLit') return 'func(…) {…}';
  const text = sourceText(context, callee);
  return callee.kind === 'SelectorExpr' && text.includes('(') ? callee.name.name : text;
}

/** With each package under the name that the file imports it by. */
export function typeName({ home: { pkg, declaration } }: Context, type: Type): string {
  const specs = declaration.file.imports.flatMap((group) => group.specs);
  return typeText(type, pkg, ({ home, name }) => {
    if (!home || home.pkg === pkg) return name;
    const alias = specs.find(({ path }) => path === home.pkg.importPath)?.name?.name;
    return alias === '.' ? name : `${alias && alias !== '_' ? alias : home.pkg.name}.${name}`;
  });
}

/** Undefined for a func literal. */
export function ownerName({ func }: IrFunction): string | undefined {
  return func?.name;
}

export function kindAndSizeOf({ home }: Context, type: Type): Claim {
  return must({ kind: 'size', typeKind: behavingKindOf(type), bytes: sizeOf(type, home.pkg.target) });
}

export function bytesOf({ home }: Context, type: Type): Claim | undefined {
  const bytes = sizeOf(type, home.pkg.target);
  return bytes === undefined ? undefined : must({ kind: 'size', bytes });
}
