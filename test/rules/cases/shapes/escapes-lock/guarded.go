package shapes

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

type Stats struct {
	Total  int
	ByKind map[string]int
}

type Hub struct {
	mu        sync.RWMutex
	users     map[string]int
	listeners []func()
	topics    map[string]map[int]bool
	stats     Stats
	queue     []int
	batch     []int
	recent    []int
}

func (h *Hub) Join(name string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.joinLocked(name)
	h.topics[name][1] = true
	h.stats.ByKind[name]++
	h.queue = append(h.queue[1:], 1)
	h.batch = append(h.batch, 1)
	h.recent[0] = 1
}

func (h *Hub) joinLocked(name string) { h.users[name]++ }

func (h *Hub) Remove(i int) {
	h.mu.Lock()
	h.listeners = append(h.listeners[:i], h.listeners[i+1:]...)
	h.batch = h.batch[:0]
	h.mu.Unlock()
}

func (h *Hub) Users() (users map[string]int) {
	h.mu.RLock()
	users = h.users
	h.mu.RUnlock()
	return // want escapes-lock
}

func (h *Hub) UsersWithoutTheMutex() map[string]int { return h.users }

func (h *Hub) All() map[string]int {
	return h.users // want escapes-lock
}

func (h *Hub) Notify() {
	h.mu.RLock()
	listeners := h.listeners
	h.mu.RUnlock()
	if len(listeners) == 0 {
		return
	}
	for _, listener := range listeners { // want escapes-lock
		listener()
	}
}

func (h *Hub) Print() {
	h.mu.RLock()
	users := h.users
	h.mu.RUnlock()
	fmt.Println(users) // want escapes-lock
}

func (h *Hub) Topic(name string) map[int]bool {
	h.mu.RLock()
	defer h.mu.RUnlock()
	members, ok := h.topics[name]
	if !ok {
		return nil
	}
	return members // want escapes-lock
}

func (h *Hub) Stats() Stats {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.stats // want escapes-lock
}

func (h *Hub) Report() *Stats {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return &Stats{Total: len(h.users), ByKind: h.users} // want escapes-lock
}

func (h *Hub) Batch() []int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.batch // want escapes-lock
}

func (h *Hub) Recent(n int) ([]int, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.recent[:n], nil // want escapes-lock
}

func (h *Hub) Flush() []int {
	h.mu.Lock()
	defer h.mu.Unlock()
	taken := h.batch
	h.batch = h.batch[:0]
	return taken // want escapes-lock
}

var (
	tableMu sync.Mutex
	table   = map[string]int{}
)

func Enter(name string) {
	tableMu.Lock()
	defer tableMu.Unlock()
	table[name] = 1
}

func Table() map[string]int {
	tableMu.Lock()
	defer tableMu.Unlock()
	return table // want escapes-lock
}

func (h *Hub) Queue() []int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.queue
}

func (h *Hub) ClonedStats() Stats {
	h.mu.RLock()
	defer h.mu.RUnlock()
	stats := h.stats
	stats.ByKind = maps.Clone(stats.ByKind)
	return stats
}

func (h *Hub) NotifyCloned() {
	h.mu.RLock()
	listeners := slices.Clone(h.listeners)
	h.mu.RUnlock()
	for _, listener := range listeners {
		listener()
	}
}

func (h *Hub) Swap() {
	h.mu.Lock()
	var users map[string]int
	users, h.users = h.users, map[string]int{}
	h.mu.Unlock()
	fmt.Println(users)
}

func (h *Hub) SwapByHelper() map[string]int {
	h.mu.Lock()
	defer h.mu.Unlock()
	users := h.users
	h.reset()
	return users
}

func (h *Hub) reset() { h.users = map[string]int{} }

func (h *Hub) Close(name string) {
	h.mu.Lock()
	members := h.topics[name]
	delete(h.topics, name)
	h.mu.Unlock()
	fmt.Println(members)
}

func (h *Hub) Relocks(name string) int {
	h.mu.Lock()
	users := h.users
	h.mu.Unlock()
	h.mu.Lock()
	defer h.mu.Unlock()
	return users[name]
}

func (h *Hub) Borrow() (map[string]int, func()) {
	h.mu.Lock()
	return h.users, h.mu.Unlock
}

func (h *Hub) usersLocked() map[string]int { return h.users }

func (h *Hub) takeLocked() map[string]int {
	users := h.users
	h.users = map[string]int{}
	return users
}

func (h *Hub) ByHelper() any {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.usersLocked() // want escapes-lock
}

func (h *Hub) Publish(out chan map[string]int) {
	h.mu.RLock()
	defer h.mu.RUnlock()
	out <- h.users // want escapes-lock
}

func (h *Hub) TakenByHelper() map[string]int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.takeLocked()
}

func (h *Hub) ClonedByAppend() []int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return append(h.recent[:0:0], h.recent...)
}

func (h *Hub) Trim(keep int) {
	h.mu.Lock()
	rest := h.recent[keep:]
	h.recent = h.recent[:keep]
	h.mu.Unlock()
	fmt.Println(rest)
}

// Raw is not safe while others join.
func (h *Hub) Raw() map[string]int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.users
}

type Tail struct {
	mu      sync.Mutex
	offsets map[string]int
}

func (t *Tail) Restore(name string)     { t.offsets[name] = 0 }
func (t *Tail) Offsets() map[string]int { return t.offsets }

func (t *Tail) Stop(name string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.offsets[name] = 1
}

func (h *Hub) handOver(out chan []int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	out <- h.batch
}
