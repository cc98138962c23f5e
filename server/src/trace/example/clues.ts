/** What a function's source says about the values that it expects. */
import { remember } from '../../base/memo';
import { initializerOf, withClosures } from '../../ir/functions';
import type { Assert, Call, ConstantOperand, IrFunction, Value } from '../../ir/ir';
import { operationsOf, valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { ConstantValue, Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import type { Type } from '../../types/type';
import { nearestShown } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Program } from '../machine/program';
import { jsonFor } from './json';

const MOST_CALLEES = 6;
const LONGEST_FRAGMENT = 24;
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);

const PARSABLE: readonly (readonly [callee: RegExp, text: string])[] = [
  [/^strconv\.ParseBool/, 'true'],
  [/^strconv\.(Atoi|Parse)/, '42'],
  [/^time\.ParseDuration/, '90s'],
  [/^net\/url\.Parse(RequestURI)?$/, 'https://example.com/docs?q=go'],
  [/^net(\.ParseIP|\/netip\.ParseAddr)$/, '192.0.2.1'],
  [/^net\.ParseCIDR/, '192.0.2.0/24'],
  [/^net\.SplitHostPort/, 'example.com:8080'],
];

export interface Compared {
  /** Of the variable or field, or of the one that it is an element or a function of. */
  readonly name: string | undefined;
  readonly type: Type;
  readonly operator: string;
  readonly value: ConstantValue;
}

export class Clues {
  /** The constants that values are compared with. */
  readonly compared: Compared[] = [];
  /** The package-level variables that values are compared with, such as `io.EOF`. */
  readonly sentinels: Variable[] = [];
  /** The names of what is compared with nil. */
  readonly mayBeNil = new Set<string | undefined>();
  /** Texts that have what the function looks for in a text. */
  readonly texts: string[] = [];
  /** By the name of a variable or field that is parsed: a text that parses. */
  readonly parsed = new Map<string, string>();
  readonly functionName: string;
  private readonly assertions: Assert[];
  private readonly assertionsByFunction = new Map<IrFunction, Assert[]>();

  /** Reads the traced function, and the first few of the user's that it calls. */
  constructor(private readonly program: Program) {
    const own = withClosures(program.root);
    const callees = own.flatMap(callsIn).flatMap(({ callee }) => {
      const isOwn = callee.kind === 'function' && callee.func.home && program.isOwn(callee.func.home.pkg);
      return isOwn ? [callee.func] : [];
    });
    const called = [...new Set(callees)]
      .slice(0, MOST_CALLEES)
      .flatMap((func) => program.cache.irOf(func) ?? []);
    for (const fn of new Set([...own, ...called])) {
      for (const value of valuesOf(fn)) this.readValue(value);
      for (const call of callsIn(fn)) this.readCall(call);
    }
    this.assertions = [...own, ...called].flatMap(assertionsIn);
    this.functionName = program.root.func?.name ?? program.root.name;
  }

  /** The types that interfaces of that type are asserted to have, first by the function that is running. */
  assertedIn({ scheduler }: Machine, iface: Type): Type[] {
    const fn = nearestShown(scheduler.current.top)?.instance.fn;
    const near = fn ? remember(this.assertionsByFunction, fn, assertionsIn) : [];
    const fitting = [...near, ...this.assertions].filter(({ operand }) => identical(operand.type, iface));
    return [...new Set(fitting.map(({ type }) => type))];
  }

  private readValue(value: Value): void {
    if (value.kind !== 'binary' || !COMPARISONS.has(value.operator)) return;
    const { left, right, operator } = value;
    this.readSentinel(right);
    if (right.kind === 'zero') this.mayBeNil.add(nameIn(left.node));
    const [subject, constant] = left.kind === 'constant' ? [right, left] : [left, right];
    if (constant.kind !== 'constant') return;
    this.compared.push({ name: nameIn(subject.node), type: subject.type, operator, value: constant.value });
  }

  private readSentinel(value: Value | undefined): void {
    const variable =
      value?.kind === 'load' && value.place.kind === 'global' ? value.place.variable : undefined;
    if (variable && initializerOf(variable) && !this.sentinels.includes(variable)) {
      this.sentinels.push(variable);
    }
  }

  private readCall({ callee, args }: Call): void {
    if (callee.kind !== 'function') return;
    const { name, home } = callee.func;
    const from = home?.pkg.importPath;
    if (from === 'errors' && name === 'Is') this.readSentinel(args[1]);
    const text = this.parsableText(`${from}.${name}`, args);
    if (text !== undefined) {
      this.texts.push(text);
      const subject = args[0] && nameIn(args[0].node);
      if (subject) this.parsed.set(subject, text);
    }
    if (from !== 'strings' && from !== 'bytes') return;
    if (name === 'Fields') this.texts.push('go is fun');
    const sought = args[1]?.kind === 'convert' ? args[1].operand : args[1];
    const fragment = sought?.kind === 'constant' ? fragmentOf(sought) : undefined;
    if (!fragment || name.startsWith('Write') || name === 'Join' || name === 'Repeat') return;
    if (/Prefix|Left/.test(name)) this.texts.push(`${fragment}go`);
    else if (/Suffix|Right/.test(name)) this.texts.push(`go${fragment}`);
    else this.texts.push(name.startsWith('Equal') ? fragment : `go${fragment}fun`, `10${fragment}20`);
  }

  private parsableText(callee: string, [, target]: readonly Value[]): string | undefined {
    if (callee !== 'encoding/json.Unmarshal') return PARSABLE.find(([pattern]) => pattern.test(callee))?.[1];
    return (target?.kind === 'box' && jsonFor(this.program.shapes.of(target.operand.type))) || '{}';
  }
}

function assertionsIn(fn: IrFunction): Assert[] {
  return [...valuesOf(fn)].filter((value) => value.kind === 'assert');
}

function callsIn(fn: IrFunction): Call[] {
  return operationsOf(fn).filter((operation) => operation.kind === 'call');
}

function fragmentOf({ value }: ConstantOperand): string | undefined {
  if (value.kind === 'string') return value.bytes.length <= LONGEST_FRAGMENT ? value.bytes : undefined;
  return value.kind === 'int' ? characterOf(value.value) : undefined;
}

/** If it is printable ASCII, or a newline. */
export function characterOf(code: bigint): string | undefined {
  return code === 10n || (code >= 32n && code < 127n) ? String.fromCharCode(Number(code)) : undefined;
}

function nameIn(node: Node): string | undefined {
  if (node.kind === 'Ident') return node.name;
  if (node.kind === 'SelectorExpr') return node.name.name;
  if (node.kind === 'UnaryExpr' || node.kind === 'StarExpr') return nameIn(node.operand);
  if (node.kind === 'CallExpr' && node.args.length === 1) return node.args[0] && nameIn(node.args[0]);
  return node.kind === 'IndexExpr' ? nameIn(node.operand) : undefined;
}
