/** The fields of a struct, as types and as values. */
import type { Variable } from '../../../types/entity';
import { fieldOffsets } from '../../../types/layout';
import { holdersOf, lookupMember } from '../../../types/members';
import { isExported } from '../../../types/names';
import { underlying } from '../../../types/shape';
import type { Model } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { boxedStruct, variable } from '../../machine/stand-ins';
import { type Access, Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Aggregate, partOf, type Val } from '../../memory/value';
import { newSlice } from '../../ops/slices';
import { fromBytes, toBytes } from '../../ops/utf8';
import { listArg, type Models, numberArg, textArg } from '../arguments';
import { ERROR_STRING } from '../errors';
import { declaredShape, kindOf } from './kinds';
import { misuse, reflectStruct, structFieldPart } from './package';
import { elementOf } from './references';
import {
  bareName,
  isDescribable,
  onlyFor,
  packagePath,
  pathOfPackage,
  typeArg,
  type TypeMethod,
  typeMethods,
  typeValue,
} from './type-values';
import { Checks, valueMethods } from './values';

const NIL_EMBEDDED = 'reflect: indirection through nil pointer to embedded struct';

/** `path` is what the result gives as its `Index`. */
function describeField(machine: Machine, struct: Shape, index: number, path = [index]): Aggregate {
  const { core, fields } = declaredShape(struct);
  const field = fields[index];
  if (!field || core.kind !== 'struct') throw misuse(machine, 'reflect: Field index out of bounds');
  const { shapes } = machine;
  const shape = shapes.of(field.type);
  const declaredIn = field.home ? pathOfPackage(field.home.pkg) : packagePath(struct);
  return reflectStruct(machine, 'StructField', {
    Name: toBytes(field.name),
    PkgPath: isExported(field.name) ? '' : declaredIn,
    Type: isDescribable(shape) ? typeValue(machine, shape) : machine.unknown(shapes.opaque),
    Tag: field.tag ?? '',
    Offset: fieldOffsets(core, shapes.target)?.[index] ?? machine.unknown(shapes.basic('uintptr')),
    Index: newSlice(machine, shapes.basic('int'), LIBRARY_SITE, path),
    Anonymous: field.embedded === true,
  });
}

/** The struct that has the last field of the path. */
function ownerOf(root: Shape, path: readonly number[]): Shape {
  let owner = root;
  for (const index of path.slice(0, -1)) {
    const part = declaredShape(owner).part(index);
    owner = kindOf(part) === 'ptr' ? part.element : part;
  }
  if (kindOf(owner) !== 'struct') throw new Undecided('a path of fields');
  return owner;
}

/** Reflection finds the unexported fields of any package, and no method hides a field from it. */
function pathTo({ type }: Shape, name: string): number[] | undefined {
  const struct = underlying(type);
  const namesakes = holdersOf(struct).flatMap((holder) => {
    const core = underlying(holder);
    return core.kind === 'struct' ? core.fields.filter((field) => field.name === name) : [];
  });
  const [nearest] = namesakes;
  if (!nearest) return undefined;
  const found = lookupMember(struct, name, nearest.home?.pkg);
  if (found?.kind === 'field') return found.path.map(({ index }) => index);
  if (found || namesakes.length === 1) throw new Undecided('a hidden field');
  return undefined;
}

function accessTo(struct: Reflected, { name, embedded }: Variable): Access {
  if (struct.access === 'unexported') return 'unexported';
  if (isExported(name)) return 'exported';
  return embedded ? 'embedded' : 'unexported';
}

function fieldOf(machine: Machine, given: Val, index: number): Reflected {
  const struct = new Checks(machine, 'reflect.Value.Field').valid(given, ['struct']);
  const { type, cell } = struct;
  if (type.model) throw new Undecided('the fields of a modelled type');
  const field = type.fields[index];
  if (!field) throw misuse(machine, 'reflect: Field index out of range');
  const access = accessTo(struct, field);
  if (cell) return Reflected.at(type.part(index), cell.part(index), access);
  return Reflected.of(type.part(index), partOf(struct.read(), type, index), access);
}

/** It stops short at a nil pointer to an embedded struct. */
function follow(check: Checks, self: Val, path: readonly number[]): { value: Reflected; isShort: boolean } {
  let value = path.length === 1 ? check.valid(self) : check.valid(self, ['struct']);
  for (const [position, index] of path.entries()) {
    const isEmbedded =
      position > 0 && kindOf(value.type) === 'ptr' && kindOf(value.type.element) === 'struct';
    const struct = isEmbedded ? elementOf(value) : value;
    if (!struct) return { value, isShort: true };
    value = fieldOf(check.machine, struct, index);
  }
  return { value, isShort: false };
}

function fieldAt(check: Checks, self: Val, path: readonly number[]): Reflected {
  const { value, isShort } = follow(check, self, path);
  if (isShort) throw misuse(check.machine, NIL_EMBEDDED);
  return value;
}

function pathArg(machine: Machine, path: Val | undefined): number[] {
  return listArg(machine, path).map(numberArg);
}

/** Only for distinct, exported fields that are not embedded. */
const structOf: Model = (machine, [list]) => {
  const fields = listArg(machine, list).map((field): Variable => {
    const text = (part: string): string => fromBytes(textArg(machine, structFieldPart(machine, field, part)));
    const isPlain = structFieldPart(machine, field, 'Anonymous') === false && text('PkgPath') === '';
    if (!isPlain || !/^\p{Lu}[\p{L}\p{Nd}_]*$/u.test(text('Name'))) throw new Undecided('such a field');
    const { type } = typeArg(machine, structFieldPart(machine, field, 'Type'));
    return { ...variable(text('Name'), type, 'field'), tag: toBytes(text('Tag')) };
  });
  if (new Set(fields.map(({ name }) => name)).size < fields.length) return undefined;
  return [typeValue(machine, machine.shapes.of({ kind: 'struct', fields }))];
};

function ofStruct(name: string, run: TypeMethod): Record<string, TypeMethod> {
  return { [name]: onlyFor(['struct'], `${name} of non-struct`, run) };
}

export const STRUCT_MODELS: Models = {
  'reflect.StructOf': structOf,
  ...typeMethods({
    ...ofStruct('NumField', (_, shape) => [declaredShape(shape).fields.length]),
    ...ofStruct('Field', (machine, shape, [index]) => [describeField(machine, shape, numberArg(index))]),
    ...ofStruct('FieldByIndex', (machine, shape, [given]) => {
      const path = pathArg(machine, given);
      const last = path.at(-1);
      return last === undefined ? undefined : [describeField(machine, ownerOf(shape, path), last)];
    }),
    ...ofStruct('FieldByName', (machine, shape, [name]) => {
      const path = pathTo(shape, fromBytes(textArg(machine, name))) ?? [];
      const last = path.at(-1);
      if (last === undefined) return [new Aggregate([]), false];
      return [describeField(machine, ownerOf(shape, path), last, path), true];
    }),
  }),
  ...valueMethods({
    NumField: (check, self) => [declaredShape(check.valid(self, ['struct']).type).fields.length],
    Field: ({ machine }, self, [index]) => [fieldOf(machine, self, numberArg(index))],
    FieldByIndex: (check, self, [path]) => [fieldAt(check, self, pathArg(check.machine, path))],
    FieldByIndexErr: (check, self, [path]) => {
      const { value, isShort } = follow(check, self, pathArg(check.machine, path));
      if (!isShort) return [value, null];
      const message = `${NIL_EMBEDDED} field ${bareName(value.type.element)}`;
      return [null, boxedStruct(check.machine, ERROR_STRING, [message])];
    },
    FieldByName: (check, self, [name]) => {
      const path = pathTo(check.valid(self, ['struct']).type, fromBytes(textArg(check.machine, name)));
      return [path ? fieldAt(check, self, path) : null];
    },
  }),
};
