/** What a file gives to the inputs of `workspace/inputs.ts`, known without resolving anything. */
import { groupBy } from '../../base/groups';
import { FIXED, type Input } from '../../base/inputs';
import { directivesAbove } from '../../syntax/doc-comment';
import type { Declaration, SourceFile } from '../../syntax/source';
import { importPathsOf, textOf } from '../../syntax/walk';
import { likelyNameOf } from '../../types/imports';
import { mayBeAlias } from '../../types/package-view';
import { standardPackages } from '../../types/standard-packages';
import { constraintOf, holds, impliedGoVersion, tagsIn } from '../../workspace/constraint';
import { EVERY, inputs } from '../../workspace/inputs';
import { parentOf } from '../../workspace/paths';
import { roleOf } from '../../workspace/store';
import { digest } from './observations';

export interface Outline {
  /** An input has changed if its answer has, or has come or gone. */
  readonly answers: ReadonlyMap<Input, string>;
  /** One for each declaration, which stays while its text and the comments around it do. */
  readonly keys: readonly string[];
  /** Undefined for a fragment, and where there are bare statements. */
  readonly packageName: string | undefined;
  readonly isInEveryBuild: boolean;
  /** The package-level names, those among them that may be aliases, and the types that it gives methods. */
  readonly names: readonly string[];
  readonly aliases: readonly string[];
  readonly receivers: readonly string[];
}

const REST_OF_LINE = /[ \t]*(?:\/\/.*)?\r?(?:\n|$)/y;

/** It must run under a recorder, which names the inputs. */
export function outlineOf(file: SourceFile): Outline {
  const { path, text, declarations } = file;
  const directory = parentOf(path);
  const answers = new Map<Input, string>();
  const answer = (input: Input, part: string): void => {
    if (input !== FIXED) answers.set(input, `${answers.get(input) ?? ''}${part} `);
  };
  const packageName = file.bareStatements ? undefined : file.packageName?.name;
  const texts = textsWithComments(file);
  const whole = packageName && texts ? '' : digest(text);
  const role = `${packageName} ${roleOf(file)} ${impliedGoVersion(file)} ${whole}`;

  const keys = new Set<string>();
  for (const [index, declaration] of declarations.entries()) {
    const { names, receiverName } = declaration;
    const header = digest(role + headerOf(declaration));
    let key = digest(header + (texts?.[index] ?? index));
    if (keys.has(key)) key += index;
    keys.add(key);
    answer(inputs.text(declaration), key);
    answer(inputs.header(directory, declaration), header);
    for (const name of names.slice(1)) answer(inputs.name(directory, name), header);
    if (declaration.keyword === 'var') answer(inputs.variables(directory), `${role} ${names}`);
    if (receiverName === undefined) continue;
    answer(inputs.name(directory, EVERY, receiverName), names.join());
    answer(inputs.name(directory, names.join(), EVERY), header);
  }

  const specs = file.imports.flatMap((group) => group.specs);
  for (const [name, alike] of [...groupBy(specs, likelyNameOf), [EVERY, specs] as const]) {
    for (const spec of alike) answer(inputs.importNamed(file, name), `${spec.name?.name} ${spec.path}`);
  }
  for (const importPath of importPathsOf(file)) {
    answer(inputs.importOf(directory, importPath), role);
    if (!standardPackages.includes(importPath)) answer(inputs.importers(), `${role} ${importPath}`);
  }

  const constraint = constraintOf(file);
  const isInEveryBuild = tagsIn(constraint).length === 0 && holds(constraint, new Set());
  if (!isInEveryBuild) {
    answer(inputs.unseen(directory), digest(text));
    const variants = path.endsWith('_test.go') ? [] : [role, ...declarations.flatMap(({ names }) => names)];
    if (variants.length > 0) answer(inputs.shape(directory), digest(variants.join()));
  }
  if (text.includes('//go:linkname')) answer(inputs.unseen(directory), role);

  const named = declarations.filter(({ receiverName }) => receiverName === undefined);
  return {
    answers,
    keys: [...keys],
    packageName,
    isInEveryBuild,
    names: named.flatMap(({ names }) => names).filter((name) => name !== '_' && name !== 'init'),
    aliases: named.flatMap((each) =>
      each.keyword === 'type' ? each.names.filter((name) => mayBeAlias(textOf(file, each), name)) : [],
    ),
    receivers: [...new Set(declarations.flatMap(({ receiverName }) => receiverName ?? []))],
  };
}

/** What decides, beyond any one file, which packages a folder has and whose a method is. */
export function shapeOf(folder: readonly (readonly [path: string, outline: Outline])[]): string {
  const own = folder.filter(([path]) => !path.endsWith('_test.go'));
  const packageNames = [...new Set(own.map(([, { packageName }]) => packageName))];
  // Files that declare one name may be taken for separate programs, and a lone file may leave its imports out.
  const declared = own.flatMap(([path, { names }]) => [...new Set(names)].map((name) => ({ path, name })));
  const clashes = [...groupBy(declared, ({ name }) => name).values()].filter(({ length }) => length > 1);
  const hasSeveral = own.filter(([, { isInEveryBuild }]) => isInEveryBuild).length > 1;
  const isPlain = packageNames.length === 1 && clashes.length === 0 && hasSeveral;
  // In these, any declaration can change where another belongs.
  const aliases = new Set(folder.flatMap(([, outline]) => outline.aliases));
  const isEntangled = folder.some(
    ([, { packageName, receivers }]) => !packageName || receivers.some((name) => aliases.has(name)),
  );
  return JSON.stringify([
    isPlain ? packageNames : own.map(([path, { packageName }]) => [path, packageName]),
    clashes,
    isEntangled && folder.map(([path, { keys, packageName }]) => [path, packageName, keys]),
  ]);
}

/** All that can be known of it without its body. */
function headerOf(declaration: Declaration): string {
  const { file, keyword, start, headerEnd, end } = declaration;
  const directives = directivesAbove(file.text, start).join();
  if (keyword !== 'func') return directives + textOf(file, declaration);
  const opening = file.text.slice(headerEnd, end).trimStart().charAt(0);
  return `${directives} ${declaration.hasErrors()} ${file.text.slice(start, headerEnd)}${opening}`;
}

/** Each declaration, with all since the one before and the rest of its line. Undefined if one has no lines of its own. */
function textsWithComments({ text, declarations, imports, packageName }: SourceFile): string[] | undefined {
  const ends = [imports.at(-1) ?? packageName, ...declarations].map((span) => {
    REST_OF_LINE.lastIndex = span?.end ?? 0;
    return REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : -1;
  });
  return ends.includes(-1)
    ? undefined
    : declarations.map((_, index) => text.slice(ends[index], ends[index + 1]));
}
