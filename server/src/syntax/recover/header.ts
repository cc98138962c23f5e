/** Salvages a function's header. tree-sitter tells the parameters apart, and each is then parsed alone. */
import type { Field, FieldList, FuncDecl, Span } from '../ast';
import { Lexer, operandEnders } from '../lexer';
import { parseHeader } from '../parse/fragment';
import { fieldList } from '../parse/signatures';
import { field } from '../parse/types';
import { type Piece, structureOf } from './structure';

/** Enough to reach the tokens of a parameter, inside the errors that may surround it. */
const DEPTH = 8;

const wrappers = new Set([
  'function_declaration',
  'method_declaration',
  'expression_statement',
  'func_literal',
  'parameter_list',
  'type_parameter_list',
]);

/** A parameter whose type cannot be read keeps its name. Undefined when the function has no name. */
export function salvageHeader(text: string, { start, end }: Span): FuncDecl | undefined {
  const root = structureOf(`${text.slice(start, end)} {}`, start, DEPTH);
  const parts = (root?.children ?? []).flatMap(partsOf).filter((part) => part.end <= end);
  const reader = new HeaderReader(text, parts.slice(1));
  const receiver = reader.list('(', ')');
  const name = reader.name();
  if (!name) return undefined;
  const typeParams = reader.list('[', ']');
  const params = reader.list('(', ')');
  const afterParams = (params ?? typeParams ?? name).end;
  // Where parameters may be hidden in the rest, names in the body would be looked up in the wrong place.
  if (!params && afterParams < end) return undefined;
  const type = {
    kind: 'FuncTypeExpr',
    start: params?.start ?? end,
    end,
    params: params ?? fieldList(end, end, []),
    results:
      resultsIn(text, { start: afterParams, end }) ??
      reader.list('(', ')') ??
      fieldList(end, end, [unknownField(end)]),
  } as const;
  return { kind: 'FuncDecl', start, end, receiver, name, typeParams, type };
}

/** Whole parameters and types where they are sound, and else tokens. */
function partsOf(piece: Piece): Piece[] {
  const isOpened = piece.children.length > 0 && (piece.hasError || wrappers.has(piece.type));
  if (isOpened) return piece.children.flatMap(partsOf);
  return piece.type === 'comment' ? [] : [piece];
}

class HeaderReader {
  constructor(
    private readonly text: string,
    private readonly parts: Piece[],
  ) {}

  name(): FuncDecl['name'] | undefined {
    const part = this.parts.shift();
    return part && new Lexer(this.text, part.start, part.end).acceptName();
  }

  /** Up to its closer, written or supplied by tree-sitter, or else to the end of the header. */
  list(opener: string, closer: string): FieldList | undefined {
    const first = this.parts[0]?.type === opener ? this.parts.shift() : undefined;
    if (!first) return undefined;
    const items: Span[] = [];
    let item: Span | undefined;
    let { end } = first;
    for (let part = this.parts.shift(); part; part = this.parts.shift()) {
      end = part.end;
      if (part.type === closer) break;
      if (part.type === ',') item = undefined;
      else if (item) item.end = part.end;
      else if (part.end > part.start) items.push((item = { start: part.start, end: part.end }));
    }
    const fields = items.flatMap((span) => fieldsIn(this.text, span));
    const expectsMore = !item && this.text.charAt(end - 1) !== closer;
    return fieldList(first.start, end, expectsMore ? [...fields, unknownField(end)] : fields);
  }
}

/** What stands between two commas: one parameter, two that lack a comma, or a name whose type is still to come. */
function fieldsIn(text: string, { start, end }: Span): Field[] {
  const whole = namedFieldAt(text, { start, end });
  if (whole) return [whole];
  const lexer = new Lexer(text, start, end);
  const name = lexer.acceptName();
  if (!name || lexer.at('.')) return [field([], { kind: 'BadExpr', start, end })];
  const unknownType = { kind: 'BadExpr', start: lexer.start, end } as const;
  for (; !lexer.at('end'); lexer.next()) {
    const mayStartSecond = lexer.at('name') && operandEnders.has(lexer.previousKind);
    const first = mayStartSecond && namedFieldAt(text, { start, end: lexer.previousEnd });
    if (first) return [first, ...fieldsIn(text, { start: lexer.start, end })];
  }
  return [field([name], unknownType)];
}

function namedFieldAt(text: string, { start, end }: Span): Field | undefined {
  const prefix = 'func _(';
  const type = parseHeader(`${prefix}${text.slice(start, end)})`, start - prefix.length)?.type;
  const [first, ...others] = type && !type.results ? type.params.fields : [];
  return first?.names.length && others.length === 0 ? first : undefined;
}

function resultsIn(text: string, { start, end }: Span): FieldList | undefined {
  const prefix = 'func _()';
  return parseHeader(prefix + text.slice(start, end), start - prefix.length)?.type.results;
}

/** Stands for the parameters or results that are still to be typed. */
function unknownField(at: number): Field {
  return field([], { kind: 'BadExpr', start: at, end: at });
}
