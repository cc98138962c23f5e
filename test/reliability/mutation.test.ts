import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { needsGo } from '../support/needs';
import { propertyRuns } from '../support/property';
import { answersOf } from './answers';
import { corpusPaths, corpusService, originalText } from './corpus';
import { damage, damaged, firstChange } from './damage';

const damages = fc.array(damage, { minLength: 1, maxLength: 8 });

test('no truncation or mutation of valid Go makes any feature fail or hang', needsGo, () => {
  let sound = 0;
  let hovered = 0;
  let service = corpusService();
  let runs = 0;
  const property = fc.property(corpusPaths(), damages, (path, changes) => {
    // One service would end up holding all of a large corpus.
    if (++runs % 100 === 0) service = corpusService();
    let text = originalText(path);
    try {
      for (const change of changes) {
        const next = damaged(text, change);
        service.setBuffer(path, next);
        const answers = answersOf(service, path, { span: firstChange(text, next), places: 25 });
        if (JSON.stringify(answers).includes('"hover":[')) hovered++;
        if (answers.declarations.some(({ memory }) => Array.isArray(memory))) sound++;
        text = next;
      }
    } finally {
      service.closeBuffer(path);
    }
  });
  fc.assert(property, { ...propertyRuns(120), includeErrorInReport: true });
  assert.ok(
    sound > runs / 2,
    `only ${sound} damaged functions still parsed, so little above syntax was tested`,
  );
  assert.ok(hovered > runs / 2, `only ${hovered} damaged texts had any hover`);
});

test('after any edits to real code, the answers are those of a fresh service', needsGo, () => {
  const property = fc.property(corpusPaths(), damages, fc.boolean(), (path, changes, frugal) => {
    const service = corpusService({ frugal });
    const texts = [originalText(path)];
    for (const change of changes) texts.push(damaged(texts.at(-1)!, change));
    // Undoing half of them mends some of what they broke.
    texts.push(texts[changes.length >> 1]);
    const spans = texts.slice(1).map((text, index) => firstChange(texts[index], text));
    const around = { start: spans[0].start - 1500, end: spans[0].end + 1500 };
    const questions = { span: around, places: 10 };
    answersOf(service, path, questions);
    for (const [index, span] of spans.entries()) {
      service.setBuffer(path, texts[index + 1]);
      answersOf(service, path, { span, places: 3 });
    }
    const fresh = corpusService();
    fresh.setBuffer(path, texts.at(-1)!);
    assert.deepEqual(answersOf(service, path, questions), answersOf(fresh, path, questions));
  });
  fc.assert(property, { ...propertyRuns(12), includeErrorInReport: true });
});
