/** Which inputs have changed since a record was made, judged from the changed files alone. */
import { groupBy } from '../../base/groups';
import { FIXED, type Input } from '../../base/inputs';
import { wordsIn } from '../../syntax/mentions';
import type { SourceFile } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import { inputs } from '../../workspace/inputs';
import { parentOf } from '../../workspace/paths';
import { reachable } from '../../workspace/users';
import type { DiskChanges } from './observations';
import { type Outline, outlineOf, shapeOf } from './outline';

export type Outlines = ReadonlyMap<string, Outline>;

/** It must run under a recorder. `read` gives undefined for a file that is gone, or cannot be read. */
export function changedInputs(
  { paths, hasOtherFolders }: DiskChanges,
  before: Outlines,
  read: (path: string) => SourceFile | undefined,
): { changed: Set<Input>; outlines: Outlines } {
  const outlines = new Map(before);
  const changed = new Set<Input>();
  for (const path of paths) {
    const file = read(path);
    const outline = file && outlineOf(file);
    if (outline) outlines.set(path, outline);
    else outlines.delete(path);
    const written = file && outline ? inNewText(file, outline, before.get(path)) : [];
    for (const input of [...withOtherAnswers(before.get(path), outline), ...written]) changed.add(input);
    changed.add(inputs.folder(parentOf(path)));
  }

  const [shapeBefore, shapeNow] = [shapesIn(before), shapesIn(outlines)];
  const folders = [...new Set(paths.map(parentOf))];
  for (const each of folders) if (shapeBefore(each) !== shapeNow(each)) changed.add(inputs.shape(each));
  const isReshaped = folders.some((each) => changed.has(inputs.shape(each)));
  if (isReshaped || hasOtherFolders) changed.add(inputs.importers());
  if (paths.length > 0 || hasOtherFolders) changed.add(inputs.anything());
  return { changed, outlines };
}

/** The changed inputs and all that rests on them. Undefined if a library does, since nothing is linked to those. */
export function withDependents(
  changed: ReadonlySet<Input>,
  links: ReadonlyMap<Input, readonly Input[]>,
): Set<Input> | undefined {
  const dependents = new Map<Input, Input[]>();
  for (const [dependent, its] of changed.size > 0 ? links : []) {
    for (const input of its) if (!dependents.get(input)?.push(dependent)) dependents.set(input, [dependent]);
  }
  const stale = reachable(changed, (input) => dependents.get(input));
  return stale.has(FIXED) ? undefined : stale;
}

function withOtherAnswers(before: Outline | undefined, after: Outline | undefined): Input[] {
  const all = [...(before?.answers.keys() ?? []), ...(after?.answers.keys() ?? [])];
  return all.filter((input) => before?.answers.get(input) !== after?.answers.get(input));
}

/** A search that missed the file's declarations may find those that are new, or find them in another order. */
function inNewText(file: SourceFile, { keys }: Outline, before: Outline | undefined): Input[] {
  const directory = parentOf(file.path);
  const present = new Set(keys);
  const kept = before?.keys.filter((key) => present.has(key)) ?? [];
  const isKept = new Set(kept);
  const nowInOrder = keys.filter((key) => isKept.has(key));
  const inPlace = new Set(kept.filter((key, rank) => nowInOrder[rank] === key));
  return file.declarations
    .filter((_, index) => !inPlace.has(keys[index] ?? ''))
    .flatMap((declaration) => [
      inputs.text(declaration),
      ...wordsIn(textOf(file, declaration)).map((word) => inputs.word(directory, word)),
      ...(declaration.gaps().length > 0 ? [inputs.unseen(directory)] : []),
    ]);
}

function shapesIn(outlines: Outlines): (directory: string) => string {
  const folders = groupBy(outlines, ([path]) => parentOf(path));
  return (directory) => shapeOf(folders.get(directory)?.sort(([a], [b]) => (a < b ? -1 : 1)) ?? []);
}
