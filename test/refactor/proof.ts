/** Applies refactorings, one at a time, in copies of standard packages, and lets real Go judge each result. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { siteOf } from '../../server/src/edit/site';
import { FactCache } from '../../server/src/flow/cache';
import { refactoringsAt } from '../../server/src/refactor/catalogue';
import type { Refactoring } from '../../server/src/refactor/refactoring';
import type { PackageFile } from '../../server/src/workspace/package';
import { editedFiles } from '../support/fixes';
import { makeFolder, writeFiles } from '../support/folder';
import { runGo, unformattedFiles } from '../support/go';
import { goroot } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';

export interface Trial {
  readonly kind: string;
  /** The package, file, line and title. */
  readonly label: string;
  readonly claimsSameBehaviour: boolean;
  readonly disabled: string | undefined;
  readonly failure: string | undefined;
}

export interface ProofOptions {
  readonly packages: readonly string[];
  /** How many sites of each kind to apply. Disabled ones that come up meanwhile are reported too. */
  readonly perKind: number;
  readonly seed: number;
  /** Narrows the sites by their titles. */
  readonly only?: RegExp;
  /** Whose tests are run: those of the results that claim the same behaviour, or to check the check, all. */
  readonly tests: 'none' | 'claimed' | 'all';
}

/** Each refactoring, and direction, by its title. */
export const kinds = {
  'receiver to pointer': /^Give `.* a pointer receiver/,
  'receiver to value': /^Give `.* a value receiver/,
  'all receivers': /^Give every method/,
  'parameter to pointer': /^Pass .* as a pointer/,
  'parameter to value': /^Pass .* by value/,
  'result to pointer': /^Return `\*[^`]*`$/,
  'result to value': /^Return .* by value/,
  'range by index': /^Range over/,
  'generate Clone': /^Generate/,
  'independent copy': /^Make this copy/,
  'nil guard': /^Guard/,
};

type Sources = Record<string, string>;

interface Candidate {
  readonly sources: Sources;
  readonly importPath: string;
  readonly label: string;
  readonly refactoring: Refactoring;
}

export async function prove({ packages, only, perKind, seed, tests }: ProofOptions): Promise<Trial[]> {
  const candidates = packages.flatMap(candidatesIn).filter(({ label }) => !only || only.test(label));
  const root = makeFolder({ 'go.mod': 'module proof\n\ngo 1.26\n' });
  const trials = new Map<string, Trial>();
  for (const [kind, pattern] of Object.entries(kinds)) {
    let applied = 0;
    const ofKind = candidates.filter(({ refactoring }) => pattern.test(refactoring.title));
    for (const candidate of shuffled(ofKind, seed)) {
      if (applied === perKind) break;
      const folder = `trial${trials.size}`;
      const trial = writeTrial(join(root, folder), kind, candidate);
      trials.set(folder, trial);
      if (!trial.disabled) applied++;
    }
  }
  const failures = judge(root, trials, tests);
  return [...trials].map(([folder, trial]) => ({ ...trial, failure: failures.get(folder) }));
}

function shuffled<Item>(items: Item[], seed: number): Item[] {
  return fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed, numRuns: 1 })[0]!;
}

/** Everything that is on offer in the package's own files. Its tests are edited as callers. */
function candidatesIn(standardPath: string): Candidate[] {
  const importPath = `proof/${basename(standardPath)}`;
  const sources = copyOf(standardPath, importPath);
  const root = makeFolder({ ...sources, 'go.mod': `module ${importPath}\n\ngo 1.26\n` });
  const workspace = nodeWorkspace();
  const cache = new FactCache();
  return Object.keys(sources)
    .filter((name) => !name.endsWith('_test.go'))
    .flatMap((name) => [...offersIn(cache, workspace.file(join(root, name)))])
    .map(([label, refactoring]) => ({ sources, importPath, label: `${standardPath}/${label}`, refactoring }));
}

/** Files that need Go's internal packages or test data, or are left out of the build, cannot come along. */
function copyOf(standardPath: string, importPath: string): Sources {
  const folder = join(goroot!, 'src', standardPath);
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.go'))
    .map((name) => [name, readFileSync(join(folder, name), 'utf8')] as const)
    .filter(([, text]) => !/"internal\/|testdata|^\/\/go:build ignore/m.test(text));
  return Object.fromEntries(files.map(([name, text]) => [name, withImport(text, standardPath, importPath)]));
}

/** The import moves to a group of its own, where its new path cannot be out of order. */
function withImport(text: string, from: string, to: string): string {
  const spec = new RegExp(`^\\t(\\. )?"${from}"\\n`, 'm').exec(text);
  if (!spec) return text.replace(`import "${from}"`, `import "${to}"`);
  const without = text.replace(spec[0], '');
  return without
    .replace(/^import \(\n+/m, `import ${spec[1] ?? ''}"${to}"\n\nimport (\n`)
    .replace('import (\n)\n\n', '');
}

function offersIn(cache: FactCache, at: PackageFile): Map<string, Refactoring> {
  const offers = new Map<string, Refactoring>();
  for (const declaration of at.file.declarations) {
    const site = siteOf({ pkg: at.pkg, declaration });
    for (const node of site.find(declaration, 'Ident')) {
      for (const refactoring of refactoringsAt(cache, at, node)) {
        const { title } = refactoring;
        const isForWholeType = kinds['all receivers'].test(title);
        offers.set(`${isForWholeType ? basename(at.file.path) : site.where(node)} ${title}`, refactoring);
      }
    }
  }
  return offers;
}

function writeTrial(
  folder: string,
  kind: string,
  { sources, importPath, label, refactoring }: Candidate,
): Trial {
  const fix = refactoring.resolve();
  const trial = { kind, label, claimsSameBehaviour: !fix.title.includes(' behaviour: '), failure: undefined };
  if ('disabled' in fix) return { ...trial, disabled: fix.disabled };
  const edited = Object.fromEntries([...editedFiles(fix)].map(([path, text]) => [basename(path), text]));
  const files = Object.entries({ ...sources, ...edited });
  const ownPath = `"proof/${basename(folder)}"`;
  writeFiles(
    folder,
    Object.fromEntries(files.map(([name, text]) => [name, text.replace(`"${importPath}"`, ownPath)])),
  );
  return { ...trial, disabled: undefined };
}

/** What went wrong, by folder. */
function judge(root: string, trials: Map<string, Trial>, tests: ProofOptions['tests']): Map<string, string> {
  const failures = new Map<string, string>();
  const record = (stage: string, { status, output }: { status: number | null; output: string }) => {
    const complaints = output.split('\n').filter((line) => /trial\d+/.test(line) && !/^(ok|#|\?)/.test(line));
    if (status !== 0 && complaints.length === 0) throw new Error(`${stage} could not run:\n${output}`);
    for (const line of complaints.toReversed()) failures.set(/trial\d+/.exec(line)![0], `${stage}: ${line}`);
  };
  record('gofmt', { status: 0, output: unformattedFiles(root).join('\n') });
  record('build', runGo(root, 'build', './...'));
  // With one analyser named, vet is a type check of the tests too, which links nothing.
  record('vet', runGo(root, 'vet', '-assign', './...'));
  const tested = [...trials]
    .filter(
      ([folder, trial]) =>
        (trial.claimsSameBehaviour || tests === 'all') && !trial.disabled && !failures.has(folder),
    )
    .map(([folder]) => `./${folder}`);
  if (tests !== 'none' && tested.length > 0) {
    record('test', runGo(root, 'test', '-short', '-vet=off', '-timeout=2m', ...tested));
  }
  return failures;
}
