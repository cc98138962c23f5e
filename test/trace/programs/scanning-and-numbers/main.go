package main

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"math/rand"
	"os"
	"strings"
)

func main() {
	var count int
	var name string
	var price float64
	n, err := fmt.Sscan("12 pears 1.5", &count, &name, &price)
	fmt.Println(n, err, count, name, price)
	n, err = fmt.Sscanf("7-x", "%d-%f", &count, &price)
	fmt.Println(n, err, count, price)

	for _, f := range []float64{0, -1.5, 1e21, 5e-324, 0.999999} {
		fmt.Printf("%b %x %.2X %#g %#.0f %#x %x\n", f, f, f, f, f, f, float32(f))
	}

	total := big.NewInt(1 << 62)
	alias := total
	alias.Mul(alias, alias).Add(alias, big.NewInt(1))
	fmt.Printf("%v %x\n", total, new(big.Int).Rsh(total, 70))

	seeded := rand.New(rand.NewSource(42))
	fmt.Println(seeded.Intn(100), seeded.Perm(3))

	out := bufio.NewWriter(os.Stdout)
	fmt.Fprintln(out, "second")
	io.Copy(os.Stdout, io.LimitReader(strings.NewReader("first\nnever"), 6))
	out.Flush()
}
