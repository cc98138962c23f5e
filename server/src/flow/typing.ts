/** Cells carry no types. These work them out from where a cell's object came from. */
import type { Variable } from '../types/entity';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { unknownType } from '../types/universe';
import { type Cell, ELEMENT, KEY, type MemoryObject } from './memory/cell';
import { holdsReferences } from './memory/references';

export function typeOfCell(cell: Cell): Type {
  return cell.steps.reduce(typeOfPart, typeOfObject(cell.object));
}

/** The declared field that a cell is. */
export function fieldOfCell({ parent, steps }: Cell): Variable | undefined {
  const field = parent && fieldAt(typeOfCell(parent), steps.at(-1) ?? ELEMENT);
  return field?.origin ?? field;
}

export function fieldAt(type: Type, step: number): Variable | undefined {
  const shape = coreType(type);
  return shape.kind === 'struct' ? shape.fields[step] : undefined;
}

export function typeOfPart(type: Type, step: number): Type {
  const shape = coreType(type);
  if (step === KEY) return shape.kind === 'map' ? shape.key : unknownType;
  if (step === ELEMENT) return 'element' in shape ? shape.element : unknownType;
  return fieldAt(type, step)?.type ?? unknownType;
}

/** The object behind a slice or a map has the type of that slice or map. */
export function pointeeType(reference: Type): Type {
  const shape = coreType(reference);
  if (shape.kind === 'pointer') return shape.element;
  return shape.kind === 'interface' ? unknownType : reference;
}

function typeOfObject({ origin }: MemoryObject): Type {
  switch (origin.kind) {
    case 'variable':
    case 'result':
      return origin.local.type;
    case 'global':
      return origin.variable.type;
    case 'pointee':
      return pointeeType(typeOfCell(origin.holder));
    case 'made':
      if (origin.holder) return pointeeType(typeOfCell(origin.holder));
      return origin.site.kind === 'call' ? unknownType : pointeeType(origin.site.type);
    case 'collapsed':
      return unknownType;
  }
}

/** For the array or map behind a reference, it is the elements that count. */
export function holdsReferencesInside(cell: Cell): boolean {
  const type = typeOfCell(cell);
  const shape = coreType(type);
  const isArray = shape.kind === 'slice' && !cell.parent && !cell.object.local;
  return holdsReferences(isArray ? shape.element : type);
}
