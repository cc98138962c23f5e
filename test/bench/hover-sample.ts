// Prints hovers that are picked at random from a module's functions, each under its code, for reading.
// Usage: npx tsx test/bench/hover-sample.ts FOLDER COUNT SEED [LINES OF CONTEXT]
import { relative, resolve } from 'node:path';
import fc from 'fast-check';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { isGenerated } from '../../server/src/workspace/generated';
import { nodeWorkspace } from '../support/node-workspace';

const TOKENS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|`[^`]*`|'(?:\\.|[^'\\])+'|([A-Za-z_]\w*|[&*])/g;

function main(folder: string, count: number, seed: number, context: number): void {
  const workspace = nodeWorkspace();
  const cache = new FactCache();
  const paths = workspace.expand(['./...'], folder).filter((path) => !path.endsWith('_test.go'));
  const functions = paths.flatMap((path) => {
    const at = workspace.file(path);
    const declarations = isGenerated(at.file) ? [] : at.file.declarations;
    return declarations
      .filter(({ keyword }) => keyword === 'func')
      .map((declaration) => ({ at, declaration }));
  });
  const places = functions.flatMap(({ at, declaration: { start, end } }) =>
    [...at.file.text.slice(start, end).matchAll(TOKENS)]
      .filter((token) => token[1])
      .map((token) => ({ at, offset: start + token.index })),
  );

  let [shown, empty] = [0, 0];
  for (const pick of fc.sample(fc.noBias(fc.nat(places.length - 1)), { seed, numRuns: count * 10 })) {
    const { at, offset } = places[pick];
    const hover = hoverAt(cache, at, offset, { format: 'text' });
    if (!hover) {
      empty++;
      continue;
    }
    const { lines, text, path } = at.file;
    const line = lines.lineOf(offset);
    const marked = `${text.slice(lines.startOf(Math.max(1, line - context)), offset)}»${text.slice(offset, lines.endOf(line))}`;
    console.log(`#${++shown} ${relative(folder, path)}:${line}:${lines.byteColumnOf(offset)}`);
    console.log(marked.replaceAll('\t', ' '));
    console.log(`=> ${hover.markdown.replaceAll(/\n+/g, '\n   ')}\n`);
    if (shown === count) break;
  }
  console.log(`${shown} hovers; ${empty} other names and operators had none`);
}

const [folder, count, seed, context = '0'] = process.argv.slice(2);
main(resolve(folder), Number(count), Number(seed), Number(context));
