import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { aliasesAt } from '../../server/src/explain/aliases';
import { hintsIn } from '../../server/src/explain/hints';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { fixture } from '../support/fixture';
import { propertyRuns } from '../support/property';

const examples = join(__dirname, '../../examples');
const lessons = readdirSync(examples)
  .filter((name) => /^\d\d-/.test(name))
  .map((name) => readFileSync(join(examples, name, 'main.go'), 'utf8').replace(/\/\/.*/g, ''));

const TOKEN = /\w+|\S/g;
const DECLARED_NAME = /\b[a-z]\w* :=/g;
const allHints = { address: true, copy: true, heap: true, largeCopyBytes: 1, isSilenced: () => false };

test('with a token dropped or replaced by another, hovers are well-formed, and most variables keep theirs', async () => {
  let declared = 0;
  let explained = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...lessons),
      fc.nat(),
      fc.option(fc.nat(), { freq: 3 }),
      async (lesson, victim, donor) => {
        const tokens = [...lesson.matchAll(TOKEN)];
        const { index, 0: token } = tokens[victim % tokens.length];
        const replacement = donor === null ? '' : tokens[donor % tokens.length][0];
        const text = lesson.slice(0, index) + replacement + lesson.slice(index + token.length);
        const at = await fixture(text);
        const cache = new FactCache();
        const hovers = new Map<number, string>();
        for (const { index: offset } of text.matchAll(TOKEN)) {
          const hover = hoverAt(cache, at, offset, { format: 'markdown' });
          if (hover) hovers.set(offset, hover.markdown);
          aliasesAt(cache, at, offset);
        }
        for (const markdown of hovers.values()) {
          assert.match(markdown, /^\*\*.+\*\*|^[a-z].*$/);
          assert.doesNotMatch(markdown, /undefined|NaN|``/);
        }
        for (const name of text.matchAll(DECLARED_NAME)) {
          declared++;
          if (hovers.has(name.index)) explained++;
        }
        for (const declaration of at.file.declarations) {
          hintsIn(cache, { pkg: at.pkg, declaration }, allHints);
        }
      },
    ),
    { ...propertyRuns(40), includeErrorInReport: true },
  );
  // A lost brace can cost the rest of its function, so the share is taken over all the runs.
  assert.ok(explained > 0.85 * declared, `${explained} of ${declared} new variables have a hover`);
});
