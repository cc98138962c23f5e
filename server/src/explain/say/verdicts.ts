import { quote } from '../../wording/code';
import type { Context, Remark } from '../../wording/context';
import { indefinite } from '../../wording/words';
import type { ClaimOf } from '../claims/claim';
import type { Lines } from '../claims/memory';
import type { Advice, Blindness, Reason, ReasonKind, VerdictClaim } from '../claims/verdicts';
import { isSure, linesAt, type Wording } from './words';

interface Parts {
  /** In a code span. */
  readonly name: string;
  readonly bytes: number | undefined;
  readonly type: string;
}

/** More would not be read. */
const MAX_REASONS_FOR_POINTER = 2;

const REASONS: Readonly<Record<ReasonKind, (parts: Parts) => string>> = {
  changed: ({ name }) => `${name} changes it`,
  ranged: ({ name }) => `${name} changes it in a range loop`,
  lent: ({ name }) => `${name} takes the address of a field`,
  lost: ({ name }) => `${name} changes only its copy, so the change is lost`,
  unseen: ({ name }) => `${name} hands it to code that may change it`,
  lock: () => 'it holds a lock',
  noCopy: ({ name }) => `it holds ${indefinite(name)} that must not be copied`,
  large: ({ bytes }) => `each copy takes ${bytes} B`,
  nil: () => 'nil stands for none',
  tested: ({ name }) => `${name} tests it for nil`,
  compared: () => 'its pointers are compared',
  pointerKey: () => 'its pointers are the keys of a map',
  links: ({ name }) => `it links to others through ${name}`,
  implements: ({ name, type }) => `only ${quote(`*${type}`)} implements ${name}`,
  asserted: ({ type }) => `it is taken out of an interface as ${quote(`*${type}`)}`,
  aliased: () => 'a pointer is kept to one that is changed in place',
  kept: ({ name }) => `${name} hands the pointer on`,
  shared: ({ name }) => `${name} may return one that others have`,
  lostInRange: () => 'a range loop changes only its copy of an element',
  staleElement: () => 'a pointer to an element is kept across an `append`',
  size: ({ bytes }) => `${bytes} B`,
  neverChanged: () => 'never changed',
  fieldsNeverChanged: () => 'its own fields never changed',
  changedInPlace: () => 'changed only where it is made or held',
  changedInTests: () => 'changed only in tests',
  decoded: () => 'changed only by decoding',
  noSharedChangeSeen: () => 'not changed through a shared pointer',
  neverNil: () => 'never nil',
  nilOnFailure: () => 'nil is returned only on failure',
  valueKey: () => 'the key of a map',
  ownCopy: ({ name }) => `${name} changes a copy of its own`,
  readsCopy: ({ name }) => `${name} leaves its copy as it is`,
  hasCopy: ({ name }) => `${name} works on a copy of its own`,
  onlyFollowed: ({ name }) => `${name} only reads through the pointer`,
  returnsCopy: () => 'the caller gets a copy of its own',
  returnsNew: ({ name }) => `${name} returns a new one`,
  oneArray: () => 'all in one array',
  byIndex: () => 'an element can be changed by its index',
};

const BLINDNESS: Readonly<Record<Blindness, (name: string, lines: string) => string>> = {
  code: (_name, lines) => `what is done to it at ${lines}`,
  field: (name) => `the type of ${name}`,
  file: () => 'a file that may use it',
  importers: () => 'other modules',
};

export const verdictWording: Wording<VerdictClaim> = {
  verdict(verdict, context) {
    const { use, elsewhere, receivers, type } = verdict;
    const [value, pointer] = formsOf(verdict);
    const isException = elsewhere !== undefined && !isOnlyForNil(elsewhere);
    const heads = {
      pointer: `Use ${pointer}`,
      value: isException ? `${value} will do here` : `Use ${value}`,
      either: `Either ${value} or ${pointer} will do${elsewhere ? ' here' : ''}`,
    };
    const head = isSure(verdict) ? heads[use] : `${heads[use]}, as far as can be seen`;
    const reasons = reasonsOf(context, verdict, type);
    const sentences = [
      elsewhere && elsewhereSentence(context, elsewhere, type),
      receivers && `Its methods take ${indefinite(quote(receivers === 'pointer' ? `*${type}` : type))}.`,
      verdict.isByReceivers && `Its methods set no field, so they could take ${indefinite(value)} instead.`,
      unseenSentence(context, verdict),
      refactoringSentence(context, verdict),
    ];
    return {
      statement: reasons ? `${head}: ${reasons}` : head,
      further: sentences.filter(Boolean).join(' '),
    };
  },
  verdictPending(claim) {
    const [value, pointer] = formsOf(claim);
    return { statement: `${value} or ${pointer}? Still looking through the module; hover again in a moment` };
  },
};

function formsOf({ type, isSlice }: VerdictClaim): [value: string, pointer: string] {
  const prefix = isSlice ? '[]' : '';
  return [quote(`${prefix}${type}`), quote(`${prefix}*${type}`)];
}

function reasonsOf(context: Context, { use, reasons }: Advice<Lines>, type: string): string {
  const phrases = reasons.map((reason) => reasonPhrase(context, reason, type));
  return use === 'pointer' ? phrases.slice(0, MAX_REASONS_FOR_POINTER).join(', and ') : phrases.join(', ');
}

function reasonPhrase(context: Context, { kind, name, bytes, at }: Reason<Lines>, type: string): string {
  const phrase = REASONS[kind]({ name: name === undefined ? 'a func literal' : quote(name), bytes, type });
  return at ? `${phrase} (${linesAt(context, at)})` : phrase;
}

function isOnlyForNil({ reasons }: Advice<Lines>): boolean {
  return reasons.every(({ kind }) => kind === 'nil');
}

function elsewhereSentence(context: Context, advice: Advice<Lines>, type: string): string {
  const link = isOnlyForNil(advice) ? ' where' : ' elsewhere:';
  return `Use ${quote(`*${type}`)}${link} ${reasonsOf(context, advice, type)}.`;
}

function unseenSentence(context: Context, { unseen = [] }: ClaimOf<'verdict'>): Remark {
  const phrases = unseen.map(({ kind, name = '', at }) =>
    BLINDNESS[kind](quote(name), at ? linesAt(context, at) : ''),
  );
  return phrases.length > 0 ? `Pointee cannot see ${phrases.join(', or ')}.` : undefined;
}

/** The link opens the menu of actions there, which has the title's caveat. */
function refactoringSentence(context: Context, { refactoring }: ClaimOf<'verdict'>): Remark {
  if (!refactoring) return undefined;
  const { title, at } = refactoring;
  const [node] = at.nodes;
  const action = title.replace(/ \((?:changes|may change) behaviour.*/s, '');
  const isHere =
    node !== undefined &&
    at.file === context.home.declaration.file &&
    at.file.lines.lineOf(node.start) === context.line;
  const where = isHere ? '' : ` (${linesAt(context, at)})`;
  const label = context.links && node ? `[${action}](${context.links.fix(at.file, node)})` : action;
  return `Refactoring: ${label}${where}.`;
}
