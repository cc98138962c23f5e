/** The user's code as messages quote it. */
import type { Cell } from '../flow/memory/cell';
import { fieldAt, typeOfPart } from '../flow/typing';
import type { Call, Local } from '../ir/ir';
import type { RangeStmt, Span } from '../syntax/ast';
import { textOf } from '../syntax/walk';
import type { Home } from '../types/entity';
import { typeText } from '../types/text';
import type { Type } from '../types/type';

const MAX_QUOTED = 48;

/** Backticks set code apart in a message, so none may be inside it. */
export function quote(text: string): string {
  const flat = text.replaceAll(/\s+/g, ' ').replaceAll('`', '"');
  const characters = [...flat];
  return `\`${characters.length > MAX_QUOTED ? `${characters.slice(0, MAX_QUOTED - 1).join('')}…` : flat}\``;
}

export function code(home: Home, node: Span): string {
  return quote(textOf(home.declaration.file, node));
}

export function typeCode(home: Home, type: Type): string {
  return quote(typeText(type, home.pkg));
}

export function nameOf(local: Local): string {
  return quote(local.variable?.name ?? '_');
}

export function calleeCode(home: Home, { node }: Call): string {
  return code(home, node.callee);
}

/** A part of a variable: `item.Price`, `board[…]`. */
export function partCode(local: Local, { steps }: Cell): string {
  let text = local.variable?.name ?? '_';
  let { type } = local;
  for (const step of steps) {
    text += step < 0 ? '[…]' : `.${fieldAt(type, step)?.name ?? '…'}`;
    type = typeOfPart(type, step);
  }
  return quote(text);
}

/** What a loop's value variable is a copy of: `cart[i]`, or "an element of `cart`". */
export function elementOf(home: Home, { key, subject }: RangeStmt, isMap: boolean): string {
  const isNamed = subject.kind === 'Ident' || subject.kind === 'SelectorExpr' || subject.kind === 'IndexExpr';
  if (isNamed && key?.kind === 'Ident' && key.name !== '_') {
    return quote(`${textOf(home.declaration.file, subject)}[${key.name}]`);
  }
  return `${isMap ? 'a value in' : 'an element of'} ${code(home, subject)}`;
}
