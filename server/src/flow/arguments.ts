/** What a function's inputs hold at one of its calls. */
import type { IrFunction } from '../ir/ir';
import type { Func } from '../types/entity';
import { isExported } from '../types/names';
import { type Contents, join, NOTHING, partAt, partOf, targetsOf } from './memory/contents';
import type { CallSite } from './package-uses';
import { pathOf } from './summary/export-paths';
import { ANYTHING, DEREF, type Path } from './summary/summary';

/** Code in another module cannot call it. */
export function hasOnlyKnownCallers({ name, home }: Func): boolean {
  return !isExported(name) || home?.pkg.name === 'main';
}

/** The way from a parameter to a value that is still as the caller gave it, on every path. */
export function inputPathOf(fn: IrFunction, { atoms: [atom, other] }: Contents): Path | undefined {
  const path = atom?.kind === 'symbol' && !other ? pathOf(fn, atom.cell) : undefined;
  return path && path.input < fn.params.length && !path.steps.includes(ANYTHING) ? path : undefined;
}

/** Undefined when nothing is known of it. */
export function givenAt({ facts, event }: CallSite, { input, steps }: Path): Contents | undefined {
  const { space } = facts;
  const state = steps.includes(DEREF) ? facts.stateBefore(event.at.block, event.call) : undefined;
  let contents = event.args[input] ?? NOTHING;
  for (const step of steps) {
    if (step !== DEREF) {
      contents = partOf(space, contents, step);
      continue;
    }
    const held = targetsOf(space, contents).map(({ object, steps: inner }) => {
      const site = object.origin.kind === 'made' ? object.origin.site : undefined;
      // What the argument itself allocates is not in memory before the call.
      const isMadeForCall = site?.kind === 'allocate' && !state?.has(object);
      const whole = isMadeForCall ? facts.contentsOf(site.initial) : state?.slot(object).contents;
      return partAt(space, whole ?? NOTHING, inner);
    });
    if (held.includes(NOTHING)) return undefined;
    contents = held.reduce((all, one) => join(space, all, one), NOTHING);
  }
  return contents.atoms.length > 0 ? contents : undefined;
}
