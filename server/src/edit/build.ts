import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { withCaveat } from './caveat';
import { Change } from './change';
import { type Fix, isSafe, type TextEdit } from './fix';
import { writeImports } from './imports';
import { writeIndirections } from './indirection';
import { paragraphsAt } from './paragraph';
import { Refusal } from './refusal';
import { type TidyEdit, tidyEdits } from './tidy';

/** Runs `plan`, which records rough edits or refuses, and gives the finished fix. */
export function buildFix(title: string, plan: (change: Change) => void): Fix {
  try {
    const change = new Change();
    plan(change);
    const planned = new Map(change.byFile());
    writeIndirections(change);
    writeImports(change);
    const edits = change
      .byFile()
      .flatMap(([file, rough]) => withReach(tidyEdits(file, rough), file, planned.get(file) ?? []));
    return withCaveat({ title, edits }, change.caveat);
  } catch (error) {
    if (error instanceof Refusal) return { title, disabled: error.message, advice: error.advice };
    throw error;
  }
}

function withReach(edits: readonly TidyEdit[], file: SourceFile, planned: readonly Span[]): TextEdit[] {
  const rewritten = new Set(planned.flatMap((edit) => paragraphsAt(file, edit)));
  return edits.map(({ excerpt, ...edit }) =>
    excerpt && !paragraphsAt(file, excerpt).some((paragraph) => rewritten.has(paragraph))
      ? { ...edit, reach: excerpt }
      : edit,
  );
}

/** Keeps the order of preference, but a fix that is disabled or has a caveat cannot be the preferred one. */
export function availableFirst(...fixes: Fix[]): Fix[] {
  const rank = (fix: Fix): number => (isSafe(fix) ? 0 : 1) + ('disabled' in fix ? 1 : 0);
  return fixes.toSorted((a, b) => rank(a) - rank(b));
}
