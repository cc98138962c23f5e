package shapes

import (
	"sort"
	"sync"
)

var (
	rankingLock sync.RWMutex
	ranking     []string
)

func ReplaceRanking(scores map[string]int) {
	rankingLock.Lock()
	defer rankingLock.Unlock()
	ranking = nil
	for name := range scores {
		ranking = append(ranking, name)
	}
	sort.Slice(ranking, func(i, j int) bool { return ranking[i] > ranking[j] })
}

func PrintRanking() {
	rankingLock.RLock()
	names := ranking
	rankingLock.RUnlock()
	for _, name := range names {
		println(name)
	}
}
