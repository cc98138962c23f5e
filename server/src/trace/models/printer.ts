import { isExported } from '../../types/names';
import { pauseIfDue, type Task } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import { Reflected } from '../memory/reflected';
import type { Shape } from '../memory/shape';
import { UNKNOWN_NUMBER } from '../memory/type-name';
import { Boxed, Complex, partOf, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { isInt } from '../ops/integers';
import { elementsOf } from '../ops/slices';
import { printedAddress } from '../ops/unsafe';
import { stringOfBytes, toBytes } from '../ops/utf8';
import {
  type Directive,
  formatComplexWith,
  formatInteger,
  formatReal,
  formatString,
  pad,
} from '../text/verbs';
import { sortedEntries } from './key-order';
import { printWithMethod } from './printer-methods';

/** Real fmt overflows its stack on a map or slice that holds itself. */
const DEEPEST = 100;
/** What the text takes for an element while it is being put together. */
const PIECE_BYTES = 128;

/** Where a value lies within an argument. fmt cannot call the methods of what is in an unexported field. */
interface Nesting {
  readonly depth: number;
  readonly callsMethods: boolean;
  /** The exported fields of an embedded struct are within reach, even if it is not. */
  readonly reachesFields?: boolean | undefined;
}

const TOP: Nesting = { depth: 0, callsMethods: true };

/** Writes values as fmt does. */
export class Printer {
  text = '';
  /** Part of the text is a placeholder for what the path does not know. */
  hasGaps = false;

  constructor(readonly machine: Machine) {}

  /** `arg` is an interface. */
  *argument(arg: Val, directive: Directive, nesting = TOP): Task<void> {
    const box = arg instanceof Boxed ? this.withKnownType(arg) : arg;
    const { verb } = directive;
    if (box === null) {
      this.text += verb === 'v' || verb === 'T' ? pad('<nil>', directive) : `%!${verb}(<nil>)`;
    } else if (!(box instanceof Boxed)) this.gap();
    else if (verb === 'T') this.text += formatString(this.nameOf(box.shape), { ...directive, verb: 's' });
    else if (nesting === TOP && box.shape.model === 'reflect.Value') yield* this.reflected(box, directive);
    else yield* this.value(box.value, box.shape, directive, nesting);
  }

  gap(): void {
    this.hasGaps = true;
    this.text += '?';
  }

  nameOf(shape: Shape): string {
    if (!shape.isResolved || shape.name.includes(UNKNOWN_NUMBER)) this.hasGaps = true;
    return toBytes(shape.name);
  }

  /** A `reflect.Value` prints as what it holds, where it is a whole argument. */
  private *reflected(box: Boxed, directive: Directive): Task<void> {
    const held = settled(box.value);
    if (held === null && directive.verb !== 'p') this.text += '<invalid reflect.Value>';
    else if (!(held instanceof Reflected) || directive.verb === 'p') this.gap();
    else {
      yield* this.value(held.read(), held.type, directive, {
        depth: held.type.kind === 'pointer' ? 0 : 1,
        callsMethods: held.access === 'exported',
        reachesFields: held.access === 'embedded',
      });
    }
  }

  /** With no Go installed, the results of models have no static type. */
  private withKnownType(box: Boxed): Val {
    if (box.shape.kind !== 'opaque') return box;
    const value = settled(box.value);
    const { shapes } = this.machine;
    if (typeof value === 'string') return new Boxed(shapes.basic('string'), value);
    if (typeof value === 'boolean') return new Boxed(shapes.basic('bool'), value);
    if (isInt(value)) return new Boxed(shapes.basic('int'), value);
    return value instanceof Boxed ? this.withKnownType(value) : value;
  }

  private *value(given: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<void> {
    const value = settled(given);
    this.machine.budget.spend(2);
    const pause = pauseIfDue(this.machine);
    if (pause) yield pause;
    if (nesting.depth > DEEPEST) throw new Undecided('a value that holds itself');
    if (shape.kind === 'interface' && !shape.model) {
      if (value !== null) yield* this.argument(value, directive, nesting);
      else this.text += directive.goSyntax ? `${this.nameOf(shape)}(nil)` : '<nil>';
      return;
    }
    const mayHaveMethods = shape.type.kind !== 'basic' && nesting.callsMethods && directive.verb !== 'p';
    if (mayHaveMethods && (yield* printWithMethod(this, new Boxed(shape, value), directive))) return;
    if (value instanceof Unknown || shape.model || shape.kind === 'opaque') {
      this.gap();
    } else if (!(yield* this.byKind(value, shape, directive, nesting))) {
      this.text += `%!${directive.verb}(${this.nameOf(shape)}=`;
      yield* this.value(value, shape, { ...directive, verb: 'v' }, { depth: 0, callsMethods: false });
      this.text += ')';
    }
  }

  /** Returns whether the verb applies. */
  private *byKind(value: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<boolean> {
    const isScalar = typeof value !== 'object' || value instanceof Complex;
    if (directive.verb === 'p') {
      return !isScalar && !shape.isAggregate && this.address(value, shape, directive);
    }
    if (isScalar) return this.scalar(value, shape, directive);
    if (hasParts(shape)) {
      yield* this.parts(value, shape, directive, nesting);
      return true;
    }
    const isFollowed = value instanceof Cell && nesting.depth === 0 && hasParts(value.shape);
    if (!isFollowed) return this.address(value, shape, directive);
    this.text += '&';
    yield* this.value(value.read(), shape.element, directive, { ...nesting, depth: 1 });
    return true;
  }

  private *parts(value: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<void> {
    const inner = { ...nesting, depth: nesting.depth + 1 };
    if (value === null && directive.goSyntax) this.text += `${this.sliceName(shape, nesting)}(nil)`;
    else if (shape.kind === 'struct') yield* this.struct(value, shape, directive, inner);
    else if (shape.kind === 'map') yield* this.map(value, shape, directive, inner);
    else yield* this.list(value, shape, directive, nesting);
  }

  private scalar(value: Val, shape: Shape, directive: Directive): boolean {
    const text = formatScalar(value, shape, directive);
    this.machine.budget.reserve(text?.length ?? 0);
    this.text += text ?? '';
    return text !== undefined;
  }

  private address(value: Val, shape: Shape, directive: Directive): boolean {
    const { verb, goSyntax, sharp } = directive;
    if (!'vpbodxX'.includes(verb)) return false;
    const asNumber = verb === 'p' || verb === 'v' ? { ...directive, verb: 'x', sharp: !sharp } : directive;
    const address = printedAddress(this.machine, value);
    if (address === undefined) this.gap();
    else if (goSyntax) {
      this.text += `(${this.nameOf(shape)})(${address ? `0x${address.toString(16)}` : 'nil'})`;
    } else if (verb === 'v' && value === null) this.text += pad('<nil>', directive);
    else this.text += formatInteger(address, false, asNumber);
    return true;
  }

  private *struct(value: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<void> {
    const { goSyntax, fieldNames } = directive;
    this.text += goSyntax ? `${this.nameOf(shape)}{` : '{';
    for (const [index, { name, embedded }] of shape.fields.entries()) {
      if (index > 0) this.text += goSyntax ? ', ' : ' ';
      if (goSyntax || fieldNames) this.text += `${toBytes(name)}:`;
      const isReachable = nesting.callsMethods || nesting.reachesFields === true;
      const callsMethods = isReachable && isExported(name);
      const reachesFields = isReachable && embedded && shape.part(index).kind === 'struct';
      const inner = { depth: nesting.depth, callsMethods, reachesFields };
      yield* this.value(partOf(value, shape, index), shape.part(index), directive, inner);
    }
    this.text += '}';
  }

  private *map(value: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<void> {
    const { goSyntax } = directive;
    const entries = value instanceof GoMap ? sortedEntries(value) : [];
    this.text += goSyntax ? `${this.nameOf(shape)}{` : 'map[';
    if (!entries) this.gap();
    for (const [index, { key, cell }] of (entries ?? []).entries()) {
      if (index > 0) this.text += goSyntax ? ', ' : ' ';
      yield* this.value(key, shape.key, directive, nesting);
      this.text += ':';
      yield* this.value(cell.read(), shape.element, directive, nesting);
    }
    this.text += goSyntax ? '}' : ']';
  }

  private *list(value: Val, shape: Shape, directive: Directive, nesting: Nesting): Task<void> {
    const { goSyntax, verb } = directive;
    const isText = isByte(shape.element) && 'sqxX'.includes(verb);
    const length = value instanceof SliceValue ? value.length : shape.length;
    if (!isText) this.machine.budget.reserve(length * PIECE_BYTES);
    this.machine.budget.spend(shape.length);
    const elements =
      value instanceof SliceValue
        ? elementsOf(this.machine, value)
        : Array.from({ length: shape.length }, (_, index) => settled(partOf(value, shape, index)));
    if (isText) {
      if (!elements.every(isInt)) this.gap();
      else this.text += formatString(stringOfBytes(elements.map(Number)), directive);
      return;
    }
    this.text += goSyntax ? `${this.sliceName(shape, nesting)}{` : '[';
    for (const [index, element] of elements.entries()) {
      if (index > 0) this.text += goSyntax ? ', ' : ' ';
      yield* this.value(element, shape.element, directive, { ...nesting, depth: nesting.depth + 1 });
    }
    this.text += goSyntax ? '}' : ']';
  }

  private sliceName(shape: Shape, { depth }: Nesting): string {
    const name = this.nameOf(shape);
    return depth === 0 && name === '[]uint8' ? '[]byte' : name;
  }
}

function formatScalar(value: Val, shape: Shape, directive: Directive): string | undefined {
  if (typeof value === 'boolean') {
    return 'vt'.includes(directive.verb) ? pad(String(value), directive) : undefined;
  }
  if (typeof value === 'string') return formatString(value, directive);
  if (value instanceof Complex) return formatComplexWith(value, shape.bits, directive);
  if (shape.kind === 'int' && isInt(value)) return formatInteger(value, shape.signed, directive);
  return formatReal(Number(value), shape.bits, directive);
}

function isByte({ kind, bits, signed }: Shape): boolean {
  return kind === 'int' && bits === 8 && !signed;
}

function hasParts({ kind, model }: Shape): boolean {
  return model !== undefined || kind === 'struct' || kind === 'array' || kind === 'slice' || kind === 'map';
}
