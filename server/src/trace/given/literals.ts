/** Makes the value of a literal that the user gave a parameter, if the compiler would accept it there. */
import type { CallExpr, CompositeLit, Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { assignable } from '../../types/assignable';
import { defaultType, isUntyped } from '../../types/basics';
import { represent, toInteger } from '../../types/constant';
import type { ConstantValue } from '../../types/entity';
import { somePart } from '../../types/shape';
import { typeText } from '../../types/text';
import type { BasicName, Type } from '../../types/type';
import { pointerTo } from '../../types/universe';
import { constantValue } from '../compile/constants';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import { Fault } from '../machine/signals';
import type { Shape } from '../memory/shape';
import { Aggregate, Boxed, CALLERS, type Val, zeroOf } from '../memory/value';
import { byteValues } from '../ops/convert';
import { makeMap, storeEntry } from '../ops/maps';
import { newSlice } from '../ops/slices';
import { BadValue, constantOf, isTypeName, parseValue, writtenType } from './written';

const GIVEN = { kind: 'foreign', source: CALLERS } as const;
const LARGEST_INDEX = 1_000_000;
const DEFAULT_TYPES: Record<ConstantValue['kind'], BasicName> = {
  bool: 'bool',
  string: 'string',
  int: 'int',
  float: 'float64',
  complex: 'complex128',
};

export class Literals {
  constructor(
    private readonly machine: Machine,
    private readonly instance: Instance,
  ) {}

  /** Throws BadValue. */
  read(text: string, shape: Shape): Val {
    if (/^&\s*\{/.test(text) && shape.kind !== 'pointer' && shape.kind !== 'interface') {
      throw new BadValue(`That is a pointer, and ${this.text(shape.type)} is not. Leave out the &.`);
    }
    return this.evaluate(parseValue(text), shape);
  }

  private evaluate(written: Expr, shape: Shape): Val {
    const expr = unparen(written);
    if (expr.kind === 'Ident' && expr.name === 'nil' && zeroOf(shape) === null) return null;
    const isAddress = expr.kind === 'UnaryExpr' && expr.operator === '&';
    const literal = isAddress ? unparen(expr.operand) : expr;
    if (literal.kind === 'CompositeLit') {
      if (!literal.type) return this.composite(literal, shape);
      const type = writtenType(this.instance.fn, literal.type, literal.elements.length);
      if (this.instance.shapeOf(type).kind === 'pointer') {
        throw new BadValue(`${this.text(type)} has no literals.`);
      }
      return this.typed(isAddress ? pointerTo(type) : type, shape, (own) => this.composite(literal, own));
    }
    if (expr.kind === 'CallExpr') return this.conversion(expr, shape);
    const constant = constantOf(this.instance.fn, expr);
    if (!constant) throw expr.kind === 'Ident' ? this.mismatch(shape) : notALiteral();
    const { value, type } = constant;
    const make = (own: Shape): Val => this.constant(value, own);
    if (type && !isUntyped(type)) return this.typed(type, shape, make);
    if (shape.kind !== 'interface') return make(shape);
    const isRune = expr.kind === 'BasicLit' && value.kind === 'int' && /^'/.test(expr.text);
    const usual = this.machine.shapes.basic(isRune ? 'int32' : DEFAULT_TYPES[value.kind]).type;
    return this.typed(type ? defaultType(type) : usual, shape, make);
  }

  /** Checks that a value of the written type can be assigned, and puts it in an interface if one is wanted. */
  private typed(type: Type, wanted: Shape, make: (shape: Shape) => Val): Val {
    const own = this.instance.shapeOf(type);
    const isGeneric = somePart(wanted.type, ({ kind }) => kind === 'typeparam');
    const fits = (candidate: Shape): boolean =>
      isGeneric
        ? wanted.kind === 'interface' || candidate.kind === wanted.kind
        : assignable(candidate.type, wanted.type) !== false;
    if (fits(own)) return wanted.kind === 'interface' ? new Boxed(own, make(own)) : make(wanted);
    const verb = wanted.kind === 'interface' ? 'does not implement' : 'is not';
    let advice = '';
    if (own.isAggregate && fits(own.pointer)) advice = ' Put & before it.';
    if (own.kind === 'pointer' && fits(own.element)) advice = ' Leave out the &.';
    throw new BadValue(
      `That has type ${this.text(own.type)}, which ${verb} ${this.text(wanted.type)}.${advice}`,
    );
  }

  /** Such as `int64(3)` or `[]byte("go")`. */
  private conversion({ callee, args }: CallExpr, shape: Shape): Val {
    const { fn } = this.instance;
    const [operand] = args;
    const constant = operand && args.length === 1 ? constantOf(fn, operand) : undefined;
    if (!constant || !(callee.kind === 'SliceTypeExpr' || isTypeName(fn, callee))) throw notALiteral();
    const { value } = constant;
    return this.typed(writtenType(fn, callee), shape, (own) => {
      const isBytes = own.kind === 'slice' && own.element.kind === 'int' && own.element.bits === 8;
      if (!isBytes || value.kind !== 'string') return this.constant(value, own);
      return newSlice(this.machine, own.element, GIVEN, byteValues(value.bytes));
    });
  }

  private constant(constant: ConstantValue, shape: Shape): Val {
    const fitted =
      shape.core.kind === 'basic' && !shape.model ? represent(constant, shape.core.name) : undefined;
    const value = fitted && constantValue(fitted, shape);
    const overflows = fitted?.kind === 'int' && String(value) !== String(fitted.value);
    if (value === undefined || overflows) throw this.mismatch(shape);
    return value;
  }

  private composite(literal: CompositeLit, shape: Shape): Val {
    const { machine } = this;
    const { elements } = literal;
    if (shape.model && elements.length === 0) return zeroOf(shape);
    if (shape.model) throw this.mismatch(shape);
    if (shape.kind === 'pointer' && shape.element.kind !== 'pointer') {
      return machine.allocate(shape.element, GIVEN, this.composite(literal, shape.element));
    }
    if (shape.kind === 'map') return this.map(elements, shape);
    if (shape.kind === 'slice') {
      return newSlice(machine, shape.element, GIVEN, this.elements(elements, shape));
    }
    if (shape.kind === 'array') return new Aggregate(this.elements(elements, shape));
    if (shape.kind === 'struct') return new Aggregate(this.fields(elements, shape));
    if (shape.kind !== 'interface') throw this.mismatch(shape);
    throw new BadValue(`${this.text(shape.type)} is an interface, so write a type before the braces.`);
  }

  private map(entries: readonly Expr[], shape: Shape): Val {
    const map = makeMap(this.machine, shape, GIVEN);
    for (const entry of entries) {
      if (entry.kind !== 'KeyValueExpr') throw new BadValue("A map's entries are written key: value.");
      const [key, value] = [this.evaluate(entry.key, shape.key), this.evaluate(entry.value, shape.element)];
      try {
        storeEntry(this.machine, map, key, value);
      } catch (signal) {
        throw signal instanceof Fault ? new BadValue('A slice or a map cannot be a key.') : signal;
      }
    }
    if (map.live.size < entries.length) throw new BadValue('A key is given twice.');
    return map;
  }

  private elements(elements: readonly Expr[], shape: Shape): Val[] {
    const parts: Val[] = [];
    let index = 0;
    for (const element of elements) {
      if (element.kind === 'KeyValueExpr') index = this.indexOf(element.key);
      if (shape.kind === 'array' && index >= shape.length) {
        throw new BadValue(`${this.text(shape.type)} has no index ${index}.`);
      }
      if (index in parts) throw new BadValue(`Index ${index} is given twice.`);
      parts[index++] = this.evaluate(
        element.kind === 'KeyValueExpr' ? element.value : element,
        shape.element,
      );
    }
    return parts;
  }

  private indexOf(key: Expr): number {
    const index = toInteger(constantOf(this.instance.fn, key)?.value);
    if (index !== undefined && index >= 0 && index <= LARGEST_INDEX) return Number(index);
    throw new BadValue('An index must be a constant from 0 to a million.');
  }

  private fields(elements: readonly Expr[], shape: Shape): Val[] {
    const { fields } = shape;
    const name = this.text(shape.type);
    const keyed = elements.filter((element) => element.kind === 'KeyValueExpr');
    if (keyed.length < elements.length) {
      if (keyed.length > 0) throw new BadValue(`Name all of the fields given for ${name}, or none.`);
      if (elements.length !== fields.length) {
        throw new BadValue(
          `Give ${name} a value for each field (${fields.map((field) => field.name).join(', ')}), or name those that you give.`,
        );
      }
      return elements.map((element, index) => this.evaluate(element, shape.part(index)));
    }
    const parts: Val[] = [];
    for (const { key, value } of keyed) {
      if (key.kind !== 'Ident') throw new BadValue(`The keys of ${name} are the names of its fields.`);
      const index = fields.findIndex((field) => field.name === key.name);
      if (index < 0) throw new BadValue(`${name} has no field ${key.name}.`);
      if (index in parts) throw new BadValue(`Field ${key.name} is given twice.`);
      parts[index] = this.evaluate(value, shape.part(index));
    }
    return parts;
  }

  private mismatch(shape: Shape): BadValue {
    return new BadValue(`That is not a value of type ${this.text(shape.type)}.`);
  }

  private text(type: Type): string {
    return typeText(type, this.machine.program.pkg);
  }
}

function notALiteral(): BadValue {
  return new BadValue('Only literals are understood, not other expressions.');
}
