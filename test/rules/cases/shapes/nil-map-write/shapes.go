package shapes

type Registry struct {
	name    string
	byName  map[string]int
	aliases map[string]string
	Public  map[string]int
}

type Pair struct {
	count int
	seen  map[int]bool
}

var global map[string]int

func NewRegistry(name string) *Registry {
	return &Registry{name: name, aliases: map[string]string{}}
}

func (r *Registry) Add(name string) {
	r.byName[name] = len(r.byName) // want nil-map-write
	r.aliases[name] = r.name
	r.Public[name] = 1 // want nil-map-write
}

func Global(name string) {
	global[name]++ // want nil-map-write
}

func Inner(a, b string) map[string]map[string]int {
	nested := make(map[string]map[string]int)
	nested[a][b] = 1 // want nil-map-write
	return nested
}

func Elements(n int) []map[int]bool {
	sets := make([]map[int]bool, n)
	for i := range sets {
		sets[i][i] = true // want nil-map-write
	}
	return sets
}

func NamedResult(keys []string) (index map[string]int) {
	for i, key := range keys {
		index[key] = i // want nil-map-write
	}
	return
}

func FromConstructor() *Registry {
	r := NewRegistry("a")
	r.Public["a"] = 1 // want nil-map-write
	return r
}

func NewPair() Pair { return Pair{0, map[int]bool{}} }

func (p Pair) See(n int) { p.seen[n] = true }

type Lazy struct{ entries map[string]int }

func (l *Lazy) prepare() { l.entries = map[string]int{} }

func (l *Lazy) all() map[string]int {
	l.prepare()
	return l.entries
}

func MadeByGetter() {
	var lazy Lazy
	lazy.all()["a"] = 1
}

func InClosure(each func(func(string))) map[string]int {
	var counts map[string]int
	each(func(word string) {
		counts[word]++ // want nil-map-write
	})
	return counts
}
