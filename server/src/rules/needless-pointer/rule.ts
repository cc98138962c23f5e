/**
 * Finds a parameter that points to a slice, map, channel or interface and is only followed to read it.
 * Sound because with no assignment through the pointer, the plain value shares just as much.
 * Leaves alone pointers that are compared or passed on, functions that are deferred or started as goroutines,
 * and parameters that an interface or a func type
 * dictates.
 */
import { withCaveat } from '../../edit/caveat';
import { pointeeType } from '../../flow/typing';
import { quote, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { hasFixedSignature } from '../shared/fixed-signature';
import { isCalledLater, needlessPointersOf } from './detect';
import { caveatOfValue, valueParameterFix } from './fix';

export const needlessPointer: Rule = {
  id: 'needless-pointer',
  category: 'advice',
  severity: 'hint',
  summary: 'A parameter points to a slice, map, channel or interface that is never assigned',
  check({ cache, facts, home }) {
    return needlessPointersOf(facts).flatMap(({ variable, type }) => {
      if (!variable?.ident || hasFixedSignature(cache, facts.fn) || isCalledLater(cache, facts.fn)) return [];
      return {
        node: variable.ident,
        message: `${quote(`*${variable.name}`)} is never assigned, so a plain ${typeCode(home, pointeeType(type))} would share just as much`,
        fixes: () => [
          withCaveat(valueParameterFix(home, variable), caveatOfValue(cache, facts.fn, variable)),
        ],
      };
    });
  },
};
