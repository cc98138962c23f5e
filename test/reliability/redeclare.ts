// Edits outside the bodies of a real file, of the kinds that can change what other declarations mean.
import fc from 'fast-check';
import { parseFile } from '../../server/src/syntax/file';
import type { Declaration } from '../../server/src/syntax/source';
import { textOf } from '../../server/src/syntax/walk';
import { damage, damaged } from './damage';

/** Gives what replaces a declaration. The word is one of the file's. */
type Rewrite = (code: string, declaration: Declaration, word: string) => string;

const rewrites: Record<string, Rewrite> = {
  remove: () => '',
  repeat: (code) => `${code}\n${code}`,
  rename: (code, { names: [name = ''] }, word) => code.replace(name, word),
  'respace header': (code) => code.replace(' ', '  '),
  'toggle pointer': (code) =>
    code.replace(/(\w) (\*?)(?=\w+[,)\n])/, (_, last, star) => `${last} ${star ? '' : '*'}`),
  'add field': (code, _, word) => code.replace(/struct \{\n/, `$&\t${word} [40]*int\n`),
  'add method': (code, { names, receiverName = names[0] }, word) =>
    `${code}\nfunc (x *${receiverName}) ${word}() {}`,
  'add type': (code, _, word) => `${code}\ntype ${word} struct{ n int }`,
  'add variable': (code, _, word) => `${code}\nvar ${word} error`,
  'make alias': (code) => code.replace(/^type \w+/, '$& ='),
  'start typing': (code) => `ty\n${code}`,
  forbid: (code) => `// The result must not be modified.\n${code}`,
  noinline: (code) => `//go:noinline\n${code}`,
};

export const redeclaration = fc.noBias(
  fc.record({
    kind: fc.constantFrom(...Object.keys(rewrites), 'damage header', 'move to end', 'remove import'),
    place: fc.nat(),
    word: fc.nat(),
    damage,
  }),
);

export type Redeclaration = typeof redeclaration extends fc.Arbitrary<infer Value> ? Value : never;

export function redeclared(text: string, { kind, place, word, damage }: Redeclaration): string {
  const file = parseFile('/edited.go', text);
  const specs = file.imports.flatMap((group) => group.specs);
  const spec = kind === 'remove import' ? specs[place % specs.length] : undefined;
  if (spec) return text.slice(0, spec.start) + text.slice(spec.end);
  const declaration = file.declarations[place % file.declarations.length];
  if (!declaration) return text;
  const { start, headerEnd, end } = declaration;
  const [before, code, after] = [text.slice(0, start), textOf(file, declaration), text.slice(end)];
  if (kind === 'move to end') return `${before}${after}\n${code}\n`;
  if (!(kind in rewrites)) {
    return before + damaged(text.slice(start, headerEnd), damage) + text.slice(headerEnd);
  }
  const words = text.replaceAll(/\/\/.*/g, '').match(/[A-Za-z]\w*/g) ?? ['x'];
  return before + rewrites[kind](code, declaration, words[word % words.length]) + after;
}
