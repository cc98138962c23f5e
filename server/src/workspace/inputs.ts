/**
 * The things in the source that a result can rest on. Each is noted where it is handed out, and `cli/cache/outline.ts`
 * says which of them a file has a part in. Those of a folder span all its packages, tests and targets.
 */
import { FIXED, type Input, inputNamed, link, noteRead, restingOn } from '../base/inputs';
import { declarationsMentioning, filesMentioning } from '../syntax/mentions';
import type { Declaration, SourceFile } from '../syntax/source';
import type { SourcePackage } from './package';

/** In place of a name: all of them. */
export const EVERY = '*';

export const inputs = {
  /** A package-level name, or a type's method: whether it is declared, its header, and what that looked up. */
  name: (directory: string, name: string, receiver?: string) => inputNamed('name', directory, name, receiver),
  header: (directory: string, { names, receiverName }: Declaration) =>
    inputNamed('name', directory, names[0], receiverName),
  /** The header, and with it the body, the comments around it, and what the body looked up. */
  text: ({ file, names, receiverName }: Declaration) => inputNamed('text', file.path, names[0], receiverName),
  /** The text of a function, and of all that it calls, directly or not. */
  calls: ({ file, names, receiverName }: Declaration) =>
    inputNamed('calls', file.path, names[0], receiverName),
  /** The text of each declaration that has the word. */
  word: (directory: string, word: string) => inputNamed('word', directory, word),
  /** The names of the package-level variables. */
  variables: (directory: string) => inputNamed('variables', directory),
  /** The imports of a file that are likely to have the name. */
  importNamed: (file: SourceFile, name: string) => inputNamed('import', file.path, name),
  importOf: (directory: string, importPath: string) => inputNamed('imported', directory, importPath),
  /** Which packages a folder has and which names have variants, and the same for what it imports. */
  shape: (directory: string) => inputNamed('shape', directory),
  /** What may use a name behind the analysis's back: excluded files, gaps and `//go:linkname`. */
  unseen: (directory: string) => inputNamed('unseen', directory),
  /** All of its files, and what they looked up. */
  folder: (directory: string) => inputNamed('folder', directory),
  /** Which of the user's packages there are, and which import which. */
  importers: () => inputNamed('importers', ''),
  anything: () => inputNamed('anything', ''),
} satisfies Record<string, (...parts: never[]) => Input>;

/** The declarations that have a word in their text. This rests on those alone, and not on all of the package's files. */
export function declarationsWith(pkg: SourcePackage, word: string, among: 'own' | 'tests'): Declaration[] {
  const input = inputs.word(pkg.directory, word);
  noteRead(input);
  const files = restingOn(FIXED, () => (among === 'own' ? pkg.files : pkg.testFiles()));
  const declarations = filesMentioning(files, (file) => file, word).flatMap((file) => [
    ...declarationsMentioning(file, word),
  ]);
  for (const declaration of declarations) link(input, inputs.text(declaration));
  return declarations;
}
