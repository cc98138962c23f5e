/** Programs whose right answers come from the installed Go. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Trace } from '../../server/src/trace/trace';
import { fixture } from '../support/fixture';
import { goroot } from '../support/needs';
import { traceIn } from './support';

export interface GoProgram {
  readonly name: string;
  readonly source: string;
  readonly output: string;
}

export type Verdict = 'right' | 'inexact' | 'wrong';

const PLAIN_IMPORTS = /^(bytes|cmp|errors|fmt|log|maps|math|os|slices|sort|strconv|strings|sync)$/;

/** The self-checking programs in a folder of GOROOT/test that import only plain packages. */
export function selfCheckingPrograms(folder: string): GoProgram[] {
  const directory = join(goroot!, 'test', folder);
  return readdirSync(directory)
    .filter((name) => name.endsWith('.go'))
    .flatMap((name) => {
      const source = readFileSync(join(directory, name), 'utf8');
      const imports = [...source.matchAll(/^(?:import )?\s*(?:[\w.]+ )?"([\w/.]+)"$/gm)];
      const isPlain = imports.every(([, path]) => PLAIN_IMPORTS.test(path!));
      if (!source.startsWith('// run\n') || source.includes('//go:build') || !isPlain) return [];
      const printed = join(directory, name.replace(/go$/, 'out'));
      return [
        {
          name: join(folder, name),
          source,
          output: existsSync(printed) ? readFileSync(printed, 'utf8') : '',
        },
      ];
    });
}

export async function traceProgram(source: string): Promise<Trace> {
  return traceIn(await fixture(source, { go: true }));
}

export function verdictOn(trace: Trace, output: string): Verdict {
  if (!trace.exact) return 'inexact';
  return trace.end === 'returned' && trace.output === output ? 'right' : 'wrong';
}
