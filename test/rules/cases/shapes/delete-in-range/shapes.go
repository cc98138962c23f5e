package deleteinrange

import "slices"

type Hub struct {
	peers  []string
	topics map[string][]string
}

func (h *Hub) throughCopyOfHeader(gone string) {
	peers := h.peers
	for i, peer := range peers {
		if peer == gone {
			h.peers = append(h.peers[:i], h.peers[i+1:]...) // want delete-in-range
		}
	}
}

func (h *Hub) storedUnderKey(gone string) {
	for topic, peers := range h.topics {
		for i, peer := range peers {
			if peer == gone {
				h.topics[topic] = append(peers[:i], peers[i+1:]...) // want delete-in-range
			}
		}
	}
}

func (h *Hub) searched(gone func(string) bool) {
	for _, peer := range h.peers {
		if gone(peer) {
			at := slices.Index(h.peers, peer)
			h.peers = slices.Delete(h.peers, at, at+1) // want delete-in-range
		}
	}
}

func throughPointer(peers *[]string) {
	for i, peer := range *peers {
		if peer == "" {
			*peers = append((*peers)[:i], (*peers)[i+1:]...) // want delete-in-range
		}
	}
}

func leftByFlag(peers []string, gone string) []string {
	found := false
	for i, peer := range peers {
		if found {
			break
		}
		if peer == gone {
			peers = append(peers[:i], peers[i+1:]...)
			found = true
		}
	}
	return peers
}

func startsAgain(peers, gone []string) []string {
next:
	for _, name := range gone {
		for i, peer := range peers {
			if peer == name {
				peers = append(peers[:i], peers[i+1:]...)
				continue next
			}
		}
	}
	return peers
}

func reckonsWithIt(peers []string) []string {
	deleted := 0
	for i := range peers {
		j := i - deleted
		if peers[j] == "" {
			peers = append(peers[:j], peers[j+1:]...)
			deleted++
		}
	}
	return peers
}

func (h *Hub) copiesOnWrite(gone string) {
	for i, peer := range h.peers {
		if peer == gone {
			h.peers = append(h.peers[:i:i], h.peers[i+1:]...)
		}
	}
}

func (h *Hub) overSnapshot(gone func(string) bool) {
	peers := slices.Clone(h.peers)
	for _, peer := range peers {
		if gone(peer) {
			at := slices.Index(h.peers, peer)
			h.peers = slices.Delete(h.peers, at, at+1)
		}
	}
}

func (h *Hub) dropLocked(gone string) {
	h.peers = slices.DeleteFunc(h.peers, func(peer string) bool { return peer == gone })
}

func (h *Hub) Drop(gone string) { h.dropLocked(gone) }

func (h *Hub) twoCallsDown() {
	for _, peer := range h.peers {
		h.Drop(peer) // want delete-in-range
	}
}

func (h *Hub) fromAnother(other *Hub) {
	for _, peer := range h.peers {
		other.Drop(peer)
	}
}

func byClosure(peers []string) []string {
	drop := func(i int) { peers = slices.Delete(peers, i, i+1) }
	for i, peer := range peers {
		if peer == "" {
			drop(i) // want delete-in-range
		}
	}
	return peers
}

var registered []string

func unregister(i int) { registered = append(registered[:i], registered[i+1:]...) }

func inGlobal() {
	for i, peer := range registered {
		if peer == "" {
			unregister(i) // want delete-in-range
		}
	}
}
