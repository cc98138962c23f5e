/** Rewrites of a broken statement that let it parse, and keep every offset. */
import type { Span } from '../ast';
import { HOLE } from '../parse/expressions';
import { parseStatement } from '../parse/fragment';
import { Lexer } from '../lexer';
import { blocksIn, type Braces, interiorOf, startsHeader } from './layout';

/** The statement with its blocks emptied and closed. */
export function skeletonOf(text: string, statement: Span, blocks: readonly Braces[]): string {
  let skeleton = '';
  for (const braces of blocks) {
    const { start, end } = interiorOf(braces);
    skeleton += `${text.slice(statement.start + skeleton.length, start)}${' '.repeat(end - start)}}`;
  }
  return skeleton + text.slice(statement.start + skeleton.length, statement.end);
}

/** Writes a hole over what is broken: in a simple statement, or in each header of a compound one. */
export function repair(skeleton: string): string | undefined {
  if (!startsHeader(new Lexer(skeleton).kind)) return withHole(skeleton, '');
  let repaired = '';
  for (const { start, end } of blocksIn(skeleton, { start: 0, end: skeleton.length })) {
    const after = new Lexer(skeleton, end);
    if (!after.at('end') && !after.at('else')) continue;
    const before = new Lexer(skeleton, repaired.length);
    before.accept('else');
    const header = skeleton.slice(before.start, start);
    const mended = parseStatement(`${header}{}`, 0) ? header : withHole(header, '{}');
    if (mended?.length !== header.length) return undefined;
    repaired += skeleton.slice(repaired.length, before.start) + mended + skeleton.slice(start, end);
  }
  return repaired === '' ? withHole(skeleton, '') : repaired;
}

/** What can follow these is an expression. */
const expressionStarters = new Set(
  ':= = += -= *= /= %= &= |= ^= &^= <<= >>= ; range return go defer if for switch'.split(' '),
);

/** A valid statement has no more places where an expression starts, and each costs a parse. */
const MAX_TAILS = 6;

/**
 * Gives up the shortest tail of `code` that makes it a statement when followed by `suffix`, so that `x :=`
 * still declares `x`. The result is longer than `code` only where that tail is missing altogether.
 */
function withHole(code: string, suffix: string): string | undefined {
  const tails: number[] = [];
  const lexer = new Lexer(code);
  while (!lexer.at('end') && tails.length < MAX_TAILS && lexer.skip()) {
    if (expressionStarters.has(lexer.previousKind)) tails.unshift(lexer.start);
  }
  return tails.map((start) => holeFrom(code, start)).find((repaired) => parseStatement(repaired + suffix, 0));
}

function holeFrom(code: string, tailStart: number): string {
  const endsInSpace = tailStart === code.length && /\s$/.test(code);
  const kept = code.slice(0, endsInSpace ? -1 : tailStart);
  // A hole is spelled like a name, so it must not touch a keyword.
  const before = /\w$/.test(kept) ? `${kept} ` : kept;
  return before + HOLE.repeat(Math.max(1, code.length - before.length));
}
