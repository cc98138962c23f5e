/** All that the hovers on one line have to say. */
import type { FactCache } from '../flow/cache';
import type { PackageFile } from '../workspace/package';
import { type Hover, hoverAt, type HoverOptions } from './hover';

const HOVERABLE = /[\p{L}_][\p{L}\p{Nd}_]*|[&*]|\[\]/gu;

/** From left to right, and each once. The short ones are given only where no hover says more. */
export function hoversOnLine(
  cache: FactCache,
  at: PackageFile,
  line: number,
  options: HoverOptions,
): Hover[] {
  const { lines, text } = at.file;
  const start = lines.startOf(line);
  const hovers = new Map<string, Hover>();
  for (const { index, 0: token } of text.slice(start, lines.endOf(line)).matchAll(HOVERABLE)) {
    const hover = hoverAt(cache, at, start + index, options);
    if (!hover || hover.span.end <= start + index) continue;
    const key = hover.isShort ? `${token} ${hover.markdown}` : hover.markdown;
    if (!hovers.has(key)) hovers.set(key, hover);
  }
  const telling = [...hovers.values()].filter(({ isShort }) => !isShort);
  return telling.length > 0 ? telling : [...hovers.values()];
}
