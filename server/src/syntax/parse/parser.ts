/** Go's grammar is recursive, so the files of this folder import each other. */
import type { Expr, Ident } from '../ast';
import { Lexer } from '../lexer';

/** The parser stops at the first fault, and `recover/` tries smaller pieces. One instance spares a stack trace each time. */
export const syntaxError = new Error('syntax error');

const plainName = /^\w+$/;
const goName = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

/** The tokens of a piece of code, and what the grammar must remember between them. */
export class Parser extends Lexer {
  /** Directly in the header of an `if`, `for` or `switch`, where `T {` is not a composite literal. */
  inHeader = false;
  /** An `x.(type)` that no `switch` has claimed yet. */
  typeGuard: Expr | undefined = undefined;

  fail(): never {
    throw syntaxError;
  }

  expect(kind: string): void {
    if (!this.accept(kind)) this.fail();
  }

  name(): Ident {
    const ident = this.acceptName();
    return ident && (plainName.test(ident.name) || goName.test(ident.name)) ? ident : this.fail();
  }

  /** A second lexer at the current token, for looking ahead. */
  scout(): Lexer {
    return new Lexer(this.text, this.start, this.limit);
  }

  /** One or more items with commas between. */
  list<Item>(parseItem: (parser: Parser) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(',')) items.push(parseItem(this));
    return items;
  }

  /** Items up to a closing bracket, which it consumes. The last one may have a separator too. */
  listUntil<Item>(closer: string, separator: ',' | ';', parseItem: (parser: Parser) => Item): Item[] {
    const items: Item[] = [];
    const { inHeader } = this;
    this.inHeader = false;
    while (!this.accept(closer)) {
      items.push(parseItem(this));
      // Dots on a line of their own have no comma.
      if (this.previousKind === 'omitted' && this.accept(';')) continue;
      if (!this.at(closer)) this.expect(separator);
    }
    this.inHeader = inHeader;
    return items;
  }

  /** Parses a part that is, or is not, directly in a header. */
  within<Result>(inHeader: boolean, parse: (parser: Parser) => Result): Result {
    const outer = this.inHeader;
    this.inHeader = inHeader;
    const result = parse(this);
    this.inHeader = outer;
    return result;
  }
}
