import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

async function rulesOn(body: string): Promise<string[]> {
  const at = await fixture(`package main
import ("example.com/api"; "example.com/log"; "github.com/aws/aws-sdk-go/aws"; "github.com/kr/pretty")
func use(string)
func f(group *api.Group, n *int) {
${body}
}`);
  return findingsOf(new FactCache(), at).map(({ rule }) => rule);
}

const CASES: [name: string, body: string, rules: string[]][] = [
  ['a logger is known by its name', 'log.V(2).Infof("n is %d", n)', ['printed-pointer']],
  ['a dumper follows pointers', 'pretty.Printf("n is %v", n)', []],
  ['a field may be of any type', 'log.Infof("%s", group.Name); println(*group.Name)', []],
  [
    'a use proves a pointer to a string',
    'log.Infof("%s", group.Name); use(*group.Name)',
    ['printed-pointer'],
  ],
  ['so does a helper', 'log.Infof("%s", group.Name); use(aws.StringValue(group.Name))', ['printed-pointer']],
  ['a helper is known to allocate', 'println(group.Name == aws.String("web"))', ['pointer-compare']],
  ['`&*` copies nothing', 'twin := &*group; twin.Size = 1', ['false-copy']],
  [
    'a second pointer is no snapshot',
    'old := group; group.Size = 1; println(api.Semantic.DeepEqual(old.Size, group.Size))',
    ['false-copy'],
  ],
];

for (const [name, body, rules] of CASES) {
  test(`with a dependency that is missing, ${name}`, async () =>
    assert.deepEqual(await rulesOn(body), rules));
}
