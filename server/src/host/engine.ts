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
  optimiseLater();
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
  // These tasks run between any two messages, and a full collection would then delay many hovers in a row.
  // Without them an idle server does not collect, and so keeps about a tenth more memory.
  setFlagsFromString('--no-incremental-marking-task');
}

/** V8 would optimise hundreds of warm functions during the first edits, which costs a core and 5 to 20 MB. */
function optimiseLater(): void {
  const isNode20 = process.versions.v8.startsWith('11.3.');
  if (isNode20) {
    setFlagsFromString('--interrupt-budget=1000000');
  } else {
    setFlagsFromString('--invocation-count-for-maglev=10000');
    setFlagsFromString('--invocation-count-for-turbofan=300000');
  }
}

/** With a thread on each core, the collector's helpers would only wait for each other. */
export function tuneForThreads(): void {
  setFlagsFromString('--no-parallel-scavenge');
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
