package shapes

import (
	"maps"
	"sort"
)

type Lamp struct {
	State  string
	Labels map[string]string
	Bulbs  []Bulb
	hash   int
}

type Bulb struct{ Watts int }

func (l *Lamp) DeepCopy() *Lamp {
	twin := *l
	twin.Labels = maps.Clone(l.Labels)
	twin.Bulbs = append([]Bulb(nil), l.Bulbs...)
	return &twin
}

func (l *Lamp) Hash() int {
	if l.hash == 0 {
		l.hash = len(l.State)
	}
	return l.hash
}

type Lamps interface {
	// Get gives the lamp of that name.
	// Objects returned here must be treated as read-only.
	Get(name string) (*Lamp, error)
	// List gives them all.
	// Objects returned here must be treated as read-only.
	List() []*Lamp
	// Names gives the names. The caller must not modify the returned slice.
	Names() []string
	// Prices returns a shared map, which must not be modified.
	Prices() map[string]int
	// Open returns a lamp in read-only mode.
	Open() *Lamp
	// Like makes a lamp. It must not modify model.
	Like(model *Lamp) *Lamp
}

func inside(lamps Lamps) error {
	lamp, err := lamps.Get("a")
	if err != nil {
		return err
	}
	for i := range lamp.Bulbs {
		lamp.Bulbs[i].Watts = 40 // want cached-object-write
	}
	return nil
}

func byAlias(lamps Lamps) {
	lamp, _ := lamps.Get("a")
	labels := lamp.Labels
	delete(labels, "old") // want cached-object-write
}

func shallow(lamps Lamps) Lamp {
	lamp, _ := lamps.Get("a")
	twin := *lamp
	twin.State = "on"
	twin.Labels["new"] = "yes" // want cached-object-write
	return twin
}

func each(lamps Lamps) {
	all := lamps.List()
	sort.Slice(all, func(i, j int) bool { return all[i].Hash() < all[j].Hash() })
	for _, lamp := range all {
		lamp.State = "on" // want cached-object-write
	}
}

func switchOn(lamp *Lamp) { lamp.State = "on" }

func byHelper(lamps Lamps) {
	lamp, _ := lamps.Get("a")
	switchOn(lamp) // want cached-object-write
}

func porch(lamps Lamps) *Lamp {
	lamp, err := lamps.Get("porch")
	if err != nil {
		return nil
	}
	return lamp
}

func fromHelper(lamps Lamps) {
	lamp := porch(lamps)
	lamp.State = "on" // want cached-object-write
}

func collections(lamps Lamps) ([]string, map[string]int) {
	names := lamps.Names()
	sort.Strings(names) // want cached-object-write
	prices := lamps.Prices()
	prices["lamp"] = 1 // want cached-object-write
	return names, prices
}

func copied(lamps Lamps) {
	lamp, err := lamps.Get("a")
	if err != nil {
		lamp = &Lamp{}
		lamp.State = "new"
		return
	}
	lamps.Open().State = "on"
	lamps.Like(lamp).State = "on"
	all := lamps.List()
	for i := range all {
		all[i] = all[i].DeepCopy()
		all[i].State = "on"
	}
	isCopied := false
	for range 2 {
		if !isCopied {
			lamp, isCopied = lamp.DeepCopy(), true
		}
		switchOn(lamp)
	}
}

type Room struct{ lamps []*Lamp }

// Lamps gives them in order. The returned value should not be modified.
func (r *Room) Lamps() []*Lamp { return r.lamps }

func onlyTheSlice(room *Room) {
	lamps := room.Lamps()
	lamps[0].State = "on"
	lamps[1] = nil // want cached-object-write
}

// Parse makes a lamp. Callers should never write to it.
func Parse(state string) *Lamp { return &Lamp{State: state} }

// First gives a lamp. The flags do not modify its choice.
func (r *Room) First(flags int) *Lamp { return r.lamps[0] }

func notShared(room *Room) {
	Parse("on").State = "off"
	room.First(0).State = "off"
}

// Spare gives a lamp for the room. The returned lamp should not be modified.
func Spare(room *Room) *Lamp {
	if room != nil {
		return room.lamps[0]
	}
	return &Lamp{}
}

func madeForTheCaller() { Spare(nil).State = "on" }

// Lookup gives the lamp, which it makes on first use. The result is read-only.
func Lookup(known map[string]*Lamp, name string) *Lamp {
	lamp, ok := known[name]
	if !ok {
		lamp = &Lamp{}
		known[name] = lamp
	}
	return lamp
}

func madeForTheCache(known map[string]*Lamp) {
	Lookup(known, "a").State = "on" // want cached-object-write
}
