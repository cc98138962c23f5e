// Changes to Go text. Most leave it parsing but ill-typed, which is what reaches the layers above the parser.
import fc from 'fast-check';
import type { Span } from '../../server/src/syntax/ast';
import { mutate, mutation } from '../syntax/mutation';

const CODE = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|`[^`]*`|(\w+)/g;

/** Gives what replaces a word or a line. The donor is another of the same file, from nearby. */
type Rewrite = (victim: string, donor: string) => string;

const wordRewrites: Record<string, Rewrite> = {
  'swap word': (_, donor) => donor,
  'drop word': () => '',
  'take address': (word) => `&${word}`,
  dereference: (word) => `*${word}`,
  call: (word, donor) => `${word}(${donor})`,
  'call with nothing': (word) => `${word}()`,
  index: (word, donor) => `${word}[${donor}]`,
  slice: (word) => `${word}[:]`,
  select: (word, donor) => `${word}.${donor}`,
  literal: (word, donor) => `${word}{${donor}}`,
  list: (word, donor) => `${word}, ${donor}`,
  'slice of': (word) => `[]${word}`,
  receive: (word) => `<-${word}`,
  spread: (word) => `${word}...`,
  nil: () => 'nil',
  blank: () => '_',
  number: () => '-1',
};

const lineRewrites: Record<string, Rewrite> = {
  'drop line': () => '',
  'repeat line': (line) => line + line,
  'insert line': (line, donor) => donor + line,
  comment: (line) => `// moved down\n${line}`,
  defer: (line) => `\tdefer ${line}`,
  'toggle :=': (line) => line.replace(/ :?= /, (operator) => (operator === ' = ' ? ' := ' : ' = ')),
  'drop * or &': (line) => line.replace(/[*&]/, ''),
};

const kinds = [...Object.keys(wordRewrites), ...Object.keys(lineRewrites)];

export const damage = fc.noBias(
  fc.record({
    kind: fc.oneof(
      { weight: 8, arbitrary: fc.constantFrom(...kinds) },
      { weight: 3, arbitrary: fc.constantFrom('swap word', 'token', 'truncate') },
    ),
    token: mutation,
    donorDistance: fc.integer({ min: -30, max: 30 }),
  }),
);

export type Damage = typeof damage extends fc.Arbitrary<infer Value> ? Value : never;

export function damaged(text: string, { kind, token, donorDistance }: Damage): string {
  if (kind === 'token') return mutate(text, token);
  if (kind === 'truncate') return text.slice(0, token.position % (text.length + 1));
  const pieces =
    kind in wordRewrites
      ? [...text.matchAll(CODE)].filter((match) => match[1])
      : [...text.matchAll(/^[ \t]*[^\s/].*\n/gm)];
  if (pieces.length === 0) return text;
  const chosen = token.position % pieces.length;
  const { index, 0: victim } = pieces[chosen];
  const donor = pieces.at((chosen + donorDistance) % pieces.length)![0];
  const rewrite = wordRewrites[kind] ?? lineRewrites[kind];
  return text.slice(0, index) + rewrite(victim, donor) + text.slice(index + victim.length);
}

/** Where the new text first differs from the old. */
export function firstChange(before: string, after: string): Span {
  let start = 0;
  while (start < after.length && before[start] === after[start]) start++;
  return { start, end: start };
}
