import type { Placement } from '../escape/escape';
import type { Cause, CauseKind, Site } from '../escape/graph';
import type { Leak, Step } from '../escape/spread';
import type { Place, Value } from '../ir/ir';
import { rootOf } from '../ir/visit';
import type { Node } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Func } from '../types/entity';
import { coreType } from '../types/shape';
import type { SourcePackage } from '../workspace/package';

export interface Reason {
  /** A clause such as "the address of `cfg` is returned". Only names come from the source, in backticks. */
  readonly text: string;
  readonly kind: CauseKind;
  readonly file: SourceFile;
  readonly node: Node;
  /** How many calls away from the function that was asked about it happens. */
  readonly callDepth: number;
}

const predicates: Record<
  Exclude<CauseKind, 'store' | 'argument' | 'dynamicCall' | 'keptByDirective'>,
  string
> = {
  return: 'is returned',
  part: 'is put in a literal',
  capture: 'is captured by a func literal',
  loopCapture: 'is captured by the body of a loop over a function',
  indirectCall: 'is passed to a func value, which might keep it',
  iterator: 'is passed to an iterator, which might keep it',
  go: 'is handed to a new goroutine',
  defer: 'is kept by a `defer` in a loop',
  send: 'is sent on a channel',
  panic: 'is passed to `panic`',
  append: 'is appended to a slice',
  regrow: 'may be copied to a new array by `append`',
  copy: 'is copied into a slice',
  map: 'is stored in a map',
  unresolved: 'is used by code that could not be resolved',
  tooLarge: 'is too large for the stack',
  channel: 'is always made on the heap',
  result: 'is a result',
  outlivesLoop: 'outlives the iteration of the loop',
  outlivesCall: 'outlives the call of the func literal',
  recursion: 'is returned within a cycle of calls, where the compiler loses track of it',
};

/** These speak of the thing itself, though it is its address that flows. */
const aboutTheSite = new Set<CauseKind>(['tooLarge', 'channel', 'capture', 'loopCapture']);

/** Why it is where it is, told from the package in which the way starts. */
export function reasonsOf({ steps }: Placement): Reason[] {
  const asker = steps[0]?.from.graph.fn.home.pkg;
  return asker ? reasonsFor(steps, asker, 0) : [];
}

/** What happens inside another module's or a standard package's function is summed up in its call. */
function reasonsFor(steps: readonly Step[], asker: SourcePackage, callDepth: number): Reason[] {
  const reasons: Reason[] = [];
  let subject = 'it';
  for (const step of steps) {
    const { from, cause, inside } = step;
    subject = subjectOf(step, reasons.length === 0 && subject === 'it', callDepth > 0) ?? subject;
    if (!cause) continue;
    const calleePackage = cause.func?.home?.pkg;
    const isOwn = calleePackage === asker || calleePackage?.origin === 'workspace';
    const details = inside && isOwn ? reasonsFor(inside.steps, asker, callDepth + 1) : [];
    const outcome = inside && details.length === 0 ? `, ${outcomeOf(inside, cause.func)}` : '';
    const text = `${subject} ${predicateOf(cause, asker)}${outcome}`;
    reasons.push(
      { text, kind: cause.kind, file: from.graph.fn.home.declaration.file, node: cause.node, callDepth },
      ...details,
    );
    if (inside && cause.func) subject = `the result of ${nameOf(cause.func, asker)}`;
  }
  return reasons;
}

/** Undefined for something that the source does not show, which stands for what was put in it. */
function subjectOf({ from, derefs, cause }: Step, isFirst: boolean, isInCallee: boolean): string | undefined {
  const variable = from.local?.variable?.name;
  if (!variable) return isFirst ? nounOf(from) : holderOf(from);
  // A callee's variable may be spelt like the caller's, and is another.
  const owner = isInCallee ? `\`${from.graph.fn.func?.name ?? from.graph.fn.name}\`'s ` : '';
  const name = `${owner}\`${variable}\``;
  if (derefs > 0) return `what ${name} refers to`;
  return derefs === 0 || (cause && aboutTheSite.has(cause.kind)) ? name : `the address of ${name}`;
}

/** Something with no name that the way passes through, and which the reader has not met yet. */
function holderOf(site: Site): string | undefined {
  if (isHidden(site)) return undefined;
  const kind = site.allocation && coreType(site.allocation.type).kind;
  return kind === 'pointer' || kind === 'slice' || kind === 'map'
    ? `a ${kind} that leads to it`
    : nounOf(site);
}

function isHidden({ allocation, node }: Site): boolean {
  if (!allocation) return node.kind !== 'RangeStmt';
  return allocation.kind === 'box' || (allocation.kind === 'sliceLiteral' && allocation.implicit);
}

function nounOf({ allocation, node }: Site): string {
  if (!allocation) return node.kind === 'RangeStmt' ? 'the body of the loop' : 'the value';
  switch (allocation.kind) {
    case 'allocate':
      return 'the new pointer';
    case 'box':
      return 'the interface value';
    case 'closure':
      return 'the func literal';
    case 'methodValue':
      return 'the method value';
    default: {
      const { kind } = coreType(allocation.type);
      if (kind === 'chan') return 'a channel';
      return kind === 'slice' || kind === 'map' ? `the ${kind}` : 'the string';
    }
  }
}

function predicateOf({ kind, place, func }: Cause, asker: SourcePackage): string {
  const callee = func ? nameOf(func, asker) : 'a func literal';
  switch (kind) {
    case 'store':
      return place ? storedIn(place) : 'is stored';
    case 'argument':
      return `is passed to ${callee}`;
    case 'dynamicCall':
      return `is passed to ${callee} through an interface, and the method behind it might keep it`;
    case 'keptByDirective':
      return `is passed to ${callee}, which is marked to keep it`;
    default:
      return predicates[kind];
  }
}

function outcomeOf({ to }: Leak, callee: Func | undefined): string {
  if (to === 'unknown') return 'which could not be followed';
  if (to !== 'heap') return 'which returns it';
  return callee?.home?.declaration.body() ? 'which lets it escape' : 'which has no Go body and might keep it';
}

function storedIn(place: Place): string {
  const target = `\`${spellPlace(place).replace(/^\((.*)\)$/, '$1')}\``;
  switch (rootOf(place).kind) {
    case 'local':
      return `is stored in ${target}`;
    case 'global':
      return `is stored in the global ${target}`;
    case 'deref':
      return `is stored through a pointer, in ${target}`;
    case 'sliceElement':
      return `is stored in a slice, as ${target}`;
    case 'mapEntry':
      return `is stored in a map, as ${target}`;
  }
}

function spellPlace(place: Place): string {
  switch (place.kind) {
    case 'local':
      return place.local.variable?.name ?? '…';
    case 'global':
      return place.variable.name;
    case 'field':
      return `${spellPlace(place.base)}.${place.field.name}`;
    case 'element':
      return `${spellPlace(place.base)}[…]`;
    case 'deref':
      if (place.implicit) return spellValue(place.pointer);
      return `(*${spellValue(place.pointer)})`;
    case 'sliceElement':
      return `${spellValue(place.slice)}[…]`;
    case 'mapEntry':
      return `${spellValue(place.map)}[…]`;
  }
}

function spellValue(value: Value): string {
  return value.kind === 'load' ? spellPlace(value.place) : '…';
}

function nameOf({ name, home, abstract }: Func, asker: SourcePackage): string {
  const isQualified = home && home.pkg !== asker && !abstract;
  const owner = home?.declaration.receiverName ?? (isQualified ? home.pkg.name : undefined);
  return owner && !abstract ? `\`${owner}.${name}\`` : `\`${name}\``;
}
