/** Folders that Go would refuse as one package, and that people run a file at a time. */
import type { SourceFile } from '../syntax/source';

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
