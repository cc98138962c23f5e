/** Says where a file is not valid Go, and what of it Pointee could not read. */
import { unreadIn } from '../syntax/gaps';
import { typographyIn } from '../syntax/respell';
import type { Declaration, Gap, SourceFile } from '../syntax/source';
import { ELLIPSIS, isOddSpace } from '../syntax/typography';

export interface Fault {
  readonly offset: number;
  /** A clause, to follow the place. */
  readonly message: string;
}

const MOST_SENTENCES = 3;
const LONGEST_QUOTE = 40;

/** A sentence for each of the first few lines that were not read. */
export function unreadLinesOf(file: SourceFile, declarations = file.declarations): string[] {
  const gaps = declarations.flatMap(unreadIn).sort((a, b) => a.span.start - b.span.start);
  const sentences = [...new Set(gaps.map((gap) => sentenceOn(file, gap)))];
  const shown = hasOnlyCarriageReturns(file)
    ? ['Lines end with CR alone, and Go needs LF or CRLF.']
    : sentences;
  const more = shown.length - MOST_SENTENCES;
  return more > 0 ? [...shown.slice(0, MOST_SENTENCES), `${more} more could not be read.`] : shown;
}

/** A fragment may leave code out, and have statements anywhere. A file with a package clause is held to Go's syntax. */
export function faultsIn(declaration: Declaration): Fault[] {
  const { file, start, keyword, names } = declaration;
  const gaps = file.packageName ? declaration.gaps() : unreadIn(declaration);
  if (declaration === file.bareStatements) {
    const unread = gaps.map(({ span }) => ({
      offset: span.start,
      message: 'syntax error: this was not read',
    }));
    const misplaced = file.packageName ? file.bareStatements.runs : [];
    const message = 'syntax error: expected a declaration';
    return [...misplaced.map((run) => ({ offset: run.start, message })), ...unread].filter(
      ({ offset }, index, all) => all.findIndex((fault) => fault.offset === offset) === index,
    );
  }
  const [first] = gaps;
  if (!first) return [];
  const subject = `${[keyword, ...names.slice(0, 1)].join(' ')} has a syntax error`;
  const message = declaration.hasErrors()
    ? `${subject}, so it was not checked`
    : `${subject} on line ${file.lines.lineOf(first.span.start)}; the rest of it was checked`;
  return [{ offset: start, message }];
}

/** Those of the file as a whole. */
export function faultsOf(file: SourceFile): Fault[] {
  if (hasOnlyCarriageReturns(file)) {
    return [{ offset: 0, message: 'lines end with CR alone, and Go needs LF or CRLF' }];
  }
  if (!file.packageName) {
    return file.declarations.length > 0 ? [] : [{ offset: 0, message: 'the package clause is missing' }];
  }
  const [offset] = typographyIn(file.text);
  if (offset === undefined) return [];
  return [{ offset, message: `syntax error: Go does not accept ${nameOf(file.text.charCodeAt(offset))}` }];
}

function nameOf(typographic: number): string {
  if (typographic === ELLIPSIS) return 'an ellipsis';
  return isOddSpace(typographic) ? 'a no-break or other special space' : 'a curly quote';
}

function hasOnlyCarriageReturns({ lines, text }: SourceFile): boolean {
  return lines.count === 1 && text.includes('\r');
}

function sentenceOn({ text, lines }: SourceFile, { span, cause }: Gap): string {
  const line = lines.lineOf(span.start);
  if (cause === 'unclosed') return `A } is missing after line ${line}.`;
  const start = lines.startOf(line);
  const code = text
    .slice(start, lines.endOf(line))
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  const characters = [...code.slice(0, 2 * LONGEST_QUOTE + 2)];
  const quote = characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : code;
  return `Line ${line} could not be read: “${quote}”.`;
}
