/** Numbers, strings and booleans that fit their names, the other inputs, and what the function tests for. */
import { textOf } from '../../syntax/walk';
import type { ConstantValue } from '../../types/entity';
import { identical } from '../../types/identity';
import { namedTypeName } from '../../types/names';
import { entitiesOf } from '../../types/package';
import { constantValue } from '../compile/constants';
import type { Shape } from '../memory/shape';
import { Complex, type Val } from '../memory/value';
import { wrap } from '../ops/integers';
import { characterOf, type Clues } from './clues';
import { hasWord, SIZE, type Spot, typeNameOf, type Workshop } from './spot';

const MOST_OPTIONS = 8;
const MOST_CONSTANTS = 4;
const SECOND = 1e9;

/** By the words of a name: the values to try, of which the first suits collections of `SIZE` elements. */
const NUMBERS: readonly (readonly [words: string, options: readonly number[]])[] = [
  ['status code', [200, 1]],
  ['cap capacity max limit', [SIZE + 1, SIZE, 100]],
  ['lo low left l start begin from first front head min offset off pos position cursor', [0, 1]],
  ['hi high right r last top j', [SIZE - 1, SIZE, 1]],
  ['end stop to rear tail', [SIZE, SIZE - 1]],
  ['len length size count n num total width height row col column', [SIZE, 1, SIZE - 1]],
  ['i idx index at depth level line step u src source', [1, 0, SIZE - 1]],
  ['k m base', [2, 1, SIZE]],
  ['state mode kind flag', [0, 1, 2]],
  ['port', [8080]],
  ['year', [2024]],
];

const WORDS = ['apple', 'banana', 'cherry', 'date', 'elder', 'fig', 'grape', 'kiwi', 'lemon'];
const SECOND_WORDS = ['avocado', 'banana', 'coconut', 'damson'];
const PEOPLE = ['ann', 'bob', 'cy', 'dee'];
const COLOURS = ['red', 'green', 'blue', 'gold'];

/** By the words of a name. `%` stands for a word that differs among the elements of a collection. */
const TEXTS: readonly (readonly [words: string, pattern: string, fillers?: readonly string[]])[] = [
  ['url uri endpoint link href', 'https://example.com/%'],
  ['email mail', '%@example.com', PEOPLE],
  ['addr address', '%.example.com:8080'],
  ['host hostname domain', '%.example.com'],
  ['file filename', '%.txt'],
  ['path dir directory', '/docs/%'],
  ['method', 'GET'],
  ['port', '8080'],
  ['id page limit offset count', '%', ['1', '2', '3', '4']],
  ['scheme', 'https'],
  ['environ', 'FRUIT=%'],
  ['version', '1.2.3'],
  ['sep separator delim delimiter', ','],
  ['prefix', 'ba'],
  ['suffix', 'na'],
  ['substr sub pattern needle', 'an'],
  ['format', '%', ['got %v']],
  ['user username author owner', '%', PEOPLE],
  ['msg message text sentence line title description comment', 'a ripe %'],
  ['value val', '%', COLOURS],
];

export function inventScalar(shop: Workshop, shape: Shape, spot: Spot): Val | undefined {
  const options = [...new Set(optionsFor(shop.clues, shape, spot))];
  return shop.choices.pick(spot.key, options.slice(0, MOST_OPTIONS));
}

/** For a string, or a slice of bytes or runes. */
export function inventText(shop: Workshop, shape: Shape, spot: Spot): string {
  const options = [...new Set(textsFor(shop.clues, shape, spot))];
  return shop.choices.pick(spot.key, options.slice(0, MOST_OPTIONS)) ?? '';
}

function optionsFor(clues: Clues, shape: Shape, spot: Spot): Val[] {
  if (shape.kind === 'bool') return booleansFor(spot);
  if (shape.kind === 'complex') return [new Complex(spot.ordinal + 1, 2)];
  const declared = constantsOfType(clues, shape, spot);
  if (shape.kind === 'string') return [...declared, ...textsFor(clues, shape, spot)];
  const numbers = numbersFor(shape, spot).map((number) =>
    shape.kind === 'int' ? wrap(shape, number) : number,
  );
  const [usual = 0, ...others] = numbers;
  return [...declared, usual, ...testedNumbers(clues, shape, spot), ...others];
}

function booleansFor({ name, role, ordinal }: Spot): boolean[] {
  const isUsual =
    role === 'element'
      ? ordinal !== 1
      : role === 'result' ||
        hasWord(name, 'ok valid enable enabled active ready open opened started running connected');
  return [isUsual, !isUsual];
}

function numbersFor(shape: Shape, { name, role, ordinal, series, within }: Spot): number[] {
  if (namedTypeName(shape.type) === 'time.Duration') return [(ordinal + 1) * SECOND, 0];
  if (shape.kind === 'float') return [ordinal + 1.5 + series, 0.5, 0];
  if (isCharacter(shape)) {
    return ['a', '1', 'A', ' '].map((first) => first.charCodeAt(0) + (first === ' ' ? 0 : ordinal));
  }
  const usual = (ordinal + 1) * 10 + series * 5;
  // Small numbers serve as indexes and counts, and zeros and ones as the cells of a grid.
  if (role === 'element') {
    return [within.length > 1 ? ordinal + 1 : usual, ordinal % SIZE, (ordinal + 1) % 2, ordinal + 1];
  }
  const named = NUMBERS.find(([words]) => hasWord(name, words))?.[1];
  if (named) return [...named, usual];
  return hasWord(name, 'id') ? [ordinal + 1, usual] : [usual, 1, 2, 0, SIZE * 10];
}

export function isCharacter({ core }: Shape): boolean {
  return core.kind === 'basic' && core.spelling !== undefined;
}

/** The constants that it is compared with, or their neighbours. */
function testedNumbers({ compared }: Clues, shape: Shape, { name }: Spot): Val[] {
  return compared
    .filter(
      (test) =>
        test.name?.toLowerCase() === name.toLowerCase() ||
        (isCharacter(shape) && identical(test.type, shape.type)),
    )
    .flatMap(({ operator, value }): ConstantValue[] => {
      if (value.kind !== 'int' || operator.endsWith('=')) return [value];
      return [{ kind: 'int', value: value.value + (operator === '>' ? 1n : -1n) }];
    })
    .flatMap((constant) => constantValue(constant, shape) ?? [])
    .slice(0, MOST_CONSTANTS);
}

function textsFor({ compared, texts, parsed }: Clues, shape: Shape, spot: Spot): string[] {
  const { name, ordinal, series } = spot;
  const row =
    TEXTS.find(([words]) => hasWord(name, words)) ??
    TEXTS.find(([words]) => hasWord(typeNameOf(shape), words));
  const [, pattern = '%', fillers = series > 0 ? SECOND_WORDS : WORDS] = row ?? [];
  const usual = parsed.get(name) ?? pattern.replace('%', () => fillers[ordinal % fillers.length] ?? '');
  const constants = compared.flatMap(({ name: subject, value }) =>
    value.kind === 'string' ? [{ subject, text: value.bytes }] : [],
  );
  const equals = constants.filter(({ subject }) => subject === name).map(({ text }) => text);
  // What a function tests may have come to it under another name.
  const others = constants.map(({ text }) => text).filter((text) => text !== '');
  if (spot.role === 'element') {
    return [usual, ...equals, ...texts.slice(0, 2), ...others.slice(0, 2), String(ordinal + 1)];
  }
  const characters = charactersSought(compared);
  const sought = characters ? [characters, `${characters.charAt(0)} go${characters.slice(1, 3)}`] : [];
  return [
    usual,
    ...equals.slice(0, MOST_CONSTANTS),
    // What is read from elsewhere is often decoded, far from here.
    ...(spot.role === 'result' ? ['{}'] : []),
    ...texts.slice(0, MOST_CONSTANTS),
    ...others.slice(0, 2),
    ...sought,
    '42',
    'level',
  ];
}

/** The first few that bytes and runes are compared with. */
function charactersSought(compared: Clues['compared']): string {
  const characters = compared.flatMap(({ type, value }) => {
    const isOfText = type.kind === 'basic' && type.spelling !== undefined;
    return (isOfText && value.kind === 'int' && characterOf(value.value)) || [];
  });
  return [...new Set(characters)].slice(0, MOST_CONSTANTS).join('');
}

/** For a type that has named constants: those that the function tests for, or else the first that are declared. */
function constantsOfType({ compared }: Clues, shape: Shape, { ordinal, role }: Spot): Val[] {
  const { type } = shape;
  const pkg = type.kind === 'named' ? type.entity.home?.pkg : undefined;
  if (!pkg || namedTypeName(type) === 'time.Duration') return [];
  const declared = pkg.files
    .flatMap(({ declarations }) => declarations)
    .filter(
      (declaration) =>
        declaration.keyword === 'const' && textOf(declaration.file, declaration).includes(typeNameOf(shape)),
    )
    .slice(0, MOST_CONSTANTS)
    .flatMap((declaration) => entitiesOf({ pkg, declaration }))
    .flatMap((entity) => (entity.kind === 'constant' && identical(entity.type, type) && entity.value) || []);
  if (declared.length < 2) return [];
  const tested = compared.filter((test) => identical(test.type, type)).map(({ value }) => value);
  const values = [
    ...new Set([...tested, ...declared].flatMap((constant) => constantValue(constant, shape) ?? [])),
  ];
  const first = role === 'element' ? ordinal % values.length : 0;
  return [...values.slice(first), ...values.slice(0, first)].slice(0, MOST_CONSTANTS);
}
