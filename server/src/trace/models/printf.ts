import { errorType } from '../../types/universe';
import type { Task } from '../machine/callable';
import { Boxed, settled, type Val } from '../memory/value';
import { conforms } from '../ops/assertions';
import { type Directive, PLAIN } from '../text/verbs';
import type { Printer } from './printer';

const INDEX = String.raw`(?:\[(\d+)\])?`;
const AMOUNT = String.raw`(?:${INDEX}(\*)|(\d*))`;
const DIRECTIVE = new RegExp(
  String.raw`%([-+# 0]*)${AMOUNT}(\.${AMOUNT})?${INDEX}([\xc0-\xff][\x80-\xbf]*|[^]|$)`,
  'g',
);
const LARGEST_WIDTH = 1_000_000;

/** Formats as `Printf` does. Returns the errors that `%w` wraps, which is a verb only if `wraps` is set. */
export function* printf(printer: Printer, format: string, args: readonly Val[], wraps = false): Task<Val[]> {
  const operands = new Operands(printer, args);
  const wrapped = new Set<number>();
  let end = 0;
  for (const match of format.matchAll(DIRECTIVE)) {
    printer.text += format.slice(end, match.index);
    end = match.index + match[0].length;
    const directive = directiveOf(match, operands);
    const { verb } = directive;
    if (verb === '' || verb === '%') {
      printer.text += verb || '%!(NOVERB)';
      continue;
    }
    const arg = operands.take();
    const isWrapped = verb === 'w' && wraps && isError(printer, arg);
    if (isWrapped) wrapped.add(operands.next - 1);
    if (arg === undefined) printer.text += `%!${verb}(MISSING)`;
    else if (verb === '[' || (verb === 'w' && arg !== null && !isWrapped)) printer.gap();
    else yield* printer.argument(arg, isWrapped ? { ...directive, verb: 'v' } : directive);
  }
  printer.text += format.slice(end);
  if (!operands.isReordered) yield* printExtra(printer, args.slice(operands.next));
  return args.filter((_, index) => wrapped.has(index));
}

/** As `Print` does, with spaces between operands that are not strings, or as `Println`. */
export function* printAll(printer: Printer, args: readonly Val[], style: 'print' | 'println'): Task<void> {
  let followsString = true;
  for (const [index, arg] of args.entries()) {
    const isString = arg instanceof Boxed && (arg.shape.kind === 'string' || typeof arg.value === 'string');
    if (style === 'println' ? index > 0 : !isString && !followsString) printer.text += ' ';
    yield* printer.argument(arg, PLAIN);
    followsString = isString;
  }
  if (style === 'println') printer.text += '\n';
}

class Operands {
  next = 0;
  isReordered = false;

  constructor(
    private readonly printer: Printer,
    private readonly args: readonly Val[],
  ) {}

  seek(index: string | undefined): void {
    if (index === undefined) return;
    this.isReordered = true;
    this.next = Number(index) - 1;
    this.printer.hasGaps ||= this.args[this.next] === undefined;
  }

  take(): Val | undefined {
    const arg = this.args[this.next];
    if (arg !== undefined) this.next++;
    return arg;
  }

  /** A width or precision. */
  amount([index, star, digits]: readonly (string | undefined)[]): number | undefined {
    if (!star && !digits) return undefined;
    this.seek(index);
    const arg = star ? this.take() : undefined;
    const given = arg instanceof Boxed && arg.shape.kind === 'int' ? settled(arg.value) : Number(digits);
    if (typeof given === 'number' && Math.abs(given) <= LARGEST_WIDTH) return given;
    this.printer.gap();
    return undefined;
  }
}

function directiveOf(match: RegExpMatchArray, operands: Operands): Directive {
  const [, flags = '', ...groups] = match;
  const width = operands.amount(groups.slice(0, 3));
  const precision = groups[3] === undefined ? undefined : (operands.amount(groups.slice(4, 7)) ?? 0);
  operands.seek(groups[7]);
  const verb = groups[8] ?? '';
  const isValue = verb === 'v' || verb === 'w';
  const [plus, sharp] = [flags.includes('+'), flags.includes('#')];
  return {
    verb,
    plus: plus && !isValue,
    sharp: sharp && !isValue,
    fieldNames: plus && isValue,
    goSyntax: sharp && isValue,
    minus: flags.includes('-') || (width ?? 0) < 0,
    space: flags.includes(' '),
    zero: flags.includes('0'),
    width: width === undefined ? undefined : Math.abs(width),
    precision: (precision ?? 0) < 0 ? undefined : precision,
  };
}

function isError({ machine }: Printer, arg: Val | undefined): boolean {
  if (!(arg instanceof Boxed)) return arg !== null && arg !== undefined;
  return conforms(machine, arg.shape, machine.shapes.of(errorType)) !== false;
}

function* printExtra(printer: Printer, extra: readonly Val[]): Task<void> {
  for (const [index, arg] of extra.entries()) {
    printer.text += index === 0 ? '%!(EXTRA ' : ', ';
    if (arg instanceof Boxed) printer.text += `${printer.nameOf(arg.shape)}=`;
    yield* printer.argument(arg, PLAIN);
  }
  if (extra.length > 0) printer.text += ')';
}
