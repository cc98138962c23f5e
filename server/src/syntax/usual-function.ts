/** Most functions are laid out alike, and two patterns find their parts in half the time that tokens take. */
import { keywords } from './lexer';
import type { Outline } from './outline';
import { detached } from './words';

const gap = String.raw`(?:\r?\n|//.*\r?\n){0,200}`;
const name = String.raw`[A-Za-z_]\w*`;
const opening = String.raw`func (?:\((?:${name} )?\*?(${name})\) )?(${name})\(`;
const types = String.raw`(?:[\w ,.*]|\[\w*\]){0,200}`;
const rest = String.raw`${types}\)(?: \(${types}\)|${types})(?<! |struct|interface) \{(?=\r?\n)`;

const header = new RegExp(`${gap}(${opening}${rest})`, 'y');
/** A line that is not indented, or something that can hide one. */
const endOfIndentation = /\n[^\t\r\n ]|`|\/\*/g;
/** Neither can stand inside a body. */
const nextFunctionOrEnd = new RegExp(String.raw`\r?\n${gap}(?:${opening}|$)`, 'y');

/**
 * The function after `offset`, if its header is on one line, its body is indented and another function follows.
 * Brackets that do not match inside the body are left for the parser to find.
 */
export function usualFunctionAfter(text: string, offset: number): Outline | undefined {
  header.lastIndex = offset;
  const match = header.exec(text);
  if (!match) return undefined;
  const bodyStart = header.lastIndex - 1;
  endOfIndentation.lastIndex = bodyStart;
  const end = endOfIndentation.test(text) ? endOfIndentation.lastIndex : 0;
  nextFunctionOrEnd.lastIndex = end;
  if (text.charAt(end - 1) !== '}' || !nextFunctionOrEnd.test(text)) return undefined;
  const declared = match[3] as string;
  if (keywords.has(declared)) return undefined;
  return {
    start: header.lastIndex - (match[1] as string).length,
    end,
    keyword: 'func',
    names: [detached(declared)],
    receiverName: match[2] && detached(match[2]),
    headerEnd: bodyStart - 1,
    bodyStart,
    balanced: true,
  };
}
