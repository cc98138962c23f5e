import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verdictSurvey } from '../../server/src/explain/find/verdict/survey';
import { hoverAt, type HoverOptions } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { patientSurveyor, type Surveyor } from '../../server/src/flow/survey';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

export const TYPES = `
type Config struct{ Port int }
type Server struct{ config *Config }
type Item struct { ID int32; Price int64; Sold bool; Tags []string; Owner *Config }
type Counter struct{ n, limit int }
func (c *Counter) Inc() { c.n++ }
func use(...any) {}
`;

/** The hover at `$0`. The code starts on line 1, and the shared types follow it. Imports need Go. */
export async function hoverOf(
  code: string,
  options: Partial<HoverOptions> = {},
): Promise<string | undefined> {
  const at = await fixture(`package main; ${code.trim()}\n${TYPES}`, { go: hasImports(code) });
  const cache = new FactCache();
  const surveyor = withoutVerdicts(patientSurveyor(cache));
  return hoverAt(cache, at, at.cursor, { format: 'text', surveyor, ...options })?.markdown;
}

/** The verdict on `T` or `*T` has tests of its own, and here would mostly be about the shared types. */
function withoutVerdicts(surveyor: Surveyor): Surveyor {
  return {
    ask: (survey, at, offset) =>
      survey === verdictSurvey ? (undefined as never) : surveyor.ask(survey, at, offset),
  };
}

function hasImports(code: string): boolean {
  return code.trim().startsWith('import');
}

/** A test that the hover at `$0` is exactly these lines, or that there is none. */
export function says(name: string, code: string, ...lines: string[]): void {
  test(name, hasImports(code) ? needsGo : {}, async () => {
    const hover = await hoverOf(code);
    assert.deepEqual(hover?.split(/\n+/) ?? [], lines);
  });
}
