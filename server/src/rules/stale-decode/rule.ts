/**
 * Finds a loop that decodes into one struct, map or slice, and uses the result on each turn.
 * Sound because these decoders set only what their input mentions, the target is the same memory on each turn,
 * and a path leads from a use through the next decoding to that use again, with nothing on it that clears the part used.
 * Leaves alone a target that is reset, has its own decoding method, or is layered for the code after the loop.
 */
import { kindOf } from '../../types/shape';
import { calleeCode, code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { type StaleDecode, staleDecodesOf } from './detect';
import { startAfreshFixes } from './fix';

export const staleDecode: Rule = {
  id: 'stale-decode',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A loop decodes into one variable, so what an input leaves out stays from the one before',
  check({ cache, facts, home }) {
    return staleDecodesOf(cache, facts).map((stale) => {
      const { event, pointer, local } = stale.decoding;
      const target = code(home, pointer.kind === 'address' ? pointer.place.node : pointer.node);
      const declaration = local?.variable?.ident;
      const use = stale.harm === 'overwrite' ? 'the slice is kept here' : 'what is left over is read here';
      return {
        node: event.node,
        message: `${calleeCode(home, event.call)} fills the same ${target} on every iteration, so ${consequenceOf(stale)}`,
        related: [
          ...(declaration
            ? [related(home, declaration, `${target} is declared once, outside the loop`)]
            : []),
          related(home, stale.use.node, use),
        ],
        fixes: () => startAfreshFixes(home, stale),
      };
    });
  },
};

function consequenceOf({ harm, decoding }: StaleDecode): string {
  if (harm === 'overwrite') return 'it overwrites the elements of the slice that was kept the time before';
  const part = kindOf(decoding.type) === 'map' ? 'key' : 'field';
  return `a ${part} that one input leaves out keeps its value from an earlier one`;
}
