//go:build go1.21

package shapes

import (
	"fmt"
	"io"
	"net"
	"time"
)

func AwaitedThroughPipe(names []string) {
	for _, name := range names {
		near, far := net.Pipe()
		go func() { far.Write([]byte(name)) }()
		io.ReadFull(near, make([]byte, 1))
	}
}

func AwaitedByUnseenCode(names []string, done func(), next func()) {
	for _, name := range names {
		go func() {
			fmt.Println(name)
			done()
		}()
		next()
	}
}

func OnlyPaced(names []string) {
	for _, name := range names {
		go func() { fmt.Println(name) }() // want shared-loop-var
		fmt.Println("started")
		time.Sleep(time.Millisecond)
	}
}

func AwaitedByRange(names []string) {
	for _, name := range names {
		found := make(chan string)
		go func() {
			defer close(found)
			found <- name
		}()
		for text := range found {
			fmt.Println(text)
		}
	}
}
