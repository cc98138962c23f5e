import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { typeInfoOf } from '../../server/src/types/package';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

const SHOP = `package main
import "m/model"
func priced(item model.Item) int { return item.Price }
func indirect() int { return model.New().Price }
func named(user model.User) string { return user.Name() }
func missing() { model.Later(); later() }
func apart() int { return len("") }
//- model/model.go
package model
type Item struct{ Price int }
type User struct{}
func (User) Name() string { return "" }
func New() *Item { return nil }
`;

/** The functions of main.go that are checked again after the edit. */
async function recheckedAfter(path: string, from: string | RegExp, to: string): Promise<string> {
  const { workspace, file } = await fixture(SHOP);
  const infos = () => {
    const { pkg } = workspace.file(file.path);
    return new Map(file.declarations.map((declaration) => [declaration, typeInfoOf({ pkg, declaration })]));
  };
  const before = infos();
  workspace.setBuffer(path, workspace.file(path).file.text.replace(from, to));
  const rechecked = [...infos()].filter(([each, info]) => before.has(each) && before.get(each) !== info);
  return rechecked.map(([{ names }]) => names[0]).join(' ');
}

test('an edit to a declaration costs only what looked it up, or looked for it in vain', async () => {
  const [main, model] = ['/m/main.go', '/m/model/model.go'];
  const edits = [
    [model, /$/, 'type Added struct{}\n', ''],
    [model, /$/, 'func (User) Added() {}\n', ''],
    [model, /$/, 'ty\n', ''],
    [model, 'package model', 'package model\nimport "errors"', ''],
    [model, 'Price int', 'Price, Count int', 'priced indirect'],
    [model, 'New()', 'New(...int)', 'indirect'],
    [model, '(User) Name', '(*User) Name', 'named'],
    [model, /$/, 'func Later() {}\n', 'missing'],
    [main, /$/, 'func later() {}\n', 'missing'],
    [main, /$/, 'func len(string) int { return 0 }\n', 'apart'],
    [main, '"m/model"', '. "m/model"', 'priced indirect named missing'],
  ] as const;
  for (const [path, from, to, expected] of edits) {
    assert.equal(await recheckedAfter(path, from, to), expected, to);
  }
});

/** In each, a rule's verdict on an untouched function rests on the text between the marks. */
const verdicts: Record<string, string> = {
  'shadowed-write': `package main
«var limit int
func main() { load(); println(limit) }»
func load() { limit, ok := read(); if ok { println(limit) } }
func read() (int, bool) { return 1, true }`,
  'mixed-receivers': `package main
type Counter struct{ n int }
func (c Counter) Get() int { return c.n }
«func (c *Counter) Add() { c.n++ }»`,
  'pointer-method-set': `package main
type Counter struct{ n int }
type Alias = Counter
«func (c *Alias) Add() { c.n++ }»
func main() { var adder interface{ Add() } = Counter{}; adder.Add() }`,
  'shared-default-write': `package main
type Config struct{ Tags map[string]int }
type Server struct{ config *Config }
«var DefaultConfig = &Config{Tags: map[string]int{"a": 1}}
func NewServer() *Server { return &Server{config: DefaultConfig} }»
func (s *Server) SetTag() { s.config.Tags["b"] = 2 }`,
};

for (const [rule, source] of Object.entries(verdicts)) {
  test(`${rule} follows a declaration that comes and goes`, async () => {
    const [present, absent] = [source.replaceAll(/[«»]/g, ''), source.replace(/«[^]*»/, '')];
    const { workspace, file } = await fixture(absent);
    const cache = new FactCache();
    const isReported = [absent, present, absent].map((text) => {
      workspace.setBuffer(file.path, text);
      cache.advance();
      return findingsOf(cache, workspace.file(file.path)).some((finding) => finding.rule === rule);
    });
    assert.deepEqual(isReported, [false, true, false]);
  });
}
