import type { Func } from '../types/entity';

/** Whether a `//go:` directive stands in the comments above a function. */
export function hasDirective({ home }: Func, name: 'noescape' | 'noinline' | 'uintptrescapes'): boolean {
  if (!home) return false;
  const { file, start } = home.declaration;
  for (let line = file.lines.lineOf(start) - 1; line > 0; line--) {
    const text = file.text.slice(file.lines.startOf(line), file.lines.endOf(line)).trim();
    if (text === `//go:${name}`) return true;
    if (text !== '' && !text.startsWith('//')) break;
  }
  return false;
}
