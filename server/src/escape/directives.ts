import { directivesAbove } from '../syntax/doc-comment';
import type { Func } from '../types/entity';

/** Whether a `//go:` directive stands in the comments above a function. */
export function hasDirective({ home }: Func, name: 'noescape' | 'noinline' | 'uintptrescapes'): boolean {
  if (!home) return false;
  const { file, start } = home.declaration;
  return directivesAbove(file.text, start).includes(`//go:${name}`);
}
