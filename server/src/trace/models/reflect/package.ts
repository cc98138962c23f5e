/** The types that package reflect declares, and its two kinds of panic. */
import { lookupInPackage } from '../../../types/package';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Panic, Undecided } from '../../machine/signals';
import { Cell } from '../../memory/cell';
import type { Shape } from '../../memory/shape';
import { Aggregate, Boxed, partOf, settled, type Val } from '../../memory/value';
import { toBytes } from '../../ops/utf8';
import { boxedString } from '../arguments';
import { type Kind, KINDS } from './kinds';

type Declared = 'MapIter' | 'Method' | 'StructField' | 'Value' | 'ValueError' | 'rtype';

export function reflectShape({ program, shapes }: Machine, name: Declared): Shape {
  const pkg = program.pkg.resolveImport('reflect');
  const entity = pkg && !program.isOwn(pkg) ? lookupInPackage(pkg, name) : undefined;
  if (entity?.kind !== 'type') throw new Undecided('package reflect');
  return shapes.of(entity.type);
}

/** The fields that are not given are zero. */
export function reflectStruct(machine: Machine, name: Declared, fields: Record<string, Val>): Aggregate {
  return new Aggregate(reflectShape(machine, name).fields.map((field) => fields[field.name]));
}

export function structFieldPart(machine: Machine, structField: Val, name: string): Val {
  const shape = reflectShape(machine, 'StructField');
  const index = shape.fields.findIndex((field) => field.name === name);
  return settled(partOf(structField, shape, index));
}

export function misuse(machine: Machine, message: string): Panic {
  return new Panic(boxedString(machine, toBytes(message)));
}

/** `method` is the full name of one that does not apply to the kind. */
export function wrongKind(machine: Machine, method: string, kind: Kind): Panic {
  const shape = reflectShape(machine, 'ValueError');
  const error = reflectStruct(machine, 'ValueError', { Method: method, Kind: KINDS.indexOf(kind) });
  return new Panic(new Boxed(shape.pointer, machine.allocate(shape, LIBRARY_SITE, error)));
}

/** What the runtime prints for the panic, if it is one of those. */
export function wrongKindMessage({ shape, value }: Boxed): string | undefined {
  if (!(value instanceof Cell) || shape.name !== '*reflect.ValueError') return undefined;
  const [method, kind] = [value.readPart(0), value.readPart(1)];
  if (typeof method !== 'string' || typeof kind !== 'number') return undefined;
  return `reflect: call of ${method} on ${kind === 0 ? 'zero' : (KINDS[kind] ?? '?')} Value`;
}
