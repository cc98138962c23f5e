/** The shapes that worded claims take, and the phrases that all of them use. */
import type { Kind } from '../../types/shape';
import { quote } from '../../wording/code';
import type { Context, Remark } from '../../wording/context';
import { indefinite, linesOf, listOf } from '../../wording/words';
import type { ClaimOf, Fact } from '../claims/claim';
import type { Lines, Member, Memory, NewMemory, Noun } from '../claims/memory';

/** Markdown, in which the user's code stands only inside code spans. */
export interface Words {
  /** A sentence without its full stop, which makes sense alone, since any may lead. */
  readonly statement?: Remark;
  /** The lines that made it so. */
  readonly cause?: Remark;
  /** A clause that gives the reason. */
  readonly because?: Remark;
  /** Whole sentences that follow from it. */
  readonly further?: Remark;
  /** A short fact for the first line. */
  readonly trait?: Remark;
  /** The statement as such a fact, if it only sets the scene for others and there are none. */
  readonly alone?: Remark;
  /** It has a paragraph of its own, however many others there are. */
  readonly isApart?: boolean;
  /** A list that follows such a paragraph. */
  readonly items?: readonly string[];
}

/** One function for each kind of claim in a group. */
export type Wording<Group extends Fact> = {
  readonly [Name in Group['kind']]: (claim: ClaimOf<Name>, context: Context) => Words;
};

const MEMBERS: Readonly<Record<Member, (whole: string) => string>> = {
  element: (whole) => `an element of ${whole}`,
  elements: (whole) => `elements of ${whole}`,
  entry: (whole) => `a value in ${whole}`,
  entries: (whole) => `entries of ${whole}`,
  key: (whole) => `a key of ${whole}`,
  boxed: (whole) => `the value in ${whole}`,
  sent: (whole) => `a value sent on ${whole}`,
  yielded: (whole) => `a value that ${whole} yields`,
};

const KIND_NAMES: Partial<Record<Kind, string>> = {
  basic: 'value',
  chan: 'channel',
  typeparam: 'type parameter',
};

const SHARED_THINGS: Partial<Record<Kind, string>> = {
  slice: 'its array',
  map: 'its entries',
  chan: 'its channel',
  pointer: 'what it points to',
};

export function memoryPhrase(context: Context, memory: Memory): string {
  switch (memory.kind) {
    case 'place':
      return quote(memory.text);
    case 'former':
      return `what was ${quote(memory.text)} ${isHere(context, memory.at) ? 'before this line' : onLines(context, memory.at)}`;
    case 'variable': {
      const declared = `the ${quote(memory.text)} of ${linesAt(context, memory.at)}`;
      return memory.isOneOfMany ? `${declared}, from some turn of its loop` : declared;
    }
    case 'behind':
      return behindPhrase(memory.text, memory.noun);
    case 'reachable':
      return `memory that ${quote(memory.text)} leads to`;
    case 'callers':
      return `the caller's ${nounPhrase(memory.noun)}`;
    case 'made':
    case 'returned':
      return newPhrase(context, memory);
    case 'part': {
      const part = memory.field ? `the field ${quote(memory.field)}` : 'an element';
      return `${part} of ${memoryPhrase(context, memory.of)}`;
    }
    default:
      return MEMBERS[memory.kind](quote(memory.text));
  }
}

export function memoryList(context: Context, list: readonly Memory[], conjunction = 'and'): string {
  return listOf(
    list.map((memory) => memoryPhrase(context, memory)),
    conjunction,
  );
}

export function codeList(texts: readonly string[], conjunction = 'and'): string {
  return listOf(texts.map(quote), conjunction);
}

export function nounPhrase(noun: Noun): string {
  return typeof noun === 'string' ? noun : quote(noun.type);
}

export function linesAt(context: Context, { nodes, file }: Lines): string {
  return linesOf(context, nodes, file);
}

export function onLines(context: Context, at: Lines): string {
  return `on ${linesAt(context, at)}`;
}

/** Undefined for the line that the reader is looking at. */
export function elsewhere(context: Context, at: Lines | undefined): Remark {
  return at && !isHere(context, at) ? linesAt(context, at) : undefined;
}

export function functionPhrase(name: string | undefined): string {
  return name === undefined ? 'the func literal' : quote(name);
}

export function kindName(kind: Kind): string {
  return KIND_NAMES[kind] ?? kind;
}

/** What a reference of the kind shares with its copies: "its array". */
export function sharedThing(kind: Kind): string {
  return SHARED_THINGS[kind] ?? 'what it refers to';
}

/** For `verb` and its kin. */
export function isSure({ certainty }: Pick<ClaimOf<'size'>, 'certainty'>): boolean {
  return certainty === 'must';
}

function isHere({ home, line }: Context, { file, nodes }: Lines): boolean {
  return file === home.declaration.file && nodes.every(({ start }) => file.lines.lineOf(start) === line);
}

function behindPhrase(text: string, noun: Noun): string {
  if (noun === 'array') return `the array of ${quote(text)}`;
  if (noun === 'map' || noun === 'channel') return `the ${noun} ${quote(text)}`;
  return `the ${nounPhrase(noun)} that ${quote(text)} points to`;
}

function newPhrase(context: Context, { kind, noun, by, at, isOneOfMany }: NewMemory): string {
  const thing = isOneOfMany ? indefinite(nounPhrase(noun)) : `the ${nounPhrase(noun)}`;
  const line = elsewhere(context, at);
  if (by === undefined) return `${thing} made ${line ? `on ${line}` : 'here'}`;
  return `${thing} that ${quote(by)} ${kind}${line ? ` on ${line}` : ''}`;
}
