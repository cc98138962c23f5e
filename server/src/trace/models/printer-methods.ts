/** The methods by which a value prints itself. */
import { basic, errorType } from '../../types/universe';
import type { Task } from '../machine/callable';
import type { Machine } from '../machine/machine';
import type { FoundMethod } from '../machine/program';
import { Fault, Panic } from '../machine/signals';
import { boxedStruct, faultValue, type StandInMethod, standInType, structOf } from '../machine/stand-ins';
import { Boxed, Unknown, type Val } from '../memory/value';
import { type Directive, formatString, PLAIN } from '../text/verbs';
import { callMethod, methodIn, numberArg, receiverArg, textArg } from './arguments';
import type { Printer } from './printer';

/** Returns whether the value has such a method. */
export function* printWithMethod(printer: Printer, box: Boxed, directive: Directive): Task<boolean> {
  const { machine } = printer;
  const name = methodFor(machine, box, directive);
  if (name === undefined) return false;
  if (box.value instanceof Unknown || (machine.assumptions.made.length > 0 && isForeign(box.value))) {
    printer.gap();
    return true;
  }
  try {
    yield* printThrough(printer, box, name, directive);
  } catch (signal) {
    if (!(signal instanceof Fault || (signal instanceof Panic && !signal.exits))) throw signal;
    if (box.value === null && box.shape.kind === 'pointer') {
      printer.text += formatString('<nil>', { ...directive, verb: 's' });
    } else {
      printer.text += `%!${directive.verb}(PANIC=${name} method: `;
      yield* printer.argument(signal instanceof Fault ? faultValue(machine, signal) : signal.value, PLAIN);
      printer.text += ')';
    }
  }
  return true;
}

function isForeign(value: Val): boolean {
  return (
    typeof value === 'object' && value !== null && 'origin' in value && value.origin?.site.kind === 'foreign'
  );
}

function methodFor(machine: Machine, box: Boxed, { verb, goSyntax }: Directive): string | undefined {
  const [state] = methodIn(machine, box, 'Format')?.signature.params ?? [];
  if (state && machine.shapes.of(state.type).name === 'fmt.State') return 'Format';
  const candidates = goSyntax ? ['GoString'] : ['Error', 'String'].filter(() => 'vsxXq'.includes(verb));
  return candidates.find((name) => givesString(methodIn(machine, box, name)));
}

function givesString(method: FoundMethod | undefined): boolean {
  if (method?.signature.params.length !== 0 || method.signature.results.length !== 1) return false;
  const type = method.signature.results[0]?.type;
  return type?.kind === 'basic' && type.name === 'string';
}

function* printThrough(printer: Printer, box: Boxed, name: string, directive: Directive): Task<void> {
  const { machine } = printer;
  if (name === 'Format') {
    const state = boxedStruct(machine, STATE, []);
    machine.notes.set(receiverArg(machine, state.value), { printer, directive });
    yield* callMethod(machine, box, name, [state, directive.verb.charCodeAt(0)]);
    return;
  }
  const [text] = yield* callMethod(machine, box, name);
  if (typeof text !== 'string') printer.gap();
  else printer.text += formatString(text, name === 'GoString' ? { ...directive, verb: 's' } : directive);
}

interface Formatting {
  readonly printer: Printer;
  readonly directive: Directive;
}

function stateMethod(
  results: StandInMethod['results'],
  run: (state: Formatting, arg: Val | undefined) => Val[],
): StandInMethod {
  return {
    results,
    model: (machine, [self = null, arg]) => run(machine.notes.get(self as object) as Formatting, arg),
  };
}

const FLAGS: Record<string, (directive: Directive) => boolean | undefined> = {
  '+': ({ plus, fieldNames }) => plus || fieldNames,
  '#': ({ sharp, goSyntax }) => sharp || goSyntax,
  '-': ({ minus }) => minus,
  ' ': ({ space }) => space,
  '0': ({ zero }) => zero,
};

/** The `fmt.State` that a `Format` method is given. */
const STATE = standInType('fmt.pp', structOf({}), {
  Write: stateMethod([basic('int'), errorType], ({ printer }, bytes) => {
    const text = textArg(printer.machine, bytes);
    printer.text += text;
    return [text.length, null];
  }),
  Width: stateMethod([basic('int'), basic('bool')], ({ directive: { width } }) => [
    width ?? 0,
    width !== undefined,
  ]),
  Precision: stateMethod([basic('int'), basic('bool')], ({ directive: { precision } }) => [
    precision ?? 0,
    precision !== undefined,
  ]),
  Flag: stateMethod([basic('bool')], ({ directive }, flag) => [
    FLAGS[String.fromCharCode(numberArg(flag))]?.(directive) === true,
  ]),
});
