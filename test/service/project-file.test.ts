import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv';
import schema from '../../schema/pointee.schema.json';
import { defaultPolicy } from '../../server/src/service/policy';
import { ProjectFiles } from '../../server/src/service/project-file';
import { FileStore } from '../../server/src/workspace/store';
import { MemoryFileSystem } from '../support/memory-file-system';

const fitsSchema = new Ajv({ strict: false }).compile(schema);

function policyFrom(text: string, base = defaultPolicy) {
  const store = new FileStore(new MemoryFileSystem({ '/m/.pointee.json': text }));
  return new ProjectFiles(store).policyFor('/m/a/b/main.go', base);
}

test('the project file overrides only what it names', () => {
  const project = { $schema: 'x', version: 1, rules: { 'lock-copy': 'hint' }, largeCopyBytes: 64 };
  const base = {
    rules: { 'lock-copy': 'off', 'nil-deref': 'off' },
    largeCopyBytes: 9,
    hints: false,
  } as const;
  assert.deepEqual(policyFrom(JSON.stringify(project), base), {
    rules: { 'lock-copy': 'hint', 'nil-deref': 'off' },
    largeCopyBytes: 64,
    hints: false,
    baseline: undefined,
  });
  assert.ok(fitsSchema(project));
});

const faults: [unknown, RegExp][] = [
  [7, /json:1: expected an object/],
  [[], /json:1: expected an object/],
  [{ version: 2, future: true }, /json:2: this Pointee reads version 1 of this file, not 2/],
  [{ version: 1, rule: {} }, /json:3: unknown key "rule"/],
  [
    { version: 1, rules: { 'typed-nill': 'off' } },
    /json:4: unknown rule "typed-nill"; did you mean "typed-nil"/,
  ],
  [
    { version: 1, rules: { 'typed-nil': 'error' } },
    /json:4: a level is "off", "hint" or "warning", not "error"/,
  ],
  [{ version: 1, rules: 'off' }, /json:3: expected an object that maps rule ids to levels/],
  [{ version: 1, largeCopyBytes: 0.5 }, /json:3: expected a whole number of bytes/],
];

for (const [project, cause] of faults) {
  test(`both Pointee and the schema refuse ${JSON.stringify(project)}`, () => {
    assert.throws(() => policyFrom(JSON.stringify(project, undefined, 1)), cause);
    assert.equal(fitsSchema(project), false);
  });
}

test('a syntax error is named with its line', () => {
  assert.throws(() => policyFrom('{\n"version": 1\n"rules": {}}'), /json:3: not valid JSON: comma expected/);
  assert.throws(() => policyFrom(''), /json:1: not valid JSON: value expected/);
});

test('a file that leaves out the version is version 1', () => {
  const project = { rules: { 'lock-copy': 'hint' } };
  assert.deepEqual(policyFrom(JSON.stringify(project)).rules, project.rules);
  assert.ok(fitsSchema(project));
});
