import { sourcesByRule } from './gopls-sources.json';

/** `npm run docs:rules` writes these from each rule's `goplsSources`. */
const goplsSources: Readonly<Record<string, readonly string[]>> = sourcesByRule;

export function reportsSameMistake(rule: string, source: string | undefined): boolean {
  return source !== undefined && (goplsSources[rule]?.includes(source) ?? false);
}
