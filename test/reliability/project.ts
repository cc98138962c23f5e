// A module of three packages, in which most answers about one function rest on code in another file.

/** `«a|b»` is a choice between spellings. They are meant to clash now and then, as they do halfway through a change. */
export const templates: Record<string, string> = {
  '/m/go.mod': 'module «m|m|m|n»\n\ngo «1.26|1.21»\n',
  '/m/model/model.go': `package model
«|// Moved down.\n»
type Item struct {
	Price int
	«Tags []string|Tags [2]string|Tags map[int]string»
	«|Next *Item|Notes [Size]int»
}

const Size = «1|100»

type Fault struct{}

func (f «*|»Fault) Error() string { return "" }

func (it «*||*»Item) SetPrice(price int) {
	«it.Price = price|it.Tags[0] = ""|Keep(&it.Price)|»
}

func Validate(it *Item) «*Fault|error» {
	«return nil|return &Fault{}|if it.Price > 0 { return nil }; return &Fault{}»
}
`,
  '/m/model/keep.go': `«||//go:build windows\n\n»package model

var kept []*int

func Keep(p *int) {
	«kept = append(kept, p)||*p = 0|pass(p)|go func() { *p++ }()|kept = append(»
}

func pass(p *int) {
	«Keep(p)|println(*p)|kept[0] = p|pass(p)»
}

func Extend(list []int, n int) []int {
	«return append(list, n)|return append(list[:len(list):len(list)], n)|return nil»
}
`,
  '/m/model/keep_other.go': `«//go:build ignore|//go:build windows»\n\npackage model\n\nfunc «Keep|Other»(p *int) {}\n`,
  '/m/store/store.go': `package store

import «"m/model"|"m/model"|"m/model"|model "m/store"|"m/model"; import _ "m"»

type Store struct {
	Items «[]model.Item|[]*model.Item|map[int]model.Item»
	Index map[string]int
}

type Pricer interface{ «SetPrice(int)|Other()» }

var Default = «New()|&Store{}|Store{}»

func New() *Store {
	«return &Store{}|return &Store{Index: map[string]int{}}|return nil|return Default»
}

func (s «*|»Store) Add(it model.Item) {
	«s.Items = append(s.Items, it)|s.Index["a"]++|model.Keep(&it.Price)|Reprice(&it)»
}

func Reprice(it *model.Item) {
	«it.SetPrice(1)|it.Price = 1|println(it.Price)|it = nil|New().Add(*it)»
}

func Check(it model.Item) error {
	«return model.Validate(&it)|return nil»
}
`,
  '/m/store/store_test.go': `package store«|_test»\n\nfunc use() {\n\t«_ = Store.Add|New().Index["a"] = 1|»\n}\n`,
  '/m/main.go': `package main

import (
	"m/model"
	"m/store"
)

func discount(cart []model.Item) {
	for _, item := range cart {
		«item.SetPrice(2)|store.Reprice(&item)|model.Keep(&item.Price)»
	}
}

func reset(item «|*»model.Item) {
	«item.SetPrice(0)|item.Price = 0|//pointee:ignore lost-param-write a trial\n\titem.Price = 0»
}

func main() {
	s := store.New()
	var item model.Item
	«s.Index["b"] = 2|reset(item)|var _ store.Pricer = item»
	s.Add(item)
	first := &s.Items[0]
	s.Add(item)
	first.Price = 3
	base := make([]int, 1, 4)
	a, b := model.Extend(base, 1), model.Extend(base, 2)
	println(a[1], b[1], store.Check(item) == nil, s.Items[0].Price)
}
`,
  '/m/extra.go': `package main\n\nfunc «extra|extra|reset|main»() {\n\t«discount(nil)|_ = reset|»\n}\n`,
};

const CHOICE = /«([^»]*)»/g;

/** The numbers of a file's choices, or only of those that are a statement in a function's body. */
export function choicesIn(path: string, onlyBodies: boolean): number[] {
  const text = templates[path];
  const all = [...text.matchAll(CHOICE)].map(({ index }, number) => ({
    before: text.slice(0, index),
    number,
  }));
  const inBodies = all.filter(
    ({ before }) => before.lastIndexOf('\nfunc ') > before.lastIndexOf('\n}') && before.endsWith('\t'),
  );
  return (onlyBodies && inBodies.length > 0 ? inBodies : all).map(({ number }) => number);
}

export function spell(path: string, choices: readonly number[]): string {
  let index = 0;
  return templates[path].replace(CHOICE, (_, list: string) => {
    const spellings = list.split('|');
    return spellings[(choices[index++] ?? 0) % spellings.length];
  });
}
