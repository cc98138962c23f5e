import type { AvailableFix } from '../edit/fix';
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { declarationAt, pathTo, textOf } from '../syntax/walk';
import { isRuleId, resemblesRuleId, unknownRuleMessage } from './policy';

const marker = '//pointee:ignore';
const directivePattern = /^\/\/pointee:ignore(?:\s+(.*)|$)/s;

/** A `//pointee:ignore ID[,ID…] reason` comment and the lines that it covers. */
export interface IgnoreComment {
  readonly span: Span;
  readonly rules: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
}

export function ignoreCommentsOf(file: SourceFile): IgnoreComment[] {
  if (!file.text.includes(marker)) return [];
  const comments = file.comments();
  return comments.flatMap((span, index) => {
    const match = directivePattern.exec(textOf(file, span));
    if (!match) return [];
    return {
      span,
      rules: rulesNamedIn(match[1] ?? ''),
      ...coveredLines(file, span, index),
    };
  });
}

/** After a comma and a space comes another id, or else the reason. A near miss is taken for an id, and reported. */
function rulesNamedIn(text: string): string[] {
  const [first = '', ...words] = text.replace(/\s+,/g, ',').trim().split(/\s+/);
  let list = first;
  for (const word of words) {
    if (!list.endsWith(',') || !word.split(',').some(resemblesRuleId)) break;
    list += word;
  }
  return list.split(',').filter((id) => id !== '');
}

export function isIgnored(
  comments: readonly IgnoreComment[],
  finding: Pick<Finding, 'rule' | 'file' | 'node'>,
): boolean {
  const line = finding.file.lines.lineOf(finding.node.start);
  return comments.some(
    ({ rules, firstLine, lastLine }) => firstLine <= line && line <= lastLine && rules.includes(finding.rule),
  );
}

/** What is wrong with the comment, if anything. */
export function faultOf({ rules }: IgnoreComment): string | undefined {
  if (rules.length === 0) return `name the rule to ignore: ${marker} ID reason`;
  const unknown = rules.find((id) => !isRuleId(id));
  return unknown === undefined ? undefined : unknownRuleMessage(unknown);
}

function coveredLines(
  file: SourceFile,
  comment: Span,
  index: number,
): { firstLine: number; lastLine: number } {
  const { lines, text } = file;
  const ownLine = lines.lineOf(comment.start);
  const followsCode = text.slice(lines.startOf(ownLine), comment.start).trim() !== '';
  if (followsCode) return { firstLine: ownLine, lastLine: ownLine };

  let code = skipSpace(text, comment.end);
  const comments = file.comments();
  for (let next = index + 1; comments[next]?.start === code; next++) {
    code = skipSpace(text, comments[next]?.end ?? code);
  }
  const end = declarationStartingAt(file, code)?.end ?? code;
  return { firstLine: lines.lineOf(code), lastLine: lines.lineOf(end) };
}

/** A comment above the first bare statement is about that line alone. */
function declarationStartingAt(file: SourceFile, offset: number): Span | undefined {
  const declaration = declarationAt(file, offset);
  return declaration?.start === offset && declaration !== file.bareStatements ? declaration : undefined;
}

function skipSpace(text: string, from: number): number {
  let offset = from;
  while (/\s/.test(text.charAt(offset))) offset++;
  return offset;
}

/** Puts the comment above the finding's line. Undefined where that line starts inside a string or a comment. */
export function ignoreFix({ file, node, rule }: Finding): AvailableFix | undefined {
  const line = file.lines.lineOf(node.start);
  const start = file.lines.startOf(line);
  if (isInsideToken(file, start)) return undefined;

  const lineText = file.text.slice(start, file.lines.endOf(line));
  const code = lineText.trimStart();
  // gofmt indents a comment before a closing bracket as part of what the bracket closes.
  const indent = lineText.slice(0, lineText.length - code.length) + (/^[})\]]/.test(code) ? '\t' : '');
  const lineEnd = file.text[start - 2] === '\r' ? '\r\n' : '\n';
  const opensDeclaration = declarationStartingAt(file, start) !== undefined;
  const lines = [`${indent}${marker} ${rule} this is intended`];
  if (opensDeclaration && followsProse(file, line)) lines.unshift('//');
  return {
    title: `Ignore ${rule} ${opensDeclaration ? 'in this declaration' : 'on this line'}`,
    edits: [{ file, start, end: start, text: lines.join(lineEnd) + lineEnd }],
  };
}

/** gofmt keeps an empty comment line between a doc comment's text and its directives. */
function followsProse(file: SourceFile, line: number): boolean {
  const previous = file.text.slice(file.lines.startOf(line - 1), file.lines.endOf(line - 1));
  return /^\/\/(?![a-z0-9]+:[a-z0-9])./.test(previous);
}

function isInsideToken(file: SourceFile, offset: number): boolean {
  const declaration = declarationAt(file, offset);
  const innermost = declaration && pathTo(declaration, offset).at(-1);
  const tokens = innermost?.kind === 'BasicLit' ? [innermost] : file.comments();
  return tokens.some(({ start, end }) => start < offset && offset < end);
}
