//go:build go1.21

package shapes

import (
	"fmt"
	"sync"
	"testing"
	"time"
)

type Pod struct{ Name string }

type Registry struct{ pods []*Pod }

func (r *Registry) add(p *Pod) { r.pods = append(r.pods, p) }
func (p *Pod) run()            { fmt.Println(p.Name) }
func wrap(p *Pod) *Registry    { return &Registry{pods: []*Pod{p}} }

func Indexed(pods []Pod) map[string]*Pod {
	byName := map[string]*Pod{}
	for _, pod := range pods {
		byName[pod.Name] = &pod // want shared-loop-var
	}
	return byName
}

func ByHelper(r *Registry, pods []Pod) {
	for _, pod := range pods {
		r.add(&pod) // want shared-loop-var
	}
}

func ByConstructor(pods []Pod) (all []*Registry) {
	for _, pod := range pods {
		all = append(all, wrap(&pod)) // want shared-loop-var
	}
	return all
}

func FieldAddress(pods []Pod, names []*string) {
	for i, pod := range pods {
		names[i] = &pod.Name // want shared-loop-var
	}
}

func Waited(pods []Pod) {
	var wg sync.WaitGroup
	for _, pod := range pods {
		wg.Add(1)
		go func() {
			defer wg.Done()
			fmt.Println(pod.Name) // want shared-loop-var
		}()
		time.Sleep(time.Millisecond)
	}
	wg.Wait()
}

func PointerMethod(pods []Pod) {
	for _, pod := range pods {
		go pod.run() // want shared-loop-var
	}
}

func Deferred(pods []Pod) {
	for i := 0; i < len(pods); i++ {
		defer func() { fmt.Println(i) }() // want shared-loop-var
	}
}

func NoBreak(pods []Pod, name string) *Pod {
	var found *Pod
	for _, pod := range pods {
		if pod.Name == name {
			found = &pod // want shared-loop-var
		}
	}
	return found
}

func Sent(pods []Pod, out chan<- *Pod) {
	for _, pod := range pods {
		out <- &pod // want shared-loop-var
	}
}

func Parallel(t *testing.T, pods []Pod) {
	for _, pod := range pods {
		t.Run(pod.Name, func(t *testing.T) {
			t.Parallel()
			t.Log(pod.Name) // want shared-loop-var
		})
	}
}

func Sequential(t *testing.T, pods []Pod) {
	for _, pod := range pods {
		t.Run(pod.Name, func(t *testing.T) { t.Log(pod.Name) })
	}
}

func UsedUp(pods []Pod) {
	var current *Pod
	for _, pod := range pods {
		current = &pod
		current.run()
	}
}

func RegistryPerTurn(pods []Pod) {
	for _, pod := range pods {
		var r Registry
		r.add(&pod)
		fmt.Println(len(r.pods))
	}
}

func WaitedEachTurn(groups [][]Pod) {
	for _, group := range groups {
		var wg sync.WaitGroup
		for i := range group {
			wg.Add(1)
			go func(i int) {
				defer wg.Done()
				fmt.Println(group[i])
			}(i)
		}
		wg.Wait()
	}
}

var hook func() string

func mock(f func() string) (restore func()) {
	old := hook
	hook = f
	return func() { hook = old }
}

func MockedEachTurn(names []string) {
	for _, name := range names {
		defer mock(func() string { return name })()
		fmt.Println(hook())
	}
}

type Volume struct{ parts []Part }

type Part struct{ volume *Volume }

func LinkedBack() {
	for _, volume := range []Volume{{parts: []Part{{}}}, {}} {
		for i := range volume.parts {
			volume.parts[i].volume = &volume
		}
		fmt.Println(volume)
	}
}

type Statement struct{ model any }

type Session struct{ statement *Statement }

func (s *Session) use(model any) { s.statement.model = model }

func FreshSession(pods []Pod, open func() *Session) {
	for _, pod := range pods {
		open().use(&pod)
	}
}
