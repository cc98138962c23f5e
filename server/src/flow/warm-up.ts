import { MemoTable, remember } from '../base/memo';
import type { IrFunction } from '../ir/ir';
import type { Func } from '../types/entity';
import type { SourcePackage } from '../workspace/package';
import type { FactCache } from './cache';
import { calleesIn, calleesOf } from './call-graph';
import { summaryOf } from './facts';

/** Only a hint of what is cheap to ask for: an edit to a body may since have made some of these stale. */
const warmByPackage = new MemoTable<SourcePackage, WeakSet<Func>>();

function warmBeside({ home }: Func): WeakSet<Func> | undefined {
  return home && remember(warmByPackage, home.pkg, () => new WeakSet());
}

/**
 * Does in small steps what `factsOf` would do at once for the callees of a function, which in a large
 * package can take seconds. It yields before each step, and not at all when nothing is left to do.
 */
export function* warmUp(cache: FactCache, fn: IrFunction): Generator<void> {
  const seen = new Set<Func>();
  const calleesFirst: Func[] = [];
  const path: { func: Func | undefined; pending: Func[] }[] = [
    { func: undefined, pending: [...calleesIn(fn)] },
  ];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const callee = top.pending.pop();
    if (!callee) {
      path.pop();
      if (top.func) calleesFirst.push(top.func);
    } else if (!warmBeside(callee)?.has(callee) && !seen.has(callee)) {
      yield;
      seen.add(callee);
      path.push({ func: callee, pending: [...calleesOf(callee)] });
    }
  }
  for (const func of calleesFirst) {
    yield;
    summaryOf(cache, fn, func);
  }
  for (const func of calleesFirst) warmBeside(func)?.add(func);
}
