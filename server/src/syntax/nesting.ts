import type { Span } from './ast';
import { Lexer, operandEnders } from './lexer';

/** Every later layer recurses over the tree, so deeper code is refused before it is parsed. */
export const MAX_NESTING = 600;

/** What has been seen directly inside one pair of brackets. */
interface Level {
  /** `&&` and `||` in the current expression: each makes its left side one deeper. */
  connectives: number;
  /** Other binary operators since the last of those. */
  operators: number;
  /** Prefixes, suffixes and brackets of the current operand. */
  affixes: number;
  /** `else` and labels in the current statement. */
  links: number;
  afterElse: boolean;
  /** The deepest brackets in the current operand, operand in the current term, and term in the expression. */
  deepestInner: number;
  deepestOperand: number;
  deepestTerm: number;
  depth: number;
}

const binaryOperators = new Set('+ - * / % & | ^ &^ << >> == != < <= > >='.split(' '));
const affixes = new Set('. + - * & ^ ! ~ <- chan func'.split(' '));

/** Each level has one of these to itself. */
const deepeners = /[-+*/%&|^<>=!~.:([{]|else|chan|func/g;

export function isNestedTooDeeply(text: string, span: Span): boolean {
  return hasManyDeepeners(text.slice(span.start, span.end)) && nestingOf(text, span) > MAX_NESTING;
}

/** Spares all but the longest declarations a pass over their tokens. */
function hasManyDeepeners(code: string): boolean {
  if (code.length <= MAX_NESTING) return false;
  let found = 0;
  deepeners.lastIndex = 0;
  while (found <= MAX_NESTING && deepeners.test(code)) found++;
  return found > MAX_NESTING;
}

/** Estimates from the tokens how deep the tree is: brackets count, and so do chains of operators or calls. */
function nestingOf(text: string, { start, end }: Span): number {
  const outer: Level[] = [];
  let level = newLevel();
  for (const lexer = new Lexer(text, start, end); !lexer.at('end'); lexer.next()) {
    if (lexer.atOpener()) {
      if (outer.push(level) > MAX_NESTING) return outer.length;
      level = newLevel();
    } else if (lexer.atCloser()) {
      level = close(level, outer.pop());
    } else {
      count(level, lexer);
    }
  }
  while (outer.length > 0) level = close(level, outer.pop());
  return endExpression(level);
}

function newLevel(): Level {
  return {
    connectives: 0,
    deepestTerm: 0,
    operators: 0,
    affixes: 0,
    links: 0,
    afterElse: false,
    deepestInner: 0,
    deepestOperand: 0,
    depth: 0,
  };
}

function close(inner: Level, outer: Level | undefined): Level {
  if (!outer) return inner;
  outer.affixes++;
  outer.deepestInner = Math.max(outer.deepestInner, endExpression(inner));
  return outer;
}

function count(level: Level, lexer: Lexer): void {
  const { kind, previousKind } = lexer;
  if (kind === 'name') return;
  if (kind === 'if' && previousKind === ';') level.links = 0;
  if (kind === ',' || kind === ';' || kind === ':' || kind === 'else' || kind === 'case') {
    endExpression(level);
    countLink(level, lexer);
  } else if (kind === '&&' || kind === '||') {
    endTerm(level);
    level.connectives++;
  } else if (binaryOperators.has(kind) && operandEnders.has(previousKind) && !startsElementType(lexer)) {
    endOperand(level);
    // A long sum of strings is regrouped into a shallow tree.
    if (kind !== '+' || previousKind !== 'string') level.operators++;
  } else if (affixes.has(kind)) {
    level.affixes++;
  }
}

/** The commas and semicolons in the header of an `else if` do not end the chain. */
function countLink(level: Level, { kind, start, end }: Lexer): void {
  if (kind === 'else' || kind === ':') level.links++;
  else if (kind === 'case' || start === end || !level.afterElse) level.links = 0;
  level.afterElse = kind === 'else' || (level.afterElse && level.links > 0);
}

/** `[]*[]*T` nests to the right, so its parts must add up. */
function startsElementType({ kind, previousKind }: Lexer): boolean {
  return kind === '*' && previousKind === ']';
}

function endOperand(level: Level): void {
  level.deepestOperand = Math.max(level.deepestOperand, level.affixes + level.deepestInner);
  level.affixes = level.deepestInner = 0;
}

function endTerm(level: Level): void {
  endOperand(level);
  level.deepestTerm = Math.max(level.deepestTerm, level.operators + level.deepestOperand);
  level.operators = level.deepestOperand = 0;
}

/** Returns the level's depth so far. */
function endExpression(level: Level): number {
  endTerm(level);
  level.depth = Math.max(level.depth, level.links + level.connectives + level.deepestTerm);
  level.connectives = level.deepestTerm = 0;
  return level.depth;
}
