/** A file cut in two: the functions, whose changes can be followed by name, and the rest, whose changes cannot. */
import { docCommentAbove } from '../../syntax/doc-comment';
import type { Declaration, SourceFile } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import { digest } from './observations';

export interface Outline {
  /** The package clause, imports, directives, types, variables, constants and the headers of methods. */
  readonly frame: string;
  /** The name of each function and method, by the digest of its text and its doc comment, which rules read. */
  readonly functions: Readonly<Record<string, string>>;
}

const DIRECTIVE = /^\/\/(go:|export |line |\s*\+build).*$/gm;

export function outlineOf(file: SourceFile): Outline {
  const { text, declarations } = file;
  const frame = [text.slice(0, declarations[0]?.start), ...(text.match(DIRECTIVE) ?? [])];
  const functions: Record<string, string> = {};
  for (const declaration of declarations) {
    frame.push(...framePartOf(declaration));
    if (declaration.keyword !== 'func') continue;
    const key = digest(docCommentAbove(file, declaration.start) + textOf(file, declaration));
    functions[key] = declaration.names[0] ?? '';
  }
  return { frame: digest(frame.join('\0')), functions };
}

export function digestOf(declaration: Declaration): string {
  return digest(textOf(declaration.file, declaration));
}

/** A method's header counts for its type's method set, and `main` for how a folder splits into programs. */
function framePartOf(declaration: Declaration): string[] {
  const { keyword, receiverName, names, file } = declaration;
  if (keyword !== 'func' || declaration === file.bareStatements) return [textOf(file, declaration)];
  if (receiverName === undefined) return names[0] === 'main' ? ['main'] : [];
  return [file.text.slice(declaration.start, declaration.headerEnd)];
}
