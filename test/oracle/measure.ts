/** Runs an oracle on any packages of the installed Go: `tsx test/oracle/measure.ts expressions|escapes PATTERN…`. */
import { join } from 'node:path';
import { goroot } from '../support/needs';
import { compareEscapes } from './compare-escapes';
import { compareExpressions } from './compare-expressions';
import { runGo, type Tally } from './go';

async function main([oracle, ...patterns]: string[]): Promise<void> {
  if (oracle === 'expressions') {
    const goarch = runGo(['env', 'GOARCH'], goroot!).stdout.trim();
    const targets = patterns.every((pattern) => pattern.endsWith('.go')) ? patterns : packagesOf(patterns);
    print('expressions', await compareExpressions(targets, goarch));
  } else if (oracle === 'escapes') {
    const { variables, allocations, inlining } = await compareEscapes(packagesOf(patterns));
    print('variables', variables);
    print('allocations', allocations);
    console.log('inlining', inlining);
  } else {
    throw new Error('usage: measure.ts expressions|escapes PATTERN…');
  }
}

function packagesOf(patterns: string[]): string[] {
  const template = '{{if .GoFiles}}{{.ImportPath}}{{end}}';
  const { stdout } = runGo(['list', '-f', template, ...patterns], join(goroot!, 'src'));
  return stdout.split('\n').filter((path) => path && path !== 'unsafe');
}

function print(name: string, { differences, ...counts }: Tally): void {
  for (const difference of differences) console.log(difference);
  console.log(name, { ...counts, different: differences.length });
}

void main(process.argv.slice(2));
