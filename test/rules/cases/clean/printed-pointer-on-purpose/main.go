package main

import (
	"fmt"
	"log/slog"
	"time"
)

func values(format string, args ...any) {
	for i, arg := range args {
		if p, ok := arg.(*int); ok {
			args[i] = *p
		}
	}
	fmt.Printf(format, args...)
}

func query(text string, args ...any) int { return len(text) + len(args) }

func show(p *int, wait *time.Duration) {
	if p == nil {
		fmt.Printf("got %v\n", p)
		return
	}
	fmt.Printf("p = %v, *p = %v\n", p, *p)
	fmt.Printf("the address is %v\n", p)
	fmt.Printf("%x %#v %v\n", p, p, wait)
	values("%d\n", p)
	query("name like '%s'", p)
	slog.Info("at 5%d", "count", p)
}

func main() {
	n, wait := 1, time.Second
	fmt.Printf("%v %d\n", &n, &n)
	show(&n, &wait)
}
