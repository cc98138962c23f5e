package shapes

import (
	"encoding/json"
	"fmt"
	"strings"
)

type Config struct {
	Host    string
	Port    int
	Retries []int
}

func setPort(c *Config, port int) { c.Port = port }
func setDefaults(c *Config)       { setPort(c, 80) }

func (c *Config) validate() error {
	if c.Port == 0 {
		c.Port = 80
	}
	if c.Host == "" {
		return fmt.Errorf("no host")
	}
	return nil
}

func TwoLevelsDown(c Config) {
	setDefaults(&c) // want lost-param-write
	fmt.Println(c.Host)
}

func Guarded(c Config, lookup func(string) string) error {
	if host := lookup("HOST"); host != "" {
		c.Host = host // want lost-param-write
	}
	if c.Port < 0 {
		return fmt.Errorf("port %d", c.Port)
	}
	return nil
}

func Swap(a, b int) {
	a, b = b, a // want lost-param-write
}

func Text(name string) {
	name = strings.ToUpper(name) // want lost-param-write
}

func Generic[T any](slot, value T) {
	slot = value // want lost-param-write
}

func InLiteral(visit func(func(Config))) {
	visit(func(c Config) {
		c.Port++ // want lost-param-write
	})
}

func FieldGrows(c Config) {
	c.Retries = append(c.Retries, 1) // want lost-param-write
}

func ForItsResult(c Config) error { return c.validate() }

func Decoded(data []byte, c Config) error {
	return json.Unmarshal(data, &c) // want lost-param-write
}

func DecodedThroughPointer(data []byte, c *Config) error { return json.Unmarshal(data, &c) }

func Offsets(data []byte, at int) (byte, byte) {
	first := data[at]
	at++
	second := data[at]
	at++
	return first, second
}

func Clamped(n int) int {
	if n > 9 {
		n = 9
	}
	return n
}

func Ordered(a, b, aSign, bSign int) int {
	if a < b {
		a, b, aSign, bSign = b, a, bSign, aSign
	}
	return aSign * (a - b)
}

func Counter(next func() bool, i int) {
	for ; next(); i++ {
	}
}
