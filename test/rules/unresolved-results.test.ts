import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { textOf } from '../../server/src/syntax/walk';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

/** The code of each finding, in a function whose imports are not downloaded. */
async function marked(body: string) {
  const imports = 'import ("example.com/db"; "example.com/logs"; "example.com/require")';
  const at = await fixture(`package main\n${imports}\nfunc f(item any) error {\n${body}\nreturn nil\n}`);
  return findingsOf(new FactCache(), at).map(({ rule, file, node }) => `${rule} ${textOf(file, node)}`);
}

const leaves = 'if err != nil { return err }';
const cases: [title: string, body: string, found: string[]][] = [
  ['closed before the test', `c, err := db.Open()\ndefer c.Close()\n${leaves}`, ['nil-deref c']],
  ['a field before the test', `c, err := db.Open()\nc.Limit = 1\n${leaves}`, ['nil-deref c']],
  [
    'a field after a log',
    'c, err := db.Open()\nif err != nil { logs.Error(err) }\nc.Limit = 1',
    ['nil-deref c'],
  ],
  ['a method, which may cope with nil', `c, err := db.Open()\nc.GetName()\n${leaves}`, []],
  [
    'a field in the error branch',
    'r, err := db.Run()\nif err != nil { logs.Error(r.Output); return err }',
    [],
  ],
  ['a fatal logger', 'c, err := db.Open()\nif err != nil { logs.Fatal().Msg("") }\nc.Limit = 1', []],
  ['an assertion helper', 'c, err := db.Open()\nrequire.NoError(nil, err)\nc.Limit = 1', []],
  ['a field of a failed assertion', 'r, ok := item.(*db.Row)\nif !ok { logs.Error(r.ID) }', ['nil-deref r']],
  ['a getter of a failed assertion', 'r, ok := item.(*db.Row)\nif !ok { logs.Error(r.GetID()) }', []],
  ['a deferred argument', 'var err error\ndefer logs.Done(err)\nerr = db.Ping()', ['early-defer-value err']],
];

for (const [title, body, found] of cases) {
  test(`with packages missing: ${title}`, async () => assert.deepEqual(await marked(body), found));
}
