import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

async function rulesOn(body: string): Promise<string[]> {
  const at = await fixture(`package main
type T struct { n int; Heat *int }
func use(*T)
func f(arg *int, copied T) {
${body}
}`);
  return findingsOf(new FactCache(), at).map(({ rule }) => rule);
}

const CASES: [name: string, body: string, rules: string[]][] = [
  ['a mistyped field is not nil', 't := T{Heat: 180}; println(*t.Heat)', ['not-addressable']],
  ['pointer arithmetic is no lost assignment', 'arg++', ['not-addressable']],
  ['a sum with a pointer is no lost assignment', 'arg = arg + 1 + 2', []],
  ['a stray star follows nothing', 'var p *int; if *p == nil {}; var q *int; *q = arg', []],
  ['a missing & may have been meant to write', 'var t T; use(t); println(*t.Heat)', []],
  ['a wrong count declares unknown values', 'p, q := new(int); println(*p, *q)', []],
  [
    'a call with a wrong argument still ends the path',
    'var p *int\nif p == nil { panic("a" + 1) }\n*p = 1',
    [],
  ],
  ['other variables are still followed', 'var s string = 1; println(s); copied.n = 1', ['lost-param-write']],
  ['a func literal in it is still checked', 'use(func(t T) { t.n = 1 }, 2)', ['lost-param-write']],
];

for (const [name, body, rules] of CASES) {
  test(`in code that does not compile, ${name}`, async () => assert.deepEqual(await rulesOn(body), rules));
}
