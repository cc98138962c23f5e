/** Folders that Go would refuse as one package, and that people run a file at a time. */
import type { SourceFile } from '../syntax/source';
import { textOf } from '../syntax/walk';

/**
 * Splits files with one package name into the packages that were meant. Each `func main` is a program of its
 * own, with the files that have none where they fit. Outside a module, files that clash stand alone; inside
 * one, a clash is a passing mistake.
 */
export function splitPrograms(files: readonly SourceFile[], inModule: boolean): (readonly SourceFile[])[] {
  const programs = files.filter(isProgram);
  if (programs.length < 2 && (inModule || !clash(files))) return [files];
  const helpers = files.filter((file) => !isProgram(file));
  if (programs.length < 2 || clash(helpers)) return files.map((file) => [file]);
  const groups = programs.map((program) => [
    program,
    ...helpers.filter((helper) => !clash([program, helper])),
  ]);
  const unused = helpers.some((helper) => !groups.some((group) => group.includes(helper)));
  return unused ? [...groups, helpers] : groups;
}

/**
 * A file with no package clause may be one of a package that is still being typed. It is a program of its own if it
 * has bare statements, or does not fit in with the other files.
 */
export function standsAlone(file: SourceFile, folder: () => readonly SourceFile[]): boolean {
  if (file.packageName) return false;
  if (isScript(file)) return true;
  const others = folder().filter((other) => other !== file && !isScript(other));
  return !others.some(({ packageName }) => packageName) || others.some((other) => clash([file, other]));
}

/** The first letters of `package` are no statement. */
function isScript(file: SourceFile): boolean {
  const runs = file.packageName ? [] : (file.bareStatements?.runs ?? []);
  return runs.some((run) => !'package'.startsWith(textOf(file, run)));
}

function isProgram(file: SourceFile): boolean {
  return file.packageName?.name === 'main' && declaredNames(file).includes('main');
}

/** Whether two of the files declare the same name. */
function clash(files: readonly SourceFile[]): boolean {
  const owners = new Map<string, SourceFile>();
  for (const file of files) {
    for (const name of declaredNames(file)) {
      if ((owners.get(name) ?? file) !== file) return true;
      owners.set(name, file);
    }
  }
  return false;
}

function declaredNames(file: SourceFile): string[] {
  return file.declarations
    .flatMap(({ names, receiverName }) => (receiverName === undefined ? names : []))
    .filter((name) => name !== '_' && name !== 'init');
}
