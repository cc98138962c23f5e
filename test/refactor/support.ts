import assert from 'node:assert/strict';
import { FactCache } from '../../server/src/flow/cache';
import { refactoringsAt } from '../../server/src/refactor/catalogue';
import type { Builder, Cursor } from '../support/fixes';

export function offeredAt(at: Cursor) {
  return refactoringsAt(new FactCache(), at, { start: at.cursor, end: at.cursor });
}

/** Picks the refactoring with exactly this title. */
export function titled(title: string): Builder {
  return (at) => {
    const offered = offeredAt(at);
    const chosen = offered.find((refactoring) => refactoring.title === title);
    assert.ok(chosen, `offered instead: ${offered.map((refactoring) => refactoring.title).join('; ')}`);
    return chosen.resolve();
  };
}
