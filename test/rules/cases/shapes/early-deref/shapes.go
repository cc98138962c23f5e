package shapes

import (
	"flag"
	"fmt"
)

var (
	port    = flag.Int("port", 80, "")
	address = fmt.Sprint(":", *port)     // want early-deref
	quiet   = *flag.Bool("q", false, "") // want early-deref
)

type Options struct{ Depth int }

func main() {
	if *port < 0 { // want early-deref
		return
	}
	depth := flag.Int("depth", 1, "")
	options := Options{Depth: *depth} // want early-deref
	flag.Parse()
	fmt.Println(options, *depth, *port, address, quiet)
}

func ParsedByHelper(set *flag.FlagSet, parse func(*flag.FlagSet)) int {
	n := set.Int("n", 1, "")
	parse(set)
	first := *n
	set.Parse(nil)
	return first
}

func init() {
	fmt.Println(*port) // want early-deref
}
