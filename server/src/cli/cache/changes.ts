/** Follows changed functions, by name, to every declaration that they could matter to. */
import { remember } from '../../base/memo';
import { nodeFileSystem } from '../../host/node';
import { locateTreeSitter } from '../../host/tree-sitter';
import { parseFile } from '../../syntax/file';
import { declarationsMentioning } from '../../syntax/mentions';
import type { Declaration, SourceFile } from '../../syntax/source';
import { InputError } from '../../workspace/errors';
import { parentOf } from '../../workspace/paths';
import { readText, withoutMark } from '../../workspace/read';
import { digest } from './observations';
import { digestOf, type Outline, outlineOf } from './outline';

/** Past this many, searching for the names costs more than it could save. */
const MAX_CHANGED_NAMES = 300;

/** The user's Go files as they are now, each read and split at most once. */
export class Sources {
  private readonly texts = new Map<string, string>();
  private readonly files = new Map<string, SourceFile>();

  constructor(readonly paths: readonly string[]) {
    locateTreeSitter();
  }

  file(path: string): SourceFile {
    return remember(this.files, path, () => parseFile(path, this.text(path)));
  }

  mentioning(name: string, among = this.paths): Declaration[] {
    const paths = among.filter((path) => this.text(path).includes(name));
    return paths.flatMap((path) => [...declarationsMentioning(this.file(path), name)]);
  }

  /** By path. Each changes when any declaration there that mentions the name does, or comes or goes. */
  digestsOfMentions(name: string, among: readonly string[]): Record<string, string> {
    const digests = among.flatMap((path) => {
      const keys = this.mentioning(name, [path]).map(keyOf);
      return keys.length > 0 ? [[path, digest(keys.sort().join())] as const] : [];
    });
    return Object.fromEntries(digests);
  }

  private text(path: string): string {
    return remember(this.texts, path, () => {
      try {
        return withoutMark(readText(nodeFileSystem, path));
      } catch (error) {
        if (error instanceof InputError) return '';
        throw error;
      }
    });
  }
}

/** The same for a declaration wherever in its file it has moved to. */
export function keyOf(declaration: Declaration): string {
  return `${digestOf(declaration)} ${declaration.file.path}`;
}

export function pathInKey(key: string): string {
  return key.slice(key.indexOf(' ') + 1);
}

/**
 * The declarations that name a changed function, those that name them, and so on.
 * Undefined when more has changed than functions, or the change reaches too far to follow.
 */
export function affectedBy(
  sources: Sources,
  changed: ReadonlyMap<string, Outline | undefined>,
): Set<Declaration> | undefined {
  const names = new Set<string>();
  for (const [path, before] of changed) {
    const after = outlineOf(sources.file(path));
    if (before?.frame !== after.frame) return undefined;
    for (const name of [...namesOnlyIn(before, after), ...namesOnlyIn(after, before)]) names.add(name);
    const renamed = [...names].filter((name) => declares(before, name) !== declares(after, name));
    if (renamed.some((name) => isDeclaredBeside(sources, path, name))) return undefined;
  }
  const affected = new Set<Declaration>();
  for (const name of names) {
    if (names.size > MAX_CHANGED_NAMES) return undefined;
    for (const declaration of sources.mentioning(name)) {
      affected.add(declaration);
      // A type that mentions a function's name has a method or field of that name, and has not changed.
      if (declaration.keyword !== 'type') for (const own of declaration.names) names.add(own);
    }
    names.delete('_');
  }
  return affected;
}

function namesOnlyIn(one: Outline, other: Outline): string[] {
  return Object.entries(one.functions).flatMap(([text, name]) => (text in other.functions ? [] : name));
}

function declares({ functions }: Outline, name: string): boolean {
  return Object.values(functions).includes(name);
}

/** Two files of a folder that declare one name may be taken for separate programs. */
function isDeclaredBeside(sources: Sources, path: string, name: string): boolean {
  return sources
    .mentioning(name)
    .some(
      ({ file, names }) =>
        file.path !== path && parentOf(file.path) === parentOf(path) && names.includes(name),
    );
}
