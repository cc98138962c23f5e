import { bracketEnd } from './characters';
import type { Outline } from './outline';

/**
 * What scanning the new text would give, if the edit stays inside one function's body and all brackets match
 * before and after it. Otherwise undefined.
 */
export function outlinesAfterBodyEdit(
  outlines: readonly Outline[],
  before: string,
  after: string,
): Outline[] | undefined {
  const changeStart = commonPrefixLength(before, after);
  const edited = outlines.find(({ end }) => changeStart < end);
  if (edited?.bodyStart === undefined || changeStart <= edited.bodyStart) return undefined;
  if (!outlines.every(({ balanced }) => balanced)) return undefined;
  const growth = after.length - before.length;
  // The scan looks at the character before the closing brace too.
  const tail = edited.end - 2;
  if (before.slice(tail) !== after.slice(tail + growth)) return undefined;
  if (bracketEnd(after, edited.bodyStart, after.length) !== edited.end + growth) return undefined;
  return outlines.map((outline) => {
    if (outline === edited) return { ...outline, end: outline.end + growth };
    return outline.start > edited.start && growth !== 0 ? moved(outline, growth) : outline;
  });
}

function moved(outline: Outline, distance: number): Outline {
  const { start, end, headerEnd, bodyStart } = outline;
  return {
    ...outline,
    start: start + distance,
    end: end + distance,
    headerEnd: headerEnd + distance,
    bodyStart: bodyStart === undefined ? undefined : bodyStart + distance,
  };
}

/** Comparing slices is many times quicker than a loop over their characters. */
function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  for (let step = 4096; step >= 1; step /= 8) {
    while (length < a.length && a.slice(length, length + step) === b.slice(length, length + step))
      length += step;
  }
  return length;
}
