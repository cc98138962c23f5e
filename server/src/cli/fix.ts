import { realpathSync } from 'node:fs';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { fixAll, type Rewrite } from '../service/fix-all';
import { isGenerated } from '../workspace/generated';
import type { Service } from '../service/service';
import type { SourceFile } from '../syntax/source';
import { remember } from '../workspace/memo';
import { colours } from './colours';
import { absolutePath, displayPath } from './locations';
import { complain, note } from './output';
import { isWritable, saveAll } from './save';

export interface FixScope {
  /** The paths that the user gave. */
  readonly named: ReadonlySet<string>;
  /** The files that those stand for. */
  readonly checked: ReadonlySet<string>;
  /** Fixing starts from these alone, so that a large project needs little memory for it. */
  readonly withFindings: readonly string[];
}

/** Gives whether any file changed. */
export function applyFixes(service: Service, scope: FixScope): boolean {
  const rewrites = planFixes(service, scope);
  saveAll(rewrites);
  for (const { path } of rewrites) note(`fixed ${displayPath(path)}`);
  return rewrites.length > 0;
}

/** Prints a patch that `git apply` and `patch -p1` accept. */
export function showFixes(service: Service, scope: FixScope): void {
  for (const { path, before, after } of planFixes(service, scope)) {
    const name = displayPath(path);
    const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
    process.stdout.write(patch.replace(/^-.*/gm, colours.red).replace(/^\+.*/gm, colours.green));
  }
}

/** A fix is applied whole or not at all: half of a signature change would break the build. */
function planFixes(service: Service, scope: FixScope): Rewrite[] {
  const verdicts = new Map<string, boolean>();
  const mayEdit = (file: SourceFile): boolean =>
    remember(verdicts, file.path, () => {
      const obstacle = obstacleToEditing(service, file, scope);
      if (obstacle) {
        complain(`fixes that change ${displayPath(file.path)} were left out, because ${obstacle}`);
      }
      return !obstacle;
    });
  return fixAll(service, scope.withFindings, {
    follows: (path) => scope.checked.has(path),
    hints: service.policy.hints,
    accepts: (fix) => fix.edits.every(({ file }) => mayEdit(file)),
  });
}

function obstacleToEditing(service: Service, file: SourceFile, scope: FixScope): string | undefined {
  // A link inside the project may lead out of it.
  for (const path of new Set([file.path, absolutePath(realpathSync(file.path))])) {
    const { origin } = service.workspace.file(path).pkg;
    if (origin === 'standard') return 'it is part of Go';
    if (origin === 'dependency') return 'it is part of a dependency';
  }
  if (isGenerated(file) && !scope.named.has(file.path)) return 'it is generated';
  return isWritable(file.path) ? undefined : 'it is read-only';
}
