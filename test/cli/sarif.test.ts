import assert from 'node:assert/strict';
import { test } from 'node:test';
import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { lostWrite, lostWriteFixed } from '../support/samples';

const withEmoji = (text: string) =>
  text.replace('\tfor _', '\t/* 😀 */ for _').replace('\tfor i', '\t/* 😀 */ for i');
const source = withEmoji(lostWrite);
const folder = makeFolder({ 'go.mod': goMod, 'café #1/main.go': source });
const log = JSON.parse(runCli(folder, ['check', './...', '--format', 'sarif']).stdout);
const [run] = log.runs;
const [result] = run.results;

function offsetsOf(region): [number, number] {
  const lines = source.split(/(?<=\n)/);
  const offset = (line, column) => lines.slice(0, line - 1).join('').length + column - 1;
  return [offset(region.startLine, region.startColumn), offset(region.endLine, region.endColumn)];
}

test('the log is valid by the schema of SARIF 2.1.0', () => {
  // The schema is of draft 4, which differs from Ajv's draft 7 only in these two keys.
  const schema = Object.fromEntries(
    Object.entries(sarifSchema).filter(([key]) => !['$schema', 'id'].includes(key)),
  );
  const formats = { uri: URL.canParse, 'uri-reference': /^[\w%/:.~-]*$/, 'date-time': true as const };
  const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.equal(validate({ ...log, runs: [{ ...run, results: [{ ...result, level: 'hint' }] }] }), false);
});

test('a result points at its code through an encoded relative address', () => {
  assert.equal(log.version, '2.1.0');
  const { artifactLocation, region } = result.locations[0].physicalLocation;
  assert.equal(artifactLocation.uri, 'caf%C3%A9%20%231/main.go');
  assert.equal(run.originalUriBaseIds[artifactLocation.uriBaseId].uri, `file://${folder}/`);
  assert.match(source.slice(...offsetsOf(region)), /^item\.Price/);
  assert.equal(result.level, 'warning');
});

test("a result's rule carries its page as help", () => {
  const rule = run.tool.driver.rules[result.ruleIndex];
  assert.deepEqual([rule.id, result.ruleId], ['lost-range-write', 'lost-range-write']);
  assert.match(rule.help.markdown, /```go/);
});

test("a result's fix mends the code", () => {
  let text = source;
  for (const {
    deletedRegion,
    insertedContent,
  } of result.fixes[0].artifactChanges[0].replacements.toReversed()) {
    const [start, end] = offsetsOf(deletedRegion);
    text = text.slice(0, start) + insertedContent.text + text.slice(end);
  }
  assert.equal(text, withEmoji(lostWriteFixed));
});
