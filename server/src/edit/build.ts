import { Change } from './change';
import type { Fix } from './fix';
import { writeImports } from './imports';
import { writeIndirections } from './indirection';
import { Refusal } from './refusal';
import { tidyEdits } from './tidy';

/** Runs `plan`, which records rough edits or refuses, and gives the finished fix. */
export function buildFix(title: string, plan: (change: Change) => void): Fix {
  try {
    const change = new Change();
    plan(change);
    writeIndirections(change);
    writeImports(change);
    return { title, edits: change.byFile().flatMap(([file, edits]) => tidyEdits(file, edits)) };
  } catch (error) {
    if (error instanceof Refusal) return { title, disabled: error.message, advice: error.advice };
    throw error;
  }
}

/** Keeps the order of preference, but a fix that is disabled cannot be the preferred one. */
export function availableFirst(...fixes: Fix[]): Fix[] {
  return [...fixes.filter((fix) => 'edits' in fix), ...fixes.filter((fix) => 'disabled' in fix)];
}
