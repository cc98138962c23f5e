/** What differs between the working tree and a revision. It only reads: no file, index or ref changes. */
import { spawnSync } from 'node:child_process';
import { InputError } from '../workspace/errors';
import { resolvePath } from '../workspace/paths';

export interface Revision {
  /** The earlier contents of each file that the analysis reads and that differs. Undefined where there was none. */
  readonly files: ReadonlyMap<string, Uint8Array | undefined>;
  /** The earlier path of each file that has moved. */
  readonly moved: ReadonlyMap<string, string>;
}

const ANALYSED = /\.(go|s)$|(^|\/)(go\.(mod|work|sum)|modules\.txt)$/;

/** `folder` is any in the repository. Throws InputError. */
export function readRevision(folder: string, name: string): Revision {
  const root = rootAround(folder);
  const commit = commitNamed(root, name);
  const files = new Map<string, Uint8Array | undefined>();
  const moved = new Map<string, string>();
  const earlier: string[] = [];

  const fields = namesFrom(root, [
    'diff',
    '--name-status',
    '-z',
    '--find-renames',
    '--no-ext-diff',
    '--no-relative',
    commit,
    '--',
  ]);
  for (let status = fields.shift(); status !== undefined; status = fields.shift()) {
    const [before = '', after = before] = fields.splice(0, status.startsWith('R') ? 2 : 1);
    if (!ANALYSED.test(before) && !ANALYSED.test(after)) continue;
    files.set(resolvePath(root, after), undefined);
    if (status !== 'A') earlier.push(before);
    if (after !== before) moved.set(resolvePath(root, after), resolvePath(root, before));
  }
  for (const path of namesFrom(root, ['ls-files', '--others', '--exclude-standard', '-z'])) {
    if (ANALYSED.test(path)) files.set(resolvePath(root, path), undefined);
  }
  for (const [index, contents] of contentsAt(root, commit, earlier).entries()) {
    files.set(resolvePath(root, earlier[index] as string), contents);
  }
  return { files, moved };
}

/** Spelt as `folder` is, though git would resolve its links. */
function rootAround(folder: string): string {
  const up = git(folder, ['rev-parse', '--show-cdup']);
  return resolvePath(folder, up.toString().trim() || '.');
}

function commitNamed(root: string, name: string): string {
  try {
    return git(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`])
      .toString()
      .trim();
  } catch {
    const isShallow = git(root, ['rev-parse', '--is-shallow-repository']).toString().trim() === 'true';
    const advice = isShallow
      ? '. This is a shallow clone, which may lack it: run `git fetch --unshallow`, or check out with `fetch-depth: 0`'
      : '';
    throw new InputError(`unknown revision ${name}${advice}`);
  }
}

/** One process reads them all. Each comes after a line that ends in its size. */
function contentsAt(root: string, commit: string, paths: readonly string[]): Uint8Array[] {
  const output = git(root, ['cat-file', '--batch'], paths.map((path) => `${commit}:${path}\n`).join(''));
  let offset = 0;
  return paths.map((path) => {
    const start = output.indexOf('\n', offset) + 1;
    const size = Number(/ blob (\d+)\n$/.exec(output.toString('utf8', offset, start))?.[1]);
    if (Number.isNaN(size)) throw new InputError(`git cannot read ${path} at ${commit}`);
    offset = start + size + 1;
    return new Uint8Array(output.subarray(start, start + size));
  });
}

function namesFrom(root: string, args: readonly string[]): string[] {
  return git(root, args).toString().split('\0').slice(0, -1);
}

function git(cwd: string, args: readonly string[], input = ''): Buffer {
  // Otherwise `git diff` writes what it learns of timestamps to the index.
  const settings = ['-c', 'diff.autoRefreshIndex=false'];
  const { error, status, stdout, stderr } = spawnSync('git', [...settings, ...args], {
    cwd,
    input,
    maxBuffer: Infinity,
  });
  if (error) throw new InputError(`--since needs git, which could not be run: ${error.message}`);
  if (status !== 0) {
    throw new InputError(
      `git ${args[0]} failed: ${stderr
        .toString()
        .trim()
        .replace(/^fatal: /, '')}`,
    );
  }
  return stdout;
}
