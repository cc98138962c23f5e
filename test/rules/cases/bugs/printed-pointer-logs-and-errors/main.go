package main

import (
	"flag"
	"fmt"
	"log"
	"os"
)

type Level int

type Config struct {
	Name    *string
	Retries *int
	Level   *Level
}

type Logger interface {
	Infof(format string, args ...any)
}

type console struct{}

func (console) Infof(format string, args ...any) { fmt.Printf(format+"\n", args...) }

var port = flag.Int("port", 80, "where to listen")

func say(format string, args ...any) { log.Printf("> "+format, args...) }

func check(c Config) error {
	if c.Retries != nil && *c.Retries > 3 {
		return fmt.Errorf("too many retries: %d", c.Retries) // want printed-pointer
	}
	return nil
}

func title(c *Config) string {
	if c.Name == nil {
		return ""
	}
	return fmt.Sprintf("%-6s|", c.Name) // want printed-pointer
}

func greet(name *string) {
	fmt.Fprintf(os.Stdout, "100%% %*d %q\n", 3, 1, name) // want printed-pointer
}

func main() {
	log.SetFlags(0)
	log.SetOutput(os.Stdout)
	loud := flag.Bool("loud", true, "say more")
	flag.Parse()
	name, retries, level := "ada", 5, Level(2)
	c := Config{Name: &name, Retries: &retries, Level: &level}
	log.Printf("level %v", c.Level) // want printed-pointer
	fmt.Println(check(c), title(&c))
	greet(&name)
	say("port %[1]d", port) // want printed-pointer
	var logger Logger = console{}
	func() {
		logger.Infof("loud: %t", loud) // want printed-pointer
	}()
}
