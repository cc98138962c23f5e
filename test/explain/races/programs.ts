/** Small concurrent programs, and what the hovers on their goroutines say. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Claim } from '../../../server/src/explain/claims/claim';
import { type Hover, hoverAt } from '../../../server/src/explain/hover';
import { FactCache } from '../../../server/src/flow/cache';
import { fixture } from '../../support/fixture';

/** The worst first. */
const VERDICTS = ['race', 'doubt', 'unseen', 'safe'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Program {
  readonly name: string;
  readonly expected: string;
  /** A file of package main, with a function of the program's name. */
  readonly text: string;
}

const PACKAGES = [
  'bytes',
  'context',
  'fmt',
  'reflect',
  'slices',
  'sort',
  'strings',
  'sync',
  'sync/atomic',
  'time',
];

export const SHARED_FILE = fileOf(readFileSync(join(__dirname, 'shared.txt'), 'utf8'));

/** Each starts with `-- name: verdict`, and perhaps a version of Go. The rest is the body of its function. */
export function readPrograms(): Program[] {
  const text = readFileSync(process.env.RACE_PROGRAMS ?? join(__dirname, 'programs.txt'), 'utf8');
  return [...text.matchAll(/^-- (\w+): (\w+)(?:, (\S+))?\n((?:\t.*\n)+)/gm)].map(
    ([, name, expected, version, body]) => ({
      name: name!,
      expected: expected!,
      text: (version ? `//go:build ${version}\n\n` : '') + fileOf(`func ${name}() {\n${body}}\n`),
    }),
  );
}

/** For each program, the hover on each start of a goroutine. */
export async function hoversOf(programs: readonly Program[]): Promise<Hover[][]> {
  const files = [...programs, { name: 'shared', text: SHARED_FILE }].map(
    ({ name, text }) => `//- ${name}.go\n${text}`,
  );
  const { pkg } = await fixture(`//- go.mod\nmodule races\n\ngo 1.25\n${files.join('')}`, { go: true });
  const cache = new FactCache();
  return programs.map(({ name }) => {
    const file = pkg.files.find(({ path }) => path.endsWith(`/${name}.go`))!;
    const starts = [...file.text.matchAll(/\bgo |(?<=\.)Go\(/g)];
    return starts.map(({ index }) => hoverAt(cache, { pkg, file }, index, { format: 'text' })!);
  });
}

export function verdictOf(hovers: readonly Hover[]): Verdict | undefined {
  const all = hovers.flatMap(({ claims }) => claims.map(verdictOfClaim));
  return VERDICTS.find((verdict) => all.includes(verdict));
}

function verdictOfClaim({ kind, certainty }: Claim): Verdict | undefined {
  if (kind === 'races') return certainty === 'must' ? 'race' : 'doubt';
  if (kind === 'unseenSharing') return 'unseen';
  return kind === 'raceFree' ? 'safe' : undefined;
}

function fileOf(code: string): string {
  const used = PACKAGES.filter((path) => code.includes(`${path.split('/').at(-1)}.`));
  return `package main\n\n${used.map((path) => `import "${path}"\n`).join('')}\n${code}`;
}
