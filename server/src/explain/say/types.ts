import { quote } from '../../wording/code';
import { indefinite, verb } from '../../wording/words';
import type { TypeClaim } from '../claims/types';
import { changesWording } from './changes';
import { codeList, sharedThing, type Wording } from './words';

const POINTER_ROLES = {
  receiver: (type: string) => `The method works on the caller's ${type}, and not on a copy.`,
  param: (type: string) => `The function gets the caller's ${type}, and not a copy.`,
  field: (type: string) => `Copies of the struct share one ${type}.`,
  element: (type: string) => `A copy of an element leads to the same ${type}.`,
};

export const typeWording: Wording<TypeClaim> = {
  ...changesWording,
  padding: ({ type, bytes, padding }) => ({
    statement: `${quote(type)} takes ${bytes} B${padding > 0 ? `, ${padding} of them padding` : ''}`,
  }),
  copiesFields({ type, duplicated, shared }) {
    const copy = `A copy of ${quote(type)}`;
    if (shared.length === 0) return { statement: `${copy} is independent of the original` };
    const duplicates = duplicated.length > 0 ? `duplicates ${codeList(duplicated)}, and ` : '';
    return { statement: `${copy} ${duplicates}shares what is behind ${codeList(shared)}` };
  },
  copiesAs: ({ type, typeKind }) => ({
    statement:
      typeKind === 'array'
        ? `${quote(type)} is copied whole`
        : `A copy of ${quote(type)} shares ${sharedThing(typeKind)}`,
  }),
  noCopy: ({ type, field }) => ({
    statement: `${quote(type)} must not be copied once it is in use${field ? `, because of ${quote(field)}` : ''}`,
  }),
  packs: ({ bytes }) => ({ statement: `With its fields reordered it would take ${bytes} B` }),
  pointerOnly({ type, interfaces, methods }) {
    const [value, pointer] = [quote(type), quote(`*${type}`)];
    if (interfaces.length > 0) {
      return { statement: `${pointer} implements ${codeList(interfaces)}; ${value} does not` };
    }
    if (methods.length === 0) return { statement: `The methods of ${value} need a ${pointer}` };
    return { statement: `${codeList(methods)} ${verb('need', methods.length)} a ${pointer}` };
  },
  offset: ({ offset, padding }) => ({
    trait: `offset ${offset}${padding > 0 ? ` · ${padding} B of padding follow` : ''}`,
  }),
  fieldShares: ({ fields, typeKind }) => ({
    statement: `In a copy of the struct, ${codeList(fields)} ${fields.length > 1 ? 'share what they refer to' : `shares ${sharedThing(typeKind)}`}`,
  }),
  pointerType: ({ element, role }) => ({
    statement: `${quote(`*${element}`)} is a type: the address of ${indefinite(quote(element))}`,
    further: ['This `*` follows no pointer.', role && POINTER_ROLES[role](quote(element))]
      .filter(Boolean)
      .join(' '),
  }),
  unresolved: ({ subject }) => ({ statement: `${quote(subject)} has a type that Pointee cannot resolve` }),
};
