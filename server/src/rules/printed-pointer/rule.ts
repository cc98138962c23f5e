/**
 * Finds a pointer to a number, string or bool that is formatted with a verb for the value, such as `%d`.
 * Sound because `fmt` never follows such a pointer, and the type has no method that would format it.
 * Leaves alone `%p`, an `&x` that is written out, calls with no format, and text that speaks of an address.
 */
import { code, quote, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
import { isKnownSet } from '../shared/known-set';
import { related } from '../shared/related';
import { printedPointersOf } from './detect';
import { printValueFix } from './fix';

export const printedPointer: Rule = {
  id: 'printed-pointer',
  category: 'addresses',
  severity: 'warning',
  summary: 'A pointer to a number, string or bool is formatted, which shows its address and not the value',
  check({ cache, facts, home }) {
    return printedPointersOf(cache, facts).map(({ pointer, verb, format }) => ({
      node: pointer.node,
      message: `${quote(verb.text)} prints an address here, not the value: ${code(home, pointer.node)} is a ${pointer.type.kind === 'unknown' ? 'pointer' : typeCode(home, pointer.type)}`,
      related: [related(home, format.node, `${quote(verb.text)} is in this format`)],
      fixes: fixesFor(pointer.node, (expr) => printValueFix(home, expr, isKnownSet(cache, facts, pointer))),
    }));
  },
};
