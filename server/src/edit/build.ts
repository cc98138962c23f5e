import { declarationAt } from '../syntax/walk';
import { withCaveat } from './caveat';
import { Change } from './change';
import { type Fix, isSafe, type TextEdit } from './fix';
import { writeImports } from './imports';
import { writeIndirections } from './indirection';
import { declaredBy } from './reach';
import { Refusal } from './refusal';
import { type TidyEdit, tidyEdits } from './tidy';

/** Runs `plan`, which records rough edits or refuses, and gives the finished fix. */
export function buildFix(title: string, plan: (change: Change) => void): Fix {
  try {
    const change = new Change();
    plan(change);
    writeIndirections(change);
    writeImports(change);
    const edits = change
      .byFile()
      .flatMap(([file, rough]) => tidyEdits(file, rough).map((edit) => withReach(change, edit)));
    return withCaveat({ title, edits }, change.caveat);
  } catch (error) {
    if (error instanceof Refusal) return { title, disabled: error.message, advice: error.advice };
    throw error;
  }
}

function withReach(change: Change, { excerpt, ...edit }: TidyEdit): TextEdit {
  const declaration = excerpt && declarationAt(edit.file, excerpt.start);
  const site = declaration && change.sites.get(declaration);
  return site ? { ...edit, reach: { lines: excerpt, declared: declaredBy(change, site, edit) } } : edit;
}

/** Keeps the order of preference, but a fix that is disabled or has a caveat cannot be the preferred one. */
export function availableFirst(...fixes: Fix[]): Fix[] {
  const rank = (fix: Fix): number => (isSafe(fix) ? 0 : 1) + ('disabled' in fix ? 1 : 0);
  return fixes.toSorted((a, b) => rank(a) - rank(b));
}
