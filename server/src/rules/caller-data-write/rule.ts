/**
 * Finds a function that is called for its result and sorts, filters or fills its slice or map parameter, where a
 * caller goes on using the original.
 * Sound because the parameter shares its elements with the argument, and a path leads from the call to the use. The
 * caller may know of the change, so it is a hint.
 * Leaves alone functions whose name, comment or callers show that they exist to change it, buffers and empty maps, and
 * a caller that takes the result in its place.
 */
import { code, nameOf } from '../../wording/code';
import { functionCode } from '../../wording/function-name';
import type { Rule } from '../rule';
import { relatedAt } from '../shared/related';
import { callerDataWritesOf } from './detect';
import { cloneParameterFix } from './fix';

const VERBS = { sorts: 'reorders', filters: 'overwrites', fills: 'changes' };

export const callerDataWrite: Rule = {
  id: 'caller-data-write',
  category: 'aliasing',
  severity: 'hint',
  summary: "A function that returns a value also changes its caller's slice or map, which is used again",
  check({ cache, facts, home }) {
    return callerDataWritesOf(cache, facts).map(({ mutation, param, kind, call, use }) => {
      const original = code(use.facts.fn.home, use.node);
      const caller = functionCode(use.facts.fn);
      const { variable } = param;
      return {
        node: mutation.node,
        message: `this ${VERBS[kind]} the caller's ${original} too, which ${caller} goes on using: ${nameOf(param)} shares its elements`,
        related: [relatedAt(call, `${original} is passed here`), relatedAt(use, 'it is used again here')],
        fixes: () => (variable ? [cloneParameterFix(home, variable)] : []),
      };
    });
  },
};
