/** The values that the traced function starts with. */
import type { Local } from '../ir/ir';
import { identical } from '../types/identity';
import { typeText } from '../types/text';
import { type Example, Inventor } from './example/inventor';
import { EXAMPLE_SITE } from './example/spot';
import { Literals } from './given/literals';
import { rootInstance } from './given/type-arguments';
import { BadValue } from './given/written';
import type { Machine } from './machine/machine';
import type { Instance } from './machine/program';
import type { Cell } from './memory/cell';
import { ALWAYS } from './memory/history';
import { CALLERS, settled, Unknown, type Val } from './memory/value';
import { foreignCell, materialize } from './ops/pointers';
import type { ParamChoice } from './trace';
import { valueText } from './view/values';

const SHAREABLE = new Set(['pointer', 'slice', 'map', 'chan']);
const LONGEST_EXAMPLE = 60;

/**
 * A parameter has the literal that the user gave it, `nil`, or the value of another that it is to alias. Any
 * other is invented if there is an `example`, and else unknown.
 */
export class Inputs {
  readonly instance: Instance;
  readonly args: readonly Val[];
  readonly captures: readonly Cell[];
  private readonly inventor: Inventor | undefined;
  private readonly values = new Map<Local, Val>();
  private readonly invented = new Map<Local, Val>();
  private readonly problems = new Map<Local, string>();

  constructor(
    private readonly machine: Machine,
    private readonly given: Readonly<Record<string, string>> = {},
    example?: Example,
  ) {
    const { params, captures } = machine.program.root;
    const texts = params.map((param) => this.textFor(param));
    this.instance = rootInstance(machine.program, texts, example !== undefined);
    this.inventor = example && new Inventor(machine, example);
    this.args = params.map((param) => this.valueOf(param));
    this.captures = captures.map((local) => this.captured(local));
    if (this.inventor) this.admitInvention(this.inventor);
  }

  /** How many options each choice of the example had. */
  get choicesMade(): ReadonlyMap<string, number> {
    return this.inventor?.choices.asked ?? new Map();
  }

  /** Call once, when the run is over: an example is not complete before. */
  finish(): ParamChoice[] {
    this.inventor?.finish();
    const { params, home } = this.instance.fn;
    return params
      .filter((param) => nameOf(param) !== '_')
      .map((param) => {
        const problem = this.problems.get(param);
        const example = this.exampleText(param);
        return {
          name: nameOf(param),
          type: typeText(param.type, home.pkg),
          mayAlias: params.filter((other) => other !== param && this.mayAlias(param, other)).map(nameOf),
          ...(problem !== undefined && { problem }),
          ...(example !== undefined && { example }),
        };
      });
  }

  private admitInvention(inventor: Inventor): void {
    const { machine } = this;
    machine.example = inventor;
    inventor.isUsed = this.invented.size + this.instance.typeArgs.length > 0;
    if (inventor.isUsed) machine.distrust('The inputs are an invented example, not those of a real call.');
  }

  private textFor(param: Local): string {
    return (Object.hasOwn(this.given, nameOf(param)) ? this.given[nameOf(param)]?.trim() : '') ?? '';
  }

  private valueOf(param: Local): Val {
    const known = this.values.get(param);
    if (known !== undefined) return known;
    const unknown = new Unknown(this.instance.shapeOf(param.type), CALLERS);
    unknown.isParameter = true;
    // Set first, so that two parameters that name each other share it.
    this.values.set(param, unknown);
    const given = this.givenValue(param);
    const value = given === undefined ? this.invent(param) : given;
    if (value !== undefined) this.values.set(param, value);
    return this.valueOf(param);
  }

  private givenValue(param: Local): Val | undefined {
    const text = this.textFor(param);
    if (text === '') return undefined;
    const other = this.instance.fn.params.find((each) => each !== param && nameOf(each) === text);
    try {
      if (!other) {
        return new Literals(this.machine, this.instance).read(text, this.instance.shapeOf(param.type));
      }
      if (!this.mayAlias(param, other)) throw new BadValue(`${text} cannot be the same as ${nameOf(param)}.`);
      return this.shared(other);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      this.problems.set(param, error.message);
      return undefined;
    }
  }

  private shared(param: Local): Val {
    const value = this.valueOf(param);
    if (value instanceof Unknown) materialize(this.machine, value);
    return settled(value);
  }

  private captured(local: Local): Cell {
    const shape = this.instance.shapeOf(local.type);
    const value = this.invent(local);
    if (value === undefined) return foreignCell(this.machine, shape, 'captured');
    return this.machine.allocate(shape, EXAMPLE_SITE, value);
  }

  private invent(local: Local): Val | undefined {
    const value = this.inventor?.input(this.instance.shapeOf(local.type), local);
    if (value !== undefined) this.invented.set(local, value);
    return value;
  }

  private exampleText(param: Local): string | undefined {
    const value = this.invented.get(param);
    if (value === undefined) return undefined;
    const text = valueText(value, this.instance.shapeOf(param.type), ALWAYS);
    return text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE - 1)}…` : text;
  }

  private mayAlias(a: Local, b: Local): boolean {
    return (
      nameOf(b) !== '_' && SHAREABLE.has(this.machine.shapes.of(a.type).kind) && identical(a.type, b.type)
    );
  }
}

function nameOf({ variable }: Local): string {
  return variable?.name || '_';
}
