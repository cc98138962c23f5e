// A module without findings. Each choice, `«a|b»`, gives one to a declaration that the choice does not touch.
import fc from 'fast-check';
import { Workspace } from '../../server/src/workspace/workspace';
import { linuxTarget } from '../support/fixture';
import { MemoryFileSystem } from '../support/memory-file-system';
import { damage, damaged } from './damage';
import { spellingsIn, spelt } from './project';
import { redeclaration, redeclared } from './redeclare';

/** A file that is spelt as nothing does not exist. */
const templates: Record<string, string> = {
  'go.mod': 'module m\n\ngo «1.26|1.21»\n',
  'stock/stock.go': `package stock

type Item struct{ Price int }

type List «[]Item|[2]Item»

type Part «*Item|Item»

type Kit struct{ Part Part }

const Size = «1|100»

type Block struct{ Cells [Size]int }

func inner(item *Item) { «println(item.Price)|item.Price = 0» }

func Outer(item *Item) { inner(item) }

var first *Item

// First gives the first item«|, which must not be modified».
func First() *Item { return first }

type Fault struct{}

func (f «|*»Fault) Error() string { return "" }

type Guard struct{}

type Vault struct {
	guard Guard
	n     int
}

«|func (g *Guard) Lock() {}»

type Source interface{ Open() (*Item, error) }

type Stream interface{ Next() (*Item, error) }

type Feed interface{ Take() (*Item, error) }

type Index struct{ ByName map[string]int }

func NewIndex() *Index { return &Index{} }

func (x *Index) Add(name string) { x.ByName[name] = 1 }
`,
  'stock/more.go': 'package stock\n\nfunc More() {}\n',
  'stock/later.go': '«|package stock\n\nfunc Later(n *int) { *n = 1 }\n»',
  'variant/use.go': 'package variant\n\nfunc use(n int) { Drain(&n) }\n\nfunc Drain(n *int) { *n = 0 }\n',
  'variant/drain_other.go': '//go:build ignore\n\npackage variant\n\nfunc (t T) «Drain|Other»() {}\n',
  'variant/fill.go': 'package variant\n\nfunc Fill(n *int) { *n = 1 }\n',
  'variant/fill_other.go': '//go:build ignore\n\npackage variant\n\nfunc «Fill|Other»(n *int) {}\n',
  'aliased/gate.go': `package aliased

type Gate struct{}

type Yard struct {
	gate Gate
	n    int
}

type Door = Gate
«|func (d *Door) Lock() {}»
`,
  'aliased/pass.go': 'package aliased\n\nfunc Pass(yard Yard) int { return yard.n }\n',
  'late/late.go': '«|package late\n\nfunc Set(n *int) { *n = 1 }\n»',
  'reads/reads.go': 'package reads\n\nfunc Use(n *int) { println(*n) }\n',
  'writes/writes.go': 'package writes\n\nfunc Use(n *int) { *n = 1 }\n',
  'filled/filled.go':
    '«package filled\n\nimport "m/stock"\n\nfunc Init(x *stock.Index) { x.ByName = map[string]int{} }\n|»',
  'disk/disk.go': `package disk

import "m/stock"

type Disk struct{ err error }

func (d Disk) Open() (*stock.Item, error) { return «&stock.Item{}|nil», d.err }

func (d Disk) «Other|Next»() (*stock.Item, error) { return nil, d.err }
`,
  'feed/feed.go': `package feed

«|import "m/stock"»

type Feed struct{ err error }

func (f Feed) Take() (*stock.Item, error) { return nil, f.err }
`,
  'box/box.go': 'package box\n\ntype Of[T any] struct{ Value «*T|T» }\n',
  'tables/tables.go': `package tables

type byName struct{ names map[string]bool }
type unkeyed struct{ keys map[string]bool }
type other = unkeyed
type excluded struct{ tags map[string]bool }
type tested struct{ marks map[string]bool }
type boxed struct{ cells map[string]bool }
type unmade struct{ rows map[string]bool }

var a byName
var b unkeyed
var c excluded
var d tested

func (t *byName) add() { t.names[""] = true }
func (t *unkeyed) add() { t.keys[""] = true }
func (t *excluded) add() { t.tags[""] = true }
func (t *tested) add() { t.marks[""] = true }
func (t *boxed) add() { t.cells[""] = true }
func (t *unmade) add() { t.rows[""] = true }
`,
  'tables/setters.go': `package tables

import "m/box"

var f box.Of[boxed]

func setNames() { «a.names = map[string]bool{}|» }

func setKeys() { «b = other{map[string]bool{}}|» }

«|var e unmade»
`,
  'tables/setters_other.go': '//go:build ignore\n\npackage tables\n\nfunc setTags() { «c.tags = nil|» }\n',
  'tables/setters_test.go': 'package tables\n\nfunc setMarks() { «d.marks = map[string]bool{}|» }\n',
  'linked/linked.go': 'package linked\n\nvar seen map[string]bool\n\nfunc see() { seen[""] = true }\n',
  'linked/name.go': 'package linked\n\n«//go:linkname other|»\nfunc other() {}\n',
  'broken/broken.go': 'package broken\n\nvar seen map[string]bool\n\nfunc see() { seen[""] = true }\n',
  'broken/gap.go': 'package broken\n\nfunc broken() {\n\t«...|»\n}\n',
  'clones/clones.go': `package clones

type Config struct {
	Name string
	Port int
	Host string «// It is not copied.|»
}

«// Clone is shallow.|»
func (u *User) Clone() *User { return &User{Name: u.Name, Port: u.Port} }

type User struct {
	Name string
	Port int
	Host string
}

func (c *Config) Clone() *Config { return &Config{Name: c.Name, Port: c.Port} }
`,
  'cycle/cycle.go': `package cycle

func start(n int) { a(&n, true) }

func a(n *int, stop bool) {
	if stop {
		b(n)
	}
}
func b(n *int) { *n = 1; c() }
func c() { d() }
func d() { e() }
func e() { f() }
func f() { g() }
func g() { «var n int; a(&n, false)|» }
`,
  'shop/shop.go': `package shop

import (
	"m/late"
	"m/stock"
	"m/variant"
	«tool "m/reads"|tool "m/writes"»
)

func discount(item stock.Item) { stock.Outer(&item) }
func reprice(list stock.List) { list[0].Price = 1 }
func rebuild(kit stock.Kit) { kit.Part.Price = 1 }
func sum(block stock.Block) int { return block.Cells[0] }
func sale() { stock.First().Price = 1 }
func fail() error { return stock.Fault{} }
func guard(vault stock.Vault) {}
func later(n int) { stock.Later(&n) }
func fill(n int) { variant.Fill(&n) }
func set(n int) { late.Set(&n) }
func use(n int) { tool.Use(&n) }
func count(n int) { tally(&n) }

func open(source stock.Source) int {
	item, err := source.Open()
	if err != nil {
		return item.Price
	}
	return 0
}

func next(stream stock.Stream) int {
	item, err := stream.Next()
	if err != nil {
		return item.Price
	}
	return 0
}

func take(feed stock.Feed) int {
	item, err := feed.Take()
	if err != nil {
		return item.Price
	}
	return 0
}

func each(items []int) (all []*int) {
	for _, item := range items {
		all = append(all, &item)
	}
	return all
}
`,
  'deep/deep.go':
    'package deep\n\nimport "reflect"\n\nfunc Set(value any) { reflect.ValueOf(value).SetInt(1) }\n',
  'mirror/mirror.go': 'package mirror\n\nimport "m/deep"\n\nfunc Set(value any) { deep.Set(value) }\n',
  'mirror/imports.go': 'package mirror\n\n«|import _ "reflect"»\n',
  'mirror/use.go': 'package mirror\n\nfunc use(n int) int { Set(n); return n }\n',
  'programs/a.go': 'package main\n\nfunc main() {}\n\nfunc use(n int) { set(&n) }\n',
  'programs/b.go': 'package main\n\nfunc «main|other»() {}\n\nfunc set(n *int) { *n = 1 }\n',
  'signature/fixed.go':
    'package signature\n\nfunc Double(list *[]int) int { return len(*list) * 2 }\n\nfunc use(list []int) int { return Double(&list) }\n',
  'handler/value.go': 'package handler\n\n«import "m/signature"\n\nvar handler = signature.Double|»\n',
  'grouped/types.go': `package grouped

type (
	Name string
	Row  Cells
)
`,
  'grouped/cells.go':
    'package grouped\n\ntype Cells «[]int|[2]int»\n\ntype (\n\tunused int\n\tLevel  «[]int|[2]int»\n)\n',
  'grouped/use.go': `package grouped

func reset(row Row) { row[0] = 1 }

func lower(level Level) { level[0] = 1 }
`,
  'presets/server.go': `package presets

type Config struct{ Port int }

type Server struct{ config *Config }

func (s *Server) listen() { s.config.Port = 80 }
`,
  'presets/start.go': 'package presets\n\nfunc start() *Server { return &Server{config: defaultConfig} }\n',
  'presets/values.go': 'package presets\n\nvar «other|defaultConfig» = &Config{Port: 1}\n',
  'mixed/counter.go':
    'package mixed\n\ntype Counter struct{ n int }\n\nfunc (c Counter) Count() int { return c.n }\n',
  'mixed/add.go': 'package mixed\n\n«|func (c *Counter) Add() { c.n++ }»\n',
  'shadow/load.go': `package shadow

func load(fresh bool) {
	if fresh {
		limit := 5
		println(limit)
	}
}
`,
  'shadow/limit.go':
    'package shadow\n\nvar (\n\tother int\n\t«|limit int»\n)\n\nfunc show() int { return limit }\n',
  'shop/tally.go': 'package shop\n\nfunc «other|tally»(n *int) { *n = 1 }\n',
};

export const causes = Object.entries(templates).flatMap(([name, template]) =>
  spellingsIn(template).map((spellings) => ({ name, spellings })),
);

type Cause = (typeof causes)[number];

export function withCauses(name: string, chosen: ReadonlySet<Cause>): string {
  const own = causes.filter((cause) => cause.name === name);
  return spelt(
    templates[name],
    own.map((cause) => Number(chosen.has(cause))),
  );
}

export const usual = Object.fromEntries(
  Object.keys(templates).map((name) => [name, withCauses(name, new Set())]),
);

const REFLECT = `package reflect
type Value struct{ held any }
func ValueOf(held any) Value
func (v Value) SetInt(n int64)
`;

/** The files in `/m`, and in `/go` the little that they need of Go. */
export function inMemory(files: Record<string, string>) {
  const disk = new MemoryFileSystem({ '/go/src/reflect/value.go': REFLECT });
  for (const [name, text] of Object.entries(files)) if (text) disk.files.set(`/m/${name}`, text);
  return { disk, workspace: new Workspace(disk, { target: linuxTarget, goroot: '/go' }) };
}

export const edit = fc.noBias(
  fc.record({
    kind: fc.constantFrom('choose', 'choose', 'damage', 'redeclare', 'redeclare', 'delete'),
    place: fc.nat(),
    damage,
    redeclaration,
  }),
);

type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

/** A file and its new text. A choice is switched in `chosen`, and lasts. */
export function edited({ kind, place, damage, redeclaration }: Edit, chosen: Set<Cause>) {
  const cause = causes[place % causes.length];
  const { name } = cause;
  if (kind === 'choose' && !chosen.delete(cause)) chosen.add(cause);
  const text = kind === 'delete' ? '' : withCauses(name, chosen);
  if (kind === 'damage') return { name, text: damaged(text, damage) };
  return { name, text: kind === 'redeclare' ? redeclared(text, redeclaration) : text };
}
