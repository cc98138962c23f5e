import { type Outline, soundDeclarationAfter } from './outline';

/** What scanning the new text would give after a regular scan, if the edit stays inside one function's body. */
export function outlinesAfterBodyEdit(
  outlines: readonly Outline[],
  before: string,
  after: string,
): Outline[] | undefined {
  const changeStart = commonPrefixLength(before, after);
  const index = outlines.findIndex(({ end }) => changeStart < end);
  const old = outlines[index];
  if (old?.bodyStart === undefined || changeStart <= old.bodyStart) return undefined;
  const growth = after.length - before.length;
  const edited = soundDeclarationAfter(after, outlines[index - 1]?.end ?? old.start);
  const isInPlace = edited?.end === old.end + growth && edited.bodyStart === old.bodyStart;
  if (!isInPlace || before.slice(old.end) !== after.slice(edited.end)) return undefined;
  return outlines.map((outline, position) => {
    if (position === index) return edited;
    return position > index && growth !== 0 ? moved(outline, growth) : outline;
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
    while (length < a.length && a.slice(length, length + step) === b.slice(length, length + step)) {
      length += step;
    }
  }
  return length;
}
