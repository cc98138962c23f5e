/** The values that the traced function starts with. */
import type { IrFunction, Local } from '../ir/ir';
import type { CompositeLit, Expr } from '../syntax/ast';
import { parseFile } from '../syntax/file';
import { negated, represent } from '../types/constant';
import type { ConstantValue } from '../types/entity';
import { identical } from '../types/identity';
import { valueOfLiteral } from '../types/literal';
import { typeText } from '../types/text';
import type { BasicName } from '../types/type';
import { constantValue } from './compile/constants';
import type { Machine } from './machine/machine';
import type { Shape } from './memory/shape';
import { Aggregate, Boxed, CALLERS, settled, Unknown, type Val, zeroOf } from './memory/value';
import { makeMap, storeEntry } from './ops/maps';
import { materialize } from './ops/pointers';
import { newSlice } from './ops/slices';
import type { ParamChoice } from './trace';

const GIVEN = { kind: 'foreign', source: CALLERS } as const;
const SHAREABLE = new Set(['pointer', 'slice', 'map', 'chan']);
const DEFAULT_TYPES: Record<ConstantValue['kind'], BasicName> = {
  bool: 'bool',
  string: 'string',
  int: 'int',
  float: 'float64',
  complex: 'complex128',
};

class BadValue extends Error {}

export interface Arguments {
  readonly values: Val[];
  readonly choices: ParamChoice[];
}

/** A parameter is unknown unless the user gave it a literal, `nil`, or the name of another to alias. */
export function argumentsOf(
  machine: Machine,
  fn: IrFunction,
  given: Readonly<Record<string, string>>,
): Arguments {
  const textFor = (param: Local): string =>
    (Object.hasOwn(given, nameOf(param)) ? given[nameOf(param)]?.trim() : '') ?? '';
  const problems = new Map<Local, string>();
  const values = new Map<Local, Val>();
  const valueOf = (param: Local): Val => {
    const known = values.get(param);
    if (known !== undefined) return known;
    const shape = machine.shapes.of(param.type);
    // Set first, so that two parameters that name each other share it.
    const unknown = new Unknown(shape, CALLERS);
    unknown.isParameter = true;
    values.set(param, unknown);
    const text = textFor(param);
    const other = fn.params.find((candidate) => candidate !== param && nameOf(candidate) === text);
    try {
      if (other && !mayAlias(machine, param, other)) {
        throw new BadValue(`${text} cannot be the same as ${nameOf(param)}.`);
      }
      if (text !== '') {
        values.set(param, other ? shared(machine, valueOf(other)) : evaluate(machine, parse(text), shape));
      }
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      problems.set(param, error.message);
    }
    return valueOf(param);
  };
  return {
    values: fn.params.map(valueOf),
    choices: fn.params
      .filter((param) => nameOf(param) !== '_')
      .map((param) => {
        const problem = problems.get(param);
        return {
          name: nameOf(param),
          type: typeText(param.type, fn.home.pkg),
          mayAlias: fn.params
            .filter((other) => other !== param && mayAlias(machine, param, other))
            .map(nameOf),
          ...(problem !== undefined && { problem }),
        };
      }),
  };
}

function nameOf({ variable }: Local): string {
  return variable?.name || '_';
}

function mayAlias(machine: Machine, a: Local, b: Local): boolean {
  return nameOf(b) !== '_' && SHAREABLE.has(machine.shapes.of(a.type).kind) && identical(a.type, b.type);
}

function shared(machine: Machine, value: Val): Val {
  if (value instanceof Unknown) materialize(machine, value);
  return settled(value);
}

function parse(text: string): Expr {
  const typed = text.replace(/^(&?)\{/, '$1T{');
  const { declarations } = parseFile('/value.go', `package p\nvar _ = ${typed}\n`);
  const [declaration] = declarations;
  const node = declarations.length === 1 && !declaration?.hasErrors() ? declaration?.node() : undefined;
  const spec = node?.kind === 'GenDecl' ? node.specs[0] : undefined;
  const [expr, ...others] = spec?.kind === 'ValueSpec' ? spec.values : [];
  if (!expr || others.length > 0) throw new BadValue(`${text} is not a Go literal.`);
  return expr;
}

function evaluate(machine: Machine, expr: Expr, shape: Shape): Val {
  if (expr.kind === 'Ident' && expr.name === 'nil' && zeroOf(shape) === null) return null;
  const literal =
    expr.kind === 'UnaryExpr' && expr.operator === '&' && shape.kind === 'pointer' ? expr.operand : expr;
  if (literal.kind === 'CompositeLit') return evaluateComposite(machine, literal, shape);
  const constant = constantOf(expr);
  if (!constant && expr.kind !== 'Ident') {
    throw new BadValue('Only literals are understood, not other expressions.');
  }
  const isAny = shape.core.kind === 'interface' && shape.core.methods.length === 0;
  const held = constant && isAny ? machine.shapes.basic(DEFAULT_TYPES[constant.kind]) : shape;
  const fitted = constant && held.core.kind === 'basic' ? represent(constant, held.core.name) : undefined;
  const value = fitted && constantValue(fitted, held);
  const overflows = fitted?.kind === 'int' && String(value) !== String(fitted.value);
  if (value === undefined || overflows) throw mismatch(machine, shape);
  return held === shape ? value : new Boxed(held, value);
}

function constantOf(expr: Expr): ConstantValue | undefined {
  if (expr.kind === 'BasicLit') return valueOfLiteral(expr);
  if (expr.kind === 'Ident' && /^(true|false)$/.test(expr.name)) {
    return { kind: 'bool', value: expr.name === 'true' };
  }
  const operand = expr.kind === 'UnaryExpr' && expr.operator === '-' ? constantOf(expr.operand) : undefined;
  return operand && negated(operand);
}

/** The parameter's type decides what the literal is, whatever type is written before its braces. */
function evaluateComposite(machine: Machine, literal: CompositeLit, shape: Shape): Val {
  const { elements } = literal;
  if (shape.kind === 'pointer') {
    return machine.allocate(shape.element, GIVEN, evaluateComposite(machine, literal, shape.element));
  }
  if (shape.kind === 'map') {
    const map = makeMap(machine, shape, GIVEN);
    for (const entry of elements) {
      if (entry.kind !== 'KeyValueExpr') throw new BadValue("A map's entries are written key: value.");
      storeEntry(
        machine,
        map,
        evaluate(machine, entry.key, shape.key),
        evaluate(machine, entry.value, shape.element),
      );
    }
    return map;
  }
  if (shape.kind === 'slice') {
    return newSlice(
      machine,
      shape.element,
      GIVEN,
      elements.map((element) => evaluate(machine, element, shape.element)),
    );
  }
  if (!shape.isAggregate) throw mismatch(machine, shape);
  const parts: Val[] = [];
  for (const [position, element] of elements.entries()) {
    const { key, value } = element.kind === 'KeyValueExpr' ? element : { key: undefined, value: element };
    const index = key
      ? shape.fields.findIndex(({ name }) => key.kind === 'Ident' && key.name === name)
      : position;
    if (index < 0 || index >= shape.fields.length + shape.length) throw mismatch(machine, shape);
    parts[index] = evaluate(machine, value, shape.part(index));
  }
  return new Aggregate(parts);
}

function mismatch(machine: Machine, shape: Shape): BadValue {
  return new BadValue(`That is not a value of type ${typeText(shape.type, machine.program.pkg)}.`);
}
