/**
 * V8's settings. It reads these flags anew whenever it needs them. Set them once all code is loaded: after any
 * change V8 refuses the bytecode that Node has for its own modules.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The analysis has thousands of warm functions and no hot one, so inlining costs more time and memory than it saves. */
export function tuneForAnalysis(): void {
  setFlagsFromString('--no-turbo-inlining');
}

/**
 * For a process that stays beside an editor all day. V8 would give it 32 MB for young objects, and let the
 * rest of the heap double between collections.
 */
export function tuneForEditing(): void {
  tuneForAnalysis();
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=15');
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
