package shapes

import "fmt"

type Stats struct{ Hits, Misses int }

type Cache struct {
	stats  Stats
	byName map[string]Stats
	nested map[string]map[string]int
	recent [4]Stats
}

func NewCache() *Cache {
	return &Cache{byName: map[string]Stats{}, nested: map[string]map[string]int{}}
}

func (s *Stats) hit() { s.Hits++ }

func (c *Cache) CommaOk(name string) {
	if stats, ok := c.byName[name]; ok {
		stats.Hits++ // want lost-copy-write
		fmt.Println(stats.Misses)
	}
}

func (c *Cache) StoredOnlyWhenNew(name string) {
	stats, ok := c.byName[name]
	if !ok {
		stats = Stats{}
		c.byName[name] = stats
	}
	stats.Misses++ // want lost-copy-write
}

func (c *Cache) MethodOnFieldCopy() {
	stats := c.stats
	stats.hit() // want lost-copy-write
}

func (c *Cache) DeclaredFirst(i int) {
	var stats Stats
	stats = c.recent[i]
	stats.Hits = 0 // want lost-copy-write
}

func (c *Cache) InnerMap(outer, inner string) {
	counts := c.nested[outer]
	if counts == nil {
		counts = map[string]int{} // want lost-copy-write
	}
	counts[inner]++
}

func Scalar(counts map[string]int, key string) {
	n := counts[key]
	if n < 10 {
		n++ // want lost-copy-write
	}
}

func TypeSwitch(value any) {
	switch v := value.(type) {
	case Stats:
		v.Hits++ // want lost-copy-write
	case *Stats:
		v.Hits++
	}
}

func (c *Cache) StoredOnOnePath(name string, keep bool) {
	stats := c.byName[name]
	stats.Hits++
	if keep {
		c.byName[name] = stats
	}
}

func (c *Cache) Cursor() int {
	at := c.stats.Hits
	at += 2
	first := c.recent[at].Hits
	at += 2
	return first
}
