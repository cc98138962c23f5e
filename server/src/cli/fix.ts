import { existsSync } from 'node:fs';
import { isWritable, realPath, stat } from '../host/disk';
import { fixAll, type Rewrite } from '../service/fix-all';
import { EditGate, type Obstacle } from '../service/gate';
import type { Service } from '../service/service';
import { ancestorsOf, joinPath, parentOf, pathBelow } from '../workspace/paths';
import { colours, onTerminal } from './colours';
import { absolutePath, displayPath } from './locations';
import { complain, note } from './output';
import { patchOf } from './patch';
import { printableLines } from './printable';
import { holdingSignals, saveAll } from './save';

export interface FixScope {
  /** The paths that the user gave. */
  readonly named: ReadonlySet<string>;
  /** The files that those stand for. */
  readonly checked: ReadonlySet<string>;
  /** Fixing starts from these alone, so that a large project needs little memory for it. */
  readonly withFindings: readonly string[];
}

/** Where callers are looked for, beside the module of the code that changes: the named folders, and this module. */
export function rootsForCallers(patterns: readonly string[]): string[] {
  const named = patterns.map((pattern) => absolutePath(pattern.replace(/\.\.\.$/, '.')));
  const module = ancestorsOf(absolutePath('.')).find((folder) => existsSync(joinPath(folder, 'go.mod')));
  return [
    ...(module === undefined ? [] : [module]),
    ...named.filter((path) => stat(path)?.kind === 'directory'),
  ];
}

/** Gives whether any file changed. */
export async function applyFixes(service: Service, scope: FixScope): Promise<boolean> {
  const rewrites = planFixes(service, scope, obstacleToSaving);
  if (rewrites.length === 0) return false;
  await holdingSignals(() => {
    saveAll(rewrites);
    for (const { path } of rewrites) note(`fixed ${displayPath(path)}`);
  });
  return true;
}

/** Prints a patch that `git apply` and `patch -p1` accept in the current folder. */
export function showFixes(service: Service, scope: FixScope): void {
  for (const { path, before, after } of planFixes(service, scope, obstacleToPatching)) {
    const patch = patchOf(nameInPatch(path) ?? path, before, after);
    // Only a patch that goes to a file or a program has to be exact.
    const text = onTerminal ? printableLines(patch) : patch;
    process.stdout.write(text.replace(/^-.*/gm, colours.red).replace(/^\+.*/gm, colours.green));
  }
}

function planFixes(
  service: Service,
  scope: FixScope,
  obstacleTo: (path: string) => Obstacle | undefined,
): readonly Rewrite[] {
  const gate = new EditGate(service.workspace, {
    isChosen: (path) => scope.named.has(path),
    obstacleTo: ({ path }) => obstacleTo(path),
  });
  const { rewrites, leftovers } = fixAll(service, scope.withFindings, {
    follows: (path) => scope.checked.has(path),
    hints: service.policy.hints,
    gate,
  });
  for (const { path, line, reason } of leftovers) note(`${displayPath(path)}:${line}: not fixed. ${reason}`);
  for (const [path, { cause }] of gate.obstacles) {
    complain(`fixes that change ${displayPath(path)} were left out, because ${cause}`);
  }
  return rewrites;
}

/** A file is replaced by a new one beside it. */
function obstacleToSaving(path: string): Obstacle | undefined {
  return isWritable(parentOf(realPath(path) ?? path)) ? undefined : { cause: 'its folder is read-only' };
}

function obstacleToPatching(path: string): Obstacle | undefined {
  if (nameInPatch(path) !== undefined) return undefined;
  return {
    cause: 'it is outside the current folder, where a patch cannot reach',
    advice: 'Run this from a folder that holds them all, or use --fix.',
  };
}

/** Neither `git apply` nor `patch` goes through a link, or above the folder that it is run in. */
function nameInPatch(path: string): string | undefined {
  return pathBelow(realPath('.') ?? absolutePath('.'), realPath(path) ?? path);
}
