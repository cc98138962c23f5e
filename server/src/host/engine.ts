/**
 * V8's settings, each of which buys a tenth or more on a benchmark: see docs/performance.md. An engine that lacks
 * a flag only says so on standard error. Load Node's modules first: after any change V8 compiles them from text.
 */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The first V8 that counts calls to decide when to optimise. */
const countsInvocationsSince = 12;

/** The analysis has thousands of warm functions and no hot one, so inlining costs more time than it saves. */
export function tuneForAnalysis(): void {
  setFlagsFromString('--no-turbo-inlining');
}

/** For a process that stays beside an editor all day, where memory counts for more than the last of its speed. */
export async function tuneForEditing(): Promise<void> {
  // The language server's library needs these. Loading it takes enough memory to enlarge the young space.
  await Promise.all([
    import('node:crypto'),
    import('node:net'),
    import('node:os'),
    import('node:perf_hooks'),
    import('node:timers/promises'),
  ]);
  tuneForAnalysis();
  // V8 would let the space for young objects grow to 32 MB and more.
  setFlagsFromString('--semi-space-growth-factor=1');
  // It would also optimise hundreds of warm functions during the first edits.
  if (Number.parseInt(process.versions.v8) < countsInvocationsSince) {
    setFlagsFromString('--interrupt-budget=200000');
  } else {
    setFlagsFromString('--invocation-count-for-maglev=10000');
    setFlagsFromString('--invocation-count-for-turbofan=300000');
  }
}

/** With the garbage that has not been collected yet. */
export function heapBytes(): number {
  return getHeapStatistics().used_heap_size;
}

/** With the gaps between its objects. */
export function heapPagesBytes(): number {
  return getHeapStatistics().total_heap_size;
}

/** The process dies if its heap needs more. */
export function heapLimitBytes(): number {
  return getHeapStatistics().heap_size_limit;
}

/** Does nothing on an engine that will not hand out its collector. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
}

/** A usual collection keeps every page on which something lives, which after a long search is most of them. */
export function compactHeap(): void {
  setFlagsFromString('--compact-on-every-full-gc');
  collectGarbage();
  setFlagsFromString('--no-compact-on-every-full-gc');
}
