/** What an example's stand-ins, and the world outside the program, give when they are called. */
import type { Func } from '../../types/entity';
import { identical } from '../../types/identity';
import { lookupInPackage } from '../../types/package';
import { errorType } from '../../types/universe';
import { type Call, FuncValue } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Boxed, settled, SliceValue, type Val, zeroOf } from '../memory/value';
import { byteValues } from '../ops/convert';
import { computedAnswer } from './callbacks';
import { exampleNow } from './library-types';
import { isInput } from './outside';
import { inventText } from './scalars';
import { EXAMPLE_SITE, hasWord, type Spot, upTo, type Workshop } from './spot';

/** How many items a source has, such as the rows of a query. */
const ITEMS = 2;
/** A number or a boolean that is asked for this often turns zero, since a loop may be waiting for that. */
const MOST_REPEATS = 8;
const ADVANCING = 'next scan read recv receive pop dequeue poll accept decode more text token';
const MAKING = 'new open create dial begin query clone copy';
const FILLING = 'scan decode unmarshal bind get find first select load read query';

interface History {
  turns: number;
  readonly answer: readonly Val[];
}

export class Answers {
  private readonly histories = new Map<Val, Map<string, History>>();
  private ticks = 0;

  constructor(private readonly shop: Workshop) {}

  /** Undefined unless the callee is part of the example. `name` is what the user calls it. */
  to(call: Call, name: string, isGivenUp: boolean): readonly Val[] | undefined {
    const callee = settled(call.callee);
    const func = funcOf(callee);
    const receiver = func?.receiver || func?.abstract ? settled(call.args[0] ?? null) : undefined;
    const isMade =
      callee instanceof StandIn ||
      receiver instanceof StandIn ||
      (func && isInput(this.shop.machine, func, call.args, isGivenUp));
    if (!isMade) return undefined;
    const args = call.args.slice(receiver === undefined ? 0 : 1).map((arg) => settled(arg));
    const own = func?.name ?? name.slice(name.lastIndexOf('.') + 1);
    const owner = receiver ?? (func ? null : callee);
    const computed = callee instanceof StandIn ? computedAnswer(own, args, call.site) : undefined;
    return computed ?? this.answer(call, { owner, name: own, args });
  }

  /** A getter gives the same each time. What advances gives a few items, and then nothing. */
  private answer(call: Call, { owner, name, args }: Question): readonly Val[] {
    const shapes = call.site.resultShapes;
    if (name === 'Now' && shapes[0]?.name === 'time.Time') return [exampleNow(shapes[0], this.ticks++)];
    const byQuestion = this.histories.get(owner) ?? new Map<string, History>();
    this.histories.set(owner, byQuestion);
    const advances = hasWord(name, ADVANCING) && typeof args[0] !== 'string';
    const isRepeatable = args.every((arg) => typeof arg !== 'object') && !hasWord(name, MAKING);
    const question = advances || !isRepeatable ? name : JSON.stringify([name, ...args.map(String)]);
    const history = byQuestion.get(question);
    const turn = history ? ++history.turns : 0;
    if (history && isRepeatable && !advances && history.answer.length === shapes.length) {
      return history.answer.map((value, index) => tired(value, shapes[index], turn));
    }
    const spot = this.spotFor({ owner, name, args }, advances ? turn : 1);
    const [first] = args;
    const isRead = name === 'Read' && first instanceof SliceValue;
    if (advances && turn >= (isRead ? 1 : ITEMS) && owner !== null) return this.exhausted(shapes, spot);
    if (hasWord(name, FILLING)) this.fillTargets(args, spot);
    const answer = shapes.map((shape, index) => {
      if (index === 0 && shape.kind === 'int' && isRead) return this.readInto(first, spot);
      if (index === 0 && shape.kind === 'int' && hasWord(name, 'write')) return lengthOf(first) ?? 1;
      return tired(this.result(shape, { ...spot, key: `${spot.key} ${index}` }), shape, turn);
    });
    if (!history) byQuestion.set(question, { turns: 0, answer });
    return answer;
  }

  /** `Get("port")` gives what a variable called `port` would have. */
  private spotFor({ owner, name, args: [first] }: Question, ordinal: number): Spot {
    const topic = typeof first === 'string' && /^[\w.-]+$/.test(first) ? `${first} ` : '';
    const within = owner instanceof StandIn ? owner.within : [];
    const key = `${topic}${name}()`;
    return { key, name: topic || name, role: 'result', ordinal, series: 0, within, owners: [] };
  }

  private result(shape: Shape, spot: Spot): Val {
    if (identical(shape.type, errorType)) return null;
    // A library asks for such things, as `context` does, to find out whether the value is one of its own.
    const isProbe = shape.kind === 'chan' || (shape.core.kind === 'interface' && !shape.core.methods.length);
    return isProbe && !this.shop.machine.isShown ? null : this.shop.inventOrUnknown(shape, spot);
  }

  /** The error is one that the function tests for, if `io.EOF` does not serve. */
  private exhausted(shapes: readonly Shape[], { key }: Spot): Val[] {
    const { machine, choices } = this.shop;
    return shapes.map((shape) => {
      if (!identical(shape.type, errorType)) return zeroOf(shape);
      return choices.make(`${key} end`, [() => endOfFile(machine), ...this.shop.sentinels(shape)]) ?? null;
    });
  }

  /** As `Scan(&id, &name)` does. */
  private fillTargets(args: readonly Val[], spot: Spot): void {
    const { machine } = this.shop;
    for (const arg of args.flatMap(unpacked)) {
      const target = arg instanceof Boxed ? settled(arg.value) : undefined;
      if (!(target instanceof Cell)) continue;
      // An invented object already is an example of what could be put there.
      if (target.origin.site === EXAMPLE_SITE && !target.parent) continue;
      const name = target.parent?.shape.fields[target.index]?.name ?? target.origin.site.variable?.name ?? '';
      const filled = { ...spot, key: `${spot.key} ${name}`, name };
      target.write(this.shop.inventOrUnknown(target.shape, filled), machine.now);
    }
  }

  private readInto({ array, offset, length, capacity }: SliceValue, spot: Spot): number {
    const text = inventText(this.shop, array.shape, { ...spot, name: 'text' });
    const bytes = byteValues(text).slice(0, Math.min(length, capacity));
    bytes.forEach((byte, index) => array.part(offset + index).write(byte, this.shop.machine.now));
    return bytes.length;
  }
}

interface Question {
  /** The receiver or the func value. Null for a library's function. */
  readonly owner: Val;
  readonly name: string;
  readonly args: readonly Val[];
}

function funcOf(callee: Val): Func | undefined {
  const target = callee instanceof FuncValue ? callee.target : undefined;
  if (target?.kind === 'method') return target.method;
  return target?.kind === 'declared' ? target.func : undefined;
}

function tired(value: Val, shape: Shape | undefined, turn: number): Val {
  const isPlain = shape?.kind === 'bool' || shape?.kind === 'int';
  return isPlain && turn >= MOST_REPEATS ? zeroOf(shape) : value;
}

function lengthOf(value: Val | undefined): number | undefined {
  return value instanceof SliceValue || typeof value === 'string' ? value.length : undefined;
}

/** The elements of a variadic argument. */
function unpacked(arg: Val): Val[] {
  if (!(arg instanceof SliceValue) || arg.array.shape.element.kind !== 'interface') return [arg];
  return upTo(arg.length).map((index) => arg.array.readPart(arg.offset + index));
}

function endOfFile(machine: Machine): Val {
  const io = machine.program.pkg.resolveImport('io');
  const variable = io && lookupInPackage(io, 'EOF');
  if (variable?.kind === 'variable') return machine.globals.cellOf(variable).read();
  return new StandIn(machine.shapes.of(errorType), []);
}
