/** A `reflect.Type` points to a cell that holds the type's name. Identical types share the cell. */
import { isExported } from '../../../types/names';
import type { SourcePackage } from '../../../workspace/package';
import type { Model } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Cell } from '../../memory/cell';
import { Shape } from '../../memory/shape';
import { standInPackages, UNKNOWN_NUMBER } from '../../memory/type-name';
import { Boxed, settled, type Val } from '../../memory/value';
import { toBytes } from '../../ops/utf8';
import type { Models } from '../arguments';
import { declaredShape, hasKind, type Kind } from './kinds';
import { misuse, reflectShape } from './package';

const typesByMachine = new WeakMap<Machine, Map<number, Boxed>>();
const describable = new WeakSet<Shape>();

/** Bounds the search for what is unresolved, in a generic type that names ever larger instances. */
const MOST_REACHED = 2000;

export function typeValue(machine: Machine, shape: Shape): Boxed {
  if (!isDescribable(shape)) throw new Undecided('an unknown type');
  const byIdentity = typesByMachine.get(machine) ?? new Map<number, Boxed>();
  typesByMachine.set(machine, byIdentity);
  const known = byIdentity.get(shape.identity);
  if (known) return known;
  const rtype = reflectShape(machine, 'rtype');
  const cell = machine.allocate(rtype, LIBRARY_SITE, toBytes(shape.name));
  const made = new Boxed(rtype.pointer, cell);
  machine.notes.set(cell, shape);
  byIdentity.set(shape.identity, made);
  return made;
}

/**
 * Whether all that its exported fields lead to is resolved. An encoder that met an unresolved type halfway
 * through would be given up with its cache of types half filled.
 */
export function isDescribable(root: Shape): boolean {
  const reached = new Set([root]);
  for (const shape of reached) {
    if (describable.has(shape)) continue;
    if (!shape.isResolved || reached.size > MOST_REACHED) return false;
    const declared = declaredShape(shape);
    if ('element' in declared.core) reached.add(declared.element);
    declared.fields.forEach(({ name, embedded }, index) => {
      if (embedded === true || isExported(name)) reached.add(declared.part(index));
    });
  }
  for (const shape of reached) describable.add(shape);
  return true;
}

/** The type that a `reflect.Type`, or the receiver of one of its methods, describes. */
export function typeArg(machine: Machine, given: Val | undefined): Shape {
  const value = settled(given ?? null);
  const cell = value instanceof Boxed ? value.value : value;
  const shape = cell instanceof Cell ? machine.notes.get(cell) : undefined;
  if (!(shape instanceof Shape)) throw new Undecided('an unknown type');
  return shape;
}

export function nameOf({ name }: Shape): string {
  if (name.includes(UNKNOWN_NUMBER)) throw new Undecided('the name of a local type');
  return name;
}

export function bareName(shape: Shape): string {
  if (shape.type.kind !== 'named' && shape.type.kind !== 'basic') return '';
  return toBytes(nameOf(shape).replace(/^[^.[]+\./, ''));
}

export function pathOfPackage(pkg: SourcePackage | undefined): string {
  return pkg?.name === 'main' ? 'main' : (pkg?.importPath ?? '');
}

export function packagePath({ type, kind }: Shape): string {
  if (type.kind === 'basic' && kind === 'unsafe') return 'unsafe';
  if (type.kind !== 'named') return '';
  return standInPackages.get(type) ?? pathOfPackage(type.entity.home?.pkg);
}

export type TypeMethod = (machine: Machine, shape: Shape, args: readonly Val[]) => ReturnType<Model>;

export function typeMethods(methods: Record<string, TypeMethod>): Models {
  const entries = Object.entries(methods).map(([name, run]): [string, Model] => [
    `reflect.rtype.${name}`,
    (machine, [self, ...args]) => run(machine, typeArg(machine, self), args),
  ]);
  return Object.fromEntries(entries);
}

/** A method that panics for other kinds. `complaint` is `Key of non-map`. */
export function onlyFor(kinds: readonly Kind[], complaint: string, run: TypeMethod): TypeMethod {
  return (machine, shape, args) => {
    if (!hasKind(shape, kinds)) throw misuse(machine, `reflect: ${complaint} type ${nameOf(shape)}`);
    return run(machine, shape, args);
  };
}
