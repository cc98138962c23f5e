/**
 * V8's settings. It reads these flags anew whenever it needs them. Load Node's modules first: after any
 * change V8 refuses the bytecode that Node has for them.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The analysis has thousands of warm functions and no hot one, so inlining costs more time and memory than it saves. */
export function tuneForAnalysis(): void {
  setFlagsFromString('--no-turbo-inlining');
}

/**
 * For a process that stays beside an editor all day. V8 would give it 32 MB for young objects, whose collection
 * holds up a hover, and let the rest of the heap double between collections.
 */
export async function tuneForEditing(): Promise<void> {
  // The language server's library needs these. Loading it takes enough memory to enlarge the young space.
  await Promise.all([
    import('node:crypto'),
    import('node:net'),
    import('node:os'),
    import('node:timers/promises'),
  ]);
  tuneForAnalysis();
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}

/** With a thread on each core, the collector's helpers would only wait for each other. */
export function tuneForThreads(): void {
  setFlagsFromString('--no-parallel-scavenge');
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
