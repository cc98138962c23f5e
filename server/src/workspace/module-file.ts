/** go.mod and go.work, which share one syntax. A line that makes no sense is noted and skipped. */
import { InputError } from './errors';
import { isLocalPath, joinPath, parentOf, resolvePath } from './paths';
import type { FileStore } from './store';
import { minorVersion } from './version';

export interface ModuleFile {
  readonly directory: string;
  modulePath: string | undefined;
  /** As written: `1.22.3`. */
  goVersion: string | undefined;
  /** As written: `go1.22.3`. */
  toolchain: string | undefined;
  readonly requires: ModuleVersion[];
  readonly replaces: Replacement[];
  /** Absolute directories. */
  readonly uses: string[];
  /** The folders that `./...` leaves out, as written. */
  readonly ignores: string[];
  /** A sentence about the first fault in the file. */
  problem: string | undefined;
}

export interface ModuleVersion {
  readonly path: string;
  readonly version: string;
}

export interface Replacement {
  readonly path: string;
  /** Undefined when it replaces every version. */
  readonly version: string | undefined;
  /** An absolute directory, or another module. */
  readonly by: string | ModuleVersion;
}

export function readModuleFile(store: FileStore, path: string): ModuleFile | undefined {
  const text = store.text(path);
  if (text === undefined) return undefined;
  const file = emptyModuleFile(parentOf(path));
  if (text instanceof InputError) return { ...file, problem: `Modules are unknown: ${text.message}.` };
  const faultyLine = readDirectives(file, text);
  if (faultyLine !== undefined) {
    file.problem = `${path} is malformed on line ${faultyLine}, which is ignored.`;
  } else if (path === joinPath(file.directory, 'go.mod') && file.modulePath === undefined) {
    file.problem = `${path} has no module line, so the module's own packages cannot be imported.`;
  }
  return file;
}

export function emptyModuleFile(directory: string): ModuleFile {
  const unset = { modulePath: undefined, goVersion: undefined, toolchain: undefined, problem: undefined };
  return { directory, requires: [], replaces: [], uses: [], ignores: [], ...unset };
}

/** Returns the number of the first faulty line. */
function readDirectives(file: ModuleFile, text: string): number | undefined {
  let faultyLine: number | undefined;
  let block: { verb: string; line: number } | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const words = wordsOf(line);
    const [first = '', second, third] = words;
    if (words.length === 0 || (second === '(' && third === ')')) continue;
    if (second === '(' && words.length === 2) block = { verb: first, line: index + 1 };
    else if (block && first === ')') block = undefined;
    else if (!applyDirective(file, block ? [block.verb, ...words] : words)) faultyLine ??= index + 1;
  }
  return faultyLine ?? block?.line;
}

function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (const [word] of line.matchAll(/\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|=>|(?:(?!\/\/|=>)[^\s()])+/g)) {
    if (word.startsWith('//')) break;
    if (/^".*"$/.test(word)) words.push(word.slice(1, -1).replace(/\\(.)/g, '$1'));
    else words.push(/^`.*`$/.test(word) ? word.slice(1, -1) : word);
  }
  return words;
}

const irrelevantVerbs = new Set(['exclude', 'retract', 'godebug', 'tool']);

/** Returns whether the directive is well formed. */
function applyDirective(file: ModuleFile, [verb = '', ...operands]: string[]): boolean {
  const [first, second] = operands;
  if (first === undefined) return false;
  if (verb === 'replace') return applyReplace(file, operands);
  if (verb === 'require' && operands.length === 2 && second?.startsWith('v')) {
    file.requires.push({ path: first, version: second });
    return true;
  }
  if (irrelevantVerbs.has(verb)) return true;
  if (operands.length > 1) return false;
  if (verb === 'module') file.modulePath = first;
  else if (verb === 'go' && minorVersion(first) !== undefined) file.goVersion = first;
  else if (verb === 'toolchain') file.toolchain = first;
  else if (verb === 'use') file.uses.push(resolvePath(file.directory, first));
  else if (verb === 'ignore') file.ignores.push(first);
  else return false;
  return true;
}

function applyReplace(file: ModuleFile, operands: string[]): boolean {
  const arrow = operands.indexOf('=>');
  const [path, version] = operands.slice(0, arrow);
  const [newPath, newVersion] = operands.slice(arrow + 1);
  if (arrow < 0 || path === undefined || newPath === undefined) return false;
  if (isLocalPath(newPath)) file.replaces.push({ path, version, by: resolvePath(file.directory, newPath) });
  else if (newVersion) file.replaces.push({ path, version, by: { path: newPath, version: newVersion } });
  else return false;
  return true;
}
