import { encloses, type CauseKind, type Frame, type Site } from './graph';

/** Why `holder` may still be in use when `held` would have left the stack, if it may. */
export function outlives(holder: Site, held: Site): CauseKind | undefined {
  if (holder.local?.role === 'result') {
    const returnsToOwner = encloses(held.frame, holder.frame) && !hasHiddenCallers(holder.frame);
    return returnsToOwner ? undefined : 'result';
  }
  if (holder.frame === held.frame) {
    return holder.contentLoopDepth < held.loopDepth ? 'outlivesLoop' : undefined;
  }
  return encloses(holder.frame, held.frame) ? 'outlivesCall' : undefined;
}

/** Whether a func literal goes anywhere that the compiler loses sight of its calls, and so of its results. */
function hasHiddenCallers({ closure }: Frame): boolean {
  const holders = new Set(closure ? [closure] : []);
  for (const holder of holders) {
    for (const { sink, cause } of holder.flows) {
      if (sink.kind !== 'site') return true;
      if (cause?.kind !== 'capture' && cause?.kind !== 'loopCapture') holders.add(sink);
    }
  }
  return false;
}
