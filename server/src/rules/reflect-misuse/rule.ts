/**
 * Finds a call into `reflect` that must panic: fields of a pointer, `Elem` of a struct, or setting a copy.
 * Sound because the reflected value's type is known statically, through each step from `ValueOf` or `TypeOf`.
 * Leaves alone values whose type is known only at run time, and code that asks about the kind first.
 */
import type { Fix } from '../../edit/fix';
import type { Home } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { code, quote, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { addAddressFix } from '../shared/fixes/address';
import { fixesFor } from '../shared/fixing';
import { related } from '../shared/related';
import { type ReflectMisuse, reflectMisusesOf } from './detect';
import { addElemFix, settableValueFix } from './fix';

export const reflectMisuse: Rule = {
  id: 'reflect-misuse',
  category: 'addresses',
  severity: 'warning',
  summary: 'A `reflect` method is called on a pointer where it needs the value, or the other way round',
  check({ facts, home }) {
    return reflectMisusesOf(facts).map((misuse) => {
      const { call, reflected } = misuse;
      const { callee } = call.node;
      return {
        node: callee.kind === 'SelectorExpr' ? callee.name : call.node,
        message: `${quote(misuse.method)} panics here: ${reason(home, misuse)}`,
        related: [
          related(home, reflected.subject.node, `a ${typeCode(home, reflected.subject.type)} is passed here`),
        ],
        fixes: fixesOf(home, misuse),
      };
    });
  },
};

function reason(home: Home, { kind, reflected }: ReflectMisuse): string {
  const type = typeCode(home, reflected.type);
  if (kind === 'fields of pointer') return `it needs a struct, and this is the pointer ${type}`;
  if (kind === 'elem of struct') return `it needs a pointer, and this is the struct ${type}`;
  return `\`reflect\` has only a copy of ${code(home, reflected.subject.node)}, which cannot be set`;
}

function fixesOf(home: Home, { kind, call, reflected }: ReflectMisuse): () => Fix[] {
  const { start, subject, type } = reflected;
  const isSubject = type === subject.type;
  if (kind === 'elem of struct') {
    return fixesFor(isSubject ? subject.node : undefined, (value) => addAddressFix(home, value));
  }
  if (kind === 'fields of pointer' || (isSubject && kindOf(type) === 'pointer')) {
    return fixesFor(call.args[0]?.node, (operand) => addElemFix(home, operand));
  }
  return () => [settableValueFix(home, start.node)];
}
